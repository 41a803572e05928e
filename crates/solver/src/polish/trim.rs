//! Draws the container in until it touches its copies.

use phipack_geometry::DVec3;
use phipack_model::{Layout, Placement};

use super::polisher::Polisher;
use crate::container::{Boundary, FlatWall};
use crate::frame::moved_to;

impl Polisher<'_> {
    /// Makes each free size the least that holds the copies as they lie, after shifting them to the walls at the origin.
    /// Among pins the copies are not shifted, and a size that the pins grow with stays as it is.
    pub fn trim(&self, layout: &mut Layout) {
        self.shapes.wrap(self.problem, layout);
        if self.pins.iter().any(|pin| pin.at_size.is_some()) {
            return;
        }
        let container = layout.container(self.problem);
        let boundary = Boundary::new(&container.shape);
        let is_free = |size: usize| container.sizes[size].is_none();
        let walls = || boundary.flat_walls.iter().filter(|wall| is_free(wall.size));
        if boundary.corners.is_empty() && self.pins.is_empty() {
            let at_origin = walls().filter(|wall| wall.factor == 0.0);
            let shift: DVec3 = at_origin.map(|wall| -self.reach_to(wall, layout) * wall.normal).sum();
            for placement in &mut layout.placements {
                placement.pose = moved_to(&placement.pose, placement.pose.in_space().0 + shift);
            }
        }
        let flat =
            walls().filter(|wall| wall.factor > 0.0).map(|wall| (wall.size, self.reach_to(wall, layout) / wall.factor));
        let round = boundary.round_wall.filter(|wall| is_free(wall.size)).map(|wall| {
            (wall.size, self.farthest(layout, |placement| self.shapes.distance_out(placement, layout.scale, wall.axes)))
        });
        let needs: Vec<(usize, f64)> = flat.chain(round).collect();
        for (size, length) in layout.sizes.iter_mut().enumerate() {
            *length = needs.iter().filter(|need| need.0 == size).map(|need| need.1).reduce(f64::max).unwrap_or(*length);
        }
    }

    /// How far the copies reach along the wall's normal.
    fn reach_to(&self, wall: &FlatWall, layout: &Layout) -> f64 {
        self.farthest(layout, |Placement { item, pose, .. }| {
            wall.normal.dot(pose.in_space().0) + layout.scale * self.shapes.reach(*item, pose, wall.normal)
        })
    }

    /// The greatest reach of any copy, with its distance from the wall.
    fn farthest(&self, layout: &Layout, reach: impl Fn(&Placement) -> f64) -> f64 {
        let reaches =
            layout.placements.iter().map(|placement| reach(placement) + self.problem.items[placement.item].wall);
        reaches.fold(f64::NEG_INFINITY, f64::max)
    }
}
