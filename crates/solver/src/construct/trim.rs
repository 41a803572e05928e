//! The least container around given copies.

use phipack_geometry::{DMat3, DVec3};
use phipack_model::Placement;

use super::envelope::{Envelope, Surface};
use super::part::Part;
use crate::container::{Boundary, FlatWall};
use crate::frame::Frame;
use crate::polish::Shapes;

/// In a polygon with more corners the copies are not moved.
const MOST_CORNERS: usize = 12;

/// The least sizes of a container about the origin that holds the copies, once they are moved by `shift`.
pub struct Trim {
    pub sizes: Vec<f64>,
    pub shift: DVec3,
}

pub struct Trimmer<'a> {
    pub frame: &'a Frame,
    pub shapes: &'a dyn Shapes,
    pub boundary: &'a Boundary,
    /// Of all items that have copies, in their order.
    pub parts: &'a [Part],
}

impl Trimmer<'_> {
    /// How far the copies and their distances to the wall reach towards each flat wall, and towards the round one.
    fn reaches(&self, placements: &[Placement], wall_factor: f64) -> (Vec<f64>, f64) {
        let walls = &self.boundary.flat_walls;
        let round_axes = self.boundary.round_wall.map_or(0, |round| round.axes);
        let round = DVec3::from([0, 1, 2].map(|axis| f64::from(axis < round_axes)));
        let mut reaches = vec![f64::NEG_INFINITY; walls.len()];
        let mut radius = 0.0_f64;
        for placement in placements {
            let item = self.frame.originals[placement.item];
            let part = &self.parts[self.parts.partition_point(|part| part.item < item)];
            let envelope = &*part.envelope;
            let margin = wall_factor * self.frame.problem.items[placement.item].wall;
            let position = placement.pose.in_space().0;
            let turn = part.matrix(placement);
            for (reach, wall) in reaches.iter_mut().zip(walls) {
                let own = match envelope.surface {
                    Surface::Point => wall.normal.dot(turn * envelope.centre) + envelope.radius,
                    _ => self.shapes.reach(placement.item, &placement.pose, wall.normal),
                };
                *reach = reach.max(wall.normal.dot(position) + own + margin);
            }
            if round_axes > 0 {
                radius = radius.max(farthest(envelope, position, turn, round) + margin);
            }
        }
        (reaches, radius)
    }

    /// The least sizes for copies in the container's frame that stay where they are, as they must among pins.
    /// It is not for a polygon, all of whose walls move with its size.
    pub fn trim_in_place(&self, placements: &[Placement]) -> Vec<f64> {
        let (reaches, radius) = self.reaches(placements, 1.0);
        let mut sizes = self.round_sizes(radius);
        for (wall, reach) in self.boundary.flat_walls.iter().zip(reaches).filter(|(wall, _)| wall.factor > 0.0) {
            sizes[wall.size] = sizes[wall.size].max(reach / wall.factor);
        }
        sizes
    }

    /// The items' distances to the wall count `wall_factor` times.
    pub fn trim(&self, placements: &[Placement], wall_factor: f64) -> Trim {
        let walls = &self.boundary.flat_walls;
        let (reaches, radius) = self.reaches(placements, wall_factor);
        let shift = match self.boundary.corners.len() {
            // Between two opposite walls the copies go to the middle.
            0 => walls.iter().zip(&reaches).map(|(wall, reach)| -wall.normal * *reach / 2.0).sum(),
            1..=MOST_CORNERS => self.best_shift(&reaches),
            _ => DVec3::ZERO,
        };
        let mut sizes = self.round_sizes(radius);
        for (wall, reach) in walls.iter().zip(&reaches) {
            sizes[wall.size] = sizes[wall.size].max((reach + wall.normal.dot(shift)) / self.distance_to(wall));
        }
        Trim { sizes, shift }
    }

    /// Sizes that are all 0 but for the radius.
    fn round_sizes(&self, radius: f64) -> Vec<f64> {
        let mut sizes = vec![0.0_f64; 1 + self.boundary.size_behind.iter().max().unwrap_or(&0)];
        if let Some(round) = self.boundary.round_wall {
            sizes[round.size] = radius;
        }
        sizes
    }

    /// From the centre, at size 1.
    fn distance_to(&self, wall: &FlatWall) -> f64 {
        wall.factor - wall.normal.dot(self.boundary.unit_centre)
    }

    /// The least polygon touches the copies with three of its walls, so every three are tried.
    fn best_shift(&self, reaches: &[f64]) -> DVec3 {
        let walls = &self.boundary.flat_walls;
        let size = |shift: &DVec3| {
            let needs = walls.iter().zip(reaches);
            needs.map(|(wall, reach)| (reach + wall.normal.dot(*shift)) / self.distance_to(wall)).fold(0.0, f64::max)
        };
        let touching = |three: [usize; 3]| {
            let [a, b, c] = three.map(|index| walls[index].normal.with_z(-self.distance_to(&walls[index])));
            let equations = DMat3::from_cols(a, b, c).transpose();
            (equations.inverse() * -DVec3::from(three.map(|index| reaches[index]))).with_z(0.0)
        };
        let threes = (0..walls.len()).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
        let shifts = threes.map(touching).filter(|shift| shift.is_finite());
        shifts.fold(DVec3::ZERO, |best, shift| if size(&shift) < size(&best) { shift } else { best })
    }
}

/// At least the distance from the origin to the farthest point of a copy, along the axes where `round` is 1.
fn farthest(envelope: &Envelope, position: DVec3, turn: DMat3, round: DVec3) -> f64 {
    let squared = envelope.corners.iter().map(|corner| ((position + turn * *corner) * round).length_squared());
    squared.fold(0.0, f64::max).sqrt() + envelope.rounding
}
