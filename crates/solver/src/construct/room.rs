//! A convex space to fill, and the bodies that are pinned in it. It has the constructions' own axes: x across, y deep
//! and z up. The plane has a depth of 1.
//!
//! Every copy counts as grown by half the gap between copies, and the walls stand back to match. Grown copies may
//! touch each other and the walls.

use std::rc::Rc;

use phipack_geometry::planar::Ring;
use phipack_geometry::{DMat3, DVec2, DVec3, Shape};
use phipack_model::{Placement, Pose};

use super::cuboid::Cuboid;
use super::envelope::{bounds, circle_of, flattened};
use super::part::{BoundingBox, HAIR, Part};
use super::pinned::Pinned;
use crate::container::Boundary;
use crate::frame::moved_to;

#[derive(Clone)]
pub struct Room {
    /// Each holds the points with `normal . point <= offset`.
    pub walls: Vec<(DVec3, f64)>,
    /// 1 on the axes along which the room is round, about the origin.
    pub round: DVec3,
    pub radius: f64,
    /// The box around it.
    pub low: DVec3,
    pub high: DVec3,
    /// The axes along which it is a prism.
    pub straight: [bool; 3],
    /// Whether copies may rise above `high`.
    pub is_open: bool,
    /// Whether copies may lie under earlier ones. Otherwise they can be lifted out in reverse order.
    pub fills_cavities: bool,
    pub gap: f64,
    pub dimension: usize,
    pub pins: Vec<Rc<Pinned>>,
    /// Where its origin lies in the container.
    pub centre: DVec3,
    /// The container's axis for each of the room's.
    axes: [usize; 3],
}

impl Room {
    /// A container about its centre, with this axis of it upwards.
    pub fn new(boundary: &Boundary, sizes: &[f64], up: usize, wall: f64, gap: f64) -> Self {
        let dimension = if boundary.unit_extent.z == 0.0 { 2 } else { 3 };
        let axes = if dimension == 2 { [1 - up, 2, up] } else { [(up + 1) % 3, (up + 2) % 3, up] };
        let local = |vector: DVec3| DVec3::from(axes.map(|axis| vector[axis]));
        let centre = boundary.centre(sizes);
        let (low, high) = boundary.bounds(sizes);
        let walls = boundary.flat_walls.iter();
        let round_axes = boundary.round_wall.map_or(0, |round| round.axes);
        let room = Self {
            walls: walls.map(|flat| (local(flat.normal), flat.offset(sizes) - flat.normal.dot(centre))).collect(),
            round: DVec3::from(axes.map(|axis| f64::from(axis < round_axes))),
            radius: boundary.round_wall.map_or(f64::INFINITY, |round| sizes[round.size]),
            low: local(low - centre),
            high: local(high - centre + if dimension == 2 { DVec3::Z } else { DVec3::ZERO }),
            straight: axes.map(|axis| boundary.unit_extent[axis] < 1.0),
            is_open: false,
            fills_cavities: true,
            gap,
            dimension,
            pins: Vec::new(),
            centre,
            axes,
        };
        room.shrunk_by(wall - gap / 2.0)
    }

    /// A hole, or of one that is not convex the part that sees all of its edges; and where the room's origin lies.
    pub fn of_hole(hole: &Ring, gap: f64) -> (Self, DVec2) {
        let mut room = Self {
            walls: Vec::new(),
            round: DVec3::ZERO,
            radius: f64::INFINITY,
            low: DVec3::ZERO,
            high: DVec3::Y,
            straight: [false, true, false],
            is_open: false,
            fills_cavities: true,
            gap,
            dimension: 2,
            pins: Vec::new(),
            centre: DVec3::ZERO,
            axes: [0, 2, 1],
        };
        if let Some((centre, radius)) = circle_of(hole) {
            room.round = DVec3::ONE - DVec3::Y;
            room.radius = radius;
            room.low -= radius * room.round;
            room.high += radius * room.round;
            return (room.shrunk_by(gap / 2.0), centre);
        }
        let (points, stray) = flattened(hole);
        let (low, high) = bounds(points.iter().map(|point| point.extend(0.0)));
        let centre = low.midpoint(high).truncate();
        for (from, to) in points.iter().zip(points.iter().cycle().skip(1)) {
            let Some(normal) = (to - from).perp().try_normalize() else { continue };
            room.walls.push((room.local(normal.extend(0.0)), normal.dot(from - centre)));
        }
        room.low -= room.local(high - low) / 2.0;
        room.high += room.local(high - low) / 2.0;
        (room.shrunk_by(gap / 2.0 + stray), centre)
    }

    /// Pins a body at a pose in the container. Its shape and position count `growth` times, and copies keep `distance`.
    pub fn pin(&mut self, shape: &Shape, pose: &Pose, growth: f64, distance: f64) {
        let (position, rotation) = pose.in_space();
        let turn = DMat3::from_quat(rotation);
        let place = |point: DVec3| self.local(growth * (position + turn * point) - self.centre);
        let parts = Pinned::all(shape, place, growth, distance - self.gap / 2.0);
        self.pins.extend(parts.into_iter().map(Rc::new));
    }

    /// The same with its level ceiling lower by this much.
    pub fn lowered(mut self, by: f64) -> Self {
        self.walls.iter_mut().filter(|(normal, _)| *normal == DVec3::Z).for_each(|(_, offset)| *offset -= by);
        self.high.z -= by;
        self
    }

    /// The same without its ceiling.
    pub fn opened(mut self) -> Self {
        self.walls.retain(|(normal, _)| *normal != DVec3::Z);
        Self { is_open: true, ..self }
    }

    /// Where the centre of a symmetric envelope may lie that has this reach in each direction, and this radius.
    /// The pins are left out.
    pub fn shrunk(&self, reach: impl Fn(DVec3) -> f64, radius: f64) -> Self {
        let margin = DVec3::from(DVec3::AXES.map(&reach)) * self.real_axes();
        Self {
            walls: self.walls.iter().map(|(normal, offset)| (*normal, offset - reach(*normal))).collect(),
            radius: self.radius - radius,
            low: self.low + margin,
            high: self.high - margin,
            pins: Vec::new(),
            ..*self
        }
    }

    fn shrunk_by(&self, margin: f64) -> Self {
        self.shrunk(|_| margin, margin)
    }

    /// 1 on every axis but the depth of the plane.
    pub fn real_axes(&self) -> DVec3 {
        DVec3::new(1.0, f64::from(self.dimension == 3), 1.0)
    }

    pub fn is_box(&self) -> bool {
        self.straight == [true; 3]
    }

    pub fn is_empty(&self) -> bool {
        self.radius < -HAIR || self.sides().min_element() < -HAIR
    }

    /// The greatest height that a copy may reach.
    pub fn top(&self) -> f64 {
        if self.is_open { f64::INFINITY } else { self.high.z }
    }

    pub fn sides(&self) -> DVec3 {
        self.high.with_z(self.top()) - self.low
    }

    pub fn bounds(&self) -> Cuboid {
        Cuboid { low: self.low, high: self.high.with_z(self.top()) }
    }

    /// The range of `t` for which `point + t * direction` is inside. The direction has length 1.
    pub fn chord(&self, point: DVec3, direction: DVec3) -> Option<(f64, f64)> {
        const PARALLEL: f64 = 1e-13;
        let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
        for (normal, offset) in &self.walls {
            let (slope, distance) = (normal.dot(direction), offset - normal.dot(point));
            if slope > PARALLEL {
                to = to.min(distance / slope);
            } else if slope < -PARALLEL {
                from = from.max(distance / slope);
            } else if distance < -HAIR {
                return None;
            }
        }
        if self.radius.is_finite() {
            let (point, direction) = (point * self.round, direction * self.round);
            let squared = direction.length_squared();
            let nearest = if squared > PARALLEL { -point.dot(direction) / squared } else { 0.0 };
            let distance = (point + nearest * direction).length();
            if distance > self.radius + HAIR {
                return None;
            }
            if squared > PARALLEL {
                let half = ((self.radius * self.radius - distance * distance).max(0.0) / squared).sqrt();
                from = from.max(nearest - half);
                to = to.min(nearest + half);
            }
        }
        (from <= to + HAIR).then_some((from, to))
    }

    /// A vector of the container in the room's axes.
    pub fn local(&self, vector: DVec3) -> DVec3 {
        DVec3::from(self.axes.map(|axis| vector[axis]))
    }

    /// The sides of a grown box.
    pub fn sides_of(&self, bounding: &BoundingBox) -> DVec3 {
        self.local(bounding.sides) + self.gap * self.real_axes()
    }

    /// A copy whose origin lies at a point of the room.
    pub fn place(&self, turn: &Placement, point: DVec3) -> Placement {
        let mut position = DVec3::ZERO;
        (0..3).for_each(|axis| position[self.axes[axis]] = point[axis]);
        Placement::new(turn.item, moved_to(&turn.pose, position))
    }

    /// A copy whose grown box has its lowest corner at a point of the room.
    pub fn place_box(&self, bounding: &BoundingBox, corner: DVec3) -> Placement {
        self.place(&bounding.turn, corner + self.gap / 2.0 - self.local(bounding.low))
    }

    /// From the origin of a copy in its first pose to the centre of its ball.
    pub fn ball_offset(&self, part: &Part) -> DVec3 {
        self.local(part.matrix(&part.boxes[0].turn) * part.envelope.centre)
    }

    /// A placement about its origin as one in the container's frame.
    pub fn in_container(&self, placement: Placement) -> Placement {
        Placement { pose: moved_to(&placement.pose, placement.pose.in_space().0 + self.centre), ..placement }
    }
}
