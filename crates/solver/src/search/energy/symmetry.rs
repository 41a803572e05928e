//! A symmetric scene has half of the copies, and for each an image that follows it. Its energy is half of the whole's.

use super::neighbours::CopySet;
use super::scene::Scene;
use super::snapshot::Snapshot;
use crate::isometry::Isometry;
use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::{Sink, Wrench};
use crate::search::numeric::pose::Pose;

impl<B: Bodies> Scene<'_, B> {
    /// The isometries under which any layout is as valid as it was.
    pub fn symmetries(&self) -> Vec<Isometry> {
        self.container.symmetries().into_iter().filter(|isometry| self.items.admit(isometry)).collect()
    }

    /// The whole layout of a snapshot of this scene.
    pub fn unfolded(&self, half: &Snapshot) -> Snapshot {
        let mut whole = half.clone();
        for symmetry in self.container.symmetry.iter() {
            for (shape, pose) in half.copies().map(|(shape, pose)| self.items.image((shape, *pose), symmetry)) {
                whole.shapes.push(Some(shape as u32));
                whole.poses.push(pose);
            }
        }
        whole
    }

    #[inline(never)]
    pub(super) fn put_image(&mut self, copy: usize) {
        if let Some(symmetry) = self.container.symmetry {
            self.put_body(copy + self.len(), self.poses[copy].image(&symmetry));
        }
    }

    /// The overlap of a copy, which has been placed at `pose`, with its own image.
    #[inline(never)]
    pub(super) fn own_overlap(&mut self, copy: usize, pose: &Pose, sink: &mut impl Sink) -> f32 {
        let Some(image) = self.container.symmetry.map(|symmetry| pose.image(&symmetry)) else { return 0.0 };
        let gap = self.items.gap_and_weight(copy, copy).0;
        if pose.position.distance(image.position) > 2.0 * self.items.of(copy).measures.reach + gap {
            return 0.0;
        }
        let body = copy + self.len();
        self.bodies.place(body, &image);
        self.bodies.overlap(copy, body, gap, &mut B::Hint::default(), sink)
    }
}

/// Moves what pushes the images of a group to its members.
pub(super) fn gather(wrenches: &mut [Wrench], group: &CopySet, symmetry: &Isometry) {
    let (copies, images) = wrenches.split_at_mut(wrenches.len() / 2);
    for copy in group.iter() {
        copies[copy].force += symmetry.point(images[copy].force);
        copies[copy].torque += symmetry.torque(images[copy].torque);
    }
}
