//! Lowers one copy: straight down until it touches, and then along what it touches.

use phipack_geometry::spatial::Motion;
use phipack_geometry::{DQuat, DVec3};
use phipack_model::Pose;

use super::contacts::Pile;
use super::projection::{Row, Step, project};
use crate::run::Run;

/// Lengths as shares of the copy's radius: the least stride of a fall, and the first and the least step of a slide.
const LEAST_STRIDE: f64 = 0.04;
const FIRST_STEP: f64 = 0.02;
const SHORTEST_STEP: f64 = 0.002;
const SHORTENING: f64 = 4.0;
/// A step keeps this share of its length from every contact, which covers what its linear model leaves out.
const MARGIN: f64 = 0.02;
/// A copy that sinks by less than this share of a step has come to rest.
const AT_REST: f64 = 0.05;

pub struct Sinker<'a, 'b, 'c> {
    pub pile: &'a mut Pile<'b>,
    pub copy: usize,
    pub pose: &'a mut Pose,
    pub down: DVec3,
    /// The run's work at which it stops.
    pub end: u64,
    pub run: &'a mut Run<'c>,
}

impl Sinker<'_, '_, '_> {
    /// Returns how far it sank. `guess` is that of the copy before it, on which it may well lie.
    pub fn sink(mut self, guess: f64) -> f64 {
        let radius = self.pile.bodies[self.copy].radius();
        let start = self.pile.bodies[self.copy].bounds.centre();
        self.fall(radius, guess);
        self.slide(radius);
        (self.pile.bodies[self.copy].bounds.centre() - start).dot(self.down)
    }

    fn may_go_on(&mut self) -> bool {
        self.run.spent() < self.end && !self.run.should_stop()
    }

    fn fall(&mut self, radius: f64, guess: f64) {
        let mut stride = guess.max(LEAST_STRIDE * radius);
        let mut has_landed = false;
        while stride >= LEAST_STRIDE * radius && self.may_go_on() {
            let (position, rotation) = self.pose.in_space();
            let has_fallen = self.try_pose(position + stride * self.down, rotation, 0.0).is_some();
            has_landed |= !has_fallen;
            stride = if has_landed {
                stride / 2.0
            } else if stride == guess {
                LEAST_STRIDE * radius
            } else {
                2.0 * stride
            };
        }
    }

    /// Projected gradient descent of its height.
    fn slide(&mut self, radius: f64) {
        let mut length = FIRST_STEP * radius;
        if !self.may_go_on() {
            return;
        }
        let mut rows = self.pile.rows(self.copy, length, &mut self.run.record.work);
        while length > SHORTEST_STEP * radius && self.may_go_on() {
            let body = &self.pile.bodies[self.copy];
            let down = body.motion.unturn(self.down);
            let wanted = Step { shift: length * down, turn: DVec3::ZERO };
            let step = project(wanted, &rows, MARGIN * length, &mut self.run.record.work);
            let sunk = step.shift.dot(down);
            let rotation = (self.pose.in_space().1 * DQuat::from_scaled_axis(step.turn / radius)).normalize();
            let centre = body.solid.bounds().centre();
            let position = body.motion.apply(centre + step.shift) - rotation * centre;
            let next = (sunk > 0.0).then(|| self.try_pose(position, rotation, length)).flatten();
            if next.is_none() || sunk < AT_REST * length {
                length /= SHORTENING;
            }
            rows = next.unwrap_or(rows);
        }
    }

    /// Moves the copy unless it would come too near to something. Gives the rows for a step of this length from there.
    fn try_pose(&mut self, position: DVec3, rotation: DQuat, length: f64) -> Option<Vec<Row>> {
        let before = self.pile.bodies[self.copy].motion;
        self.pile.place(self.copy, Motion::new(position, rotation));
        let rows = self.pile.rows(self.copy, length, &mut self.run.record.work);
        if rows.iter().any(|row| row.slack < 0.0) || (length == 0.0 && self.pile.is_buried(self.copy)) {
            self.pile.place(self.copy, before);
            return None;
        }
        *self.pose = Pose::Spatial { position, rotation };
        Some(rows)
    }
}
