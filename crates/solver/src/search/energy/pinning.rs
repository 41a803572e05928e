//! Keeps a scene's pins where its container has them, and tests points and poses against them.

use glam::Vec3A;

use super::pinned::{Reaction, overlap};
use super::scene::Scene;
use crate::search::bodies::Bodies;
use crate::search::numeric::pose::{Bounds, Pose};

impl<B: Bodies> Scene<'_, B> {
    /// Places the pins for the container's present size, unless they are there.
    #[inline(always)]
    pub(super) fn follow_container(&mut self) {
        if !self.container.pins.is_empty() && self.pinned.extent != Some(self.container.size.extent) {
            self.place_pins();
        }
    }

    fn place_pins(&mut self) {
        let extent = self.container.size.extent;
        self.pinned.extent = Some(extent);
        self.pinned.pins.clear();
        for (body, pin) in (self.poses.len()..).zip(&self.container.pins) {
            let (pose, growth) = pin.at(extent);
            self.pinned.pins.push((pin.item, self.bodies.pin(body, &pose, growth)));
        }
    }

    pub(super) fn is_pinned_at(&mut self, point: Vec3A) -> bool {
        self.follow_container();
        let spot = Bounds::around(point, Vec3A::ZERO);
        let mut pins = (self.poses.len()..).zip(&self.pinned.pins);
        pins.any(|(body, (_, bounds))| bounds.meets(&spot) && self.bodies.covers(body, point))
    }

    /// `room`, which a lifted copy has to the wall at this pose, or else minus about how deep it lies in the pins.
    pub fn room_among_pins(&mut self, copy: usize, pose: &Pose, room: f32) -> f32 {
        if self.container.pins.is_empty() {
            return room;
        }
        self.follow_container();
        let bounds = self.bodies.place(copy, pose);
        let near = self.pinned.near(&self.items, (self.items.of(copy), bounds), &mut self.effort);
        let energy: f32 =
            near.map(|(_, pin, gap)| overlap(self.bodies, [pin, copy], gap, &mut Reaction::new(&mut ()))).sum();
        if energy > 0.0 { room.min(-energy.sqrt()) } else { room }
    }
}
