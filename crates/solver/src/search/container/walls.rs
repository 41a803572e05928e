//! Where copies press against the container's wall.

use glam::Vec3A;

use super::compartment::Compartment;
use super::soft::{Form, SoftContainer};
use crate::search::bodies::Bodies;
use crate::search::items::SoftItem;
use crate::search::numeric::pose::{Bounds, in_plane};

/// Which part of the container a contact is with.
#[derive(Clone, Copy)]
pub enum Wall {
    Axis(usize),
    Edge(usize),
    /// One that never moves.
    Fixed,
}

impl SoftContainer {
    /// The outward normal and the offset of each edge between corners.
    fn edges(&self) -> impl Iterator<Item = (Vec3A, f32)> {
        let corners = &self.size.corners;
        corners.iter().zip(corners.iter().cycle().skip(1)).map(|(start, end)| {
            let normal = (start - end).perp().normalize_or_zero();
            (in_plane(normal), normal.dot(*start))
        })
    }

    /// How far a point is inside the wall; negative outside.
    pub fn room(&self, point: Vec3A) -> f32 {
        let rooms = (self.size.extent - point.abs()).to_array();
        let flat = rooms[..self.dimension].iter().copied().fold(f32::MAX, f32::min);
        match self.form {
            Form::Box => flat,
            Form::Round(axes) => flat.min(self.size.extent.x - (point * axes).length()),
            Form::Compartments(ref row) => row[Compartment::place_of(row, point)].room(point),
            _ => self.edges().map(|(normal, offset)| offset - normal.dot(point)).fold(f32::MAX, f32::min),
        }
    }

    /// Visits the depth, normal, point and wall of each of a copy's contacts. `bounds` holds the copy.
    #[inline(always)]
    pub fn contacts<B: Bodies>(
        &self,
        bodies: &B,
        (copy, item): (usize, &SoftItem),
        (position, bounds): (Vec3A, &Bounds),
        mut visit: impl FnMut(f32, Vec3A, Vec3A, Wall),
    ) {
        let flat_axes = match self.form {
            Form::Box => (1 << B::DIMENSION) - 1,
            Form::Round(axes) => {
                let wall = (Vec3A::ZERO, self.size.extent.x, axes);
                outside(bodies, (copy, item), position, wall, Wall::Axis(0), &mut visit);
                if B::DIMENSION == 3 && axes.z == 0.0 { 0b100 } else { 0 }
            }
            Form::Compartments(ref row) => {
                row[Compartment::place_of(row, position)].contacts(
                    bodies,
                    (copy, item),
                    (position, bounds),
                    &mut visit,
                );
                0
            }
            _ => {
                for (edge, (normal, offset)) in self.edges().enumerate() {
                    if normal.dot(position) + item.measures.reach + item.wall > offset {
                        beyond(bodies, copy, normal, offset - item.wall, Wall::Edge(edge), &mut visit);
                    }
                }
                0
            }
        };
        let room = self.size.extent - item.wall;
        let crossed =
            (bounds.high.cmpgt(room).bitmask() & flat_axes) | (bounds.low.cmplt(-room).bitmask() & flat_axes) << 3;
        for side in crate::search::numeric::lanes::bits(crossed) {
            let (axis, sign) = if side < 3 { (side, 1.0) } else { (side - 3, -1.0) };
            if B::TURNS == 0 {
                // Without torques it does not matter where the copy touches.
                let reach = if side < 3 { bounds.high[axis] } else { -bounds.low[axis] };
                visit(reach - room[axis], sign * Vec3A::AXES[axis], position, Wall::Axis(axis));
            } else {
                beyond(bodies, copy, sign * Vec3A::AXES[axis], room[axis], Wall::Axis(axis), &mut visit);
            }
        }
    }
}

impl Compartment {
    #[inline(always)]
    fn contacts<B: Bodies>(
        &self,
        bodies: &B,
        (copy, item): (usize, &SoftItem),
        (position, bounds): (Vec3A, &Bounds),
        visit: &mut impl FnMut(f32, Vec3A, Vec3A, Wall),
    ) {
        for (normal, offset) in self.walls() {
            let offset = offset - item.wall;
            let crossed = normal.dot(Vec3A::select(normal.cmpgt(Vec3A::ZERO), bounds.high, bounds.low)) - offset;
            if crossed <= 0.0 {
                continue;
            }
            if B::TURNS > 0 {
                beyond(bodies, copy, normal, offset, Wall::Fixed, visit);
                continue;
            }
            // Across an axis the box is as deep as the copy, and without torques the point does not matter.
            if normal.abs().max_element() == 1.0 {
                visit(crossed, normal, position, Wall::Fixed);
                continue;
            }
            let (tip, radius) = bodies.farthest(copy, normal);
            let depth = normal.dot(tip) + radius - offset;
            if depth > 0.0 {
                visit(depth, normal, tip, Wall::Fixed);
            }
        }
        if let Some((radius, axes)) = self.round_wall {
            outside(bodies, (copy, item), position, (self.origin.as_vec3a(), radius, axes), Wall::Fixed, visit);
        }
    }
}

/// The contacts with a round wall, which is given by its centre, its radius, and 1 for each axis that it bends in.
#[inline(always)]
fn outside<B: Bodies>(
    bodies: &B,
    (copy, item): (usize, &SoftItem),
    position: Vec3A,
    (centre, wall_radius, axes): (Vec3A, f32, Vec3A),
    wall: Wall,
    visit: &mut impl FnMut(f32, Vec3A, Vec3A, Wall),
) {
    let room = wall_radius - item.wall;
    let safe = (room - item.measures.reach).max(0.0);
    if ((position - centre) * axes).length_squared() >= safe * safe {
        bodies.far_tips(copy, centre, axes, |tip, radius| {
            let outward = (tip - centre) * axes;
            let distance = outward.length();
            if distance + radius > room {
                visit(distance + radius - room, outward / distance.max(1e-12), tip, wall);
            }
        });
    }
}

#[inline(always)]
fn beyond<B: Bodies>(
    bodies: &B,
    copy: usize,
    normal: Vec3A,
    offset: f32,
    wall: Wall,
    visit: &mut impl FnMut(f32, Vec3A, Vec3A, Wall),
) {
    bodies.tips(copy, normal, |tip, radius| {
        let depth = normal.dot(tip) + radius - offset;
        if depth > 0.0 {
            visit(depth, normal, tip, wall);
        }
    });
}
