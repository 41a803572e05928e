//! The check of a 3D layout.

use phipack_geometry::spatial::{self, Motion, Solid};
use phipack_geometry::{Bounds, DMat3, DVec3, Shape};

use super::{Lengths, Report, pairs, pinned};
use crate::{ContainerShape, Layout, Obstacle, Placement, Pose, Problem, Rotation};

/// How far a quaternion's length may be from 1, and an entry of a rotation matrix from its rule.
const TURN_TOLERANCE: f64 = 1e-9;

pub(super) fn check(problem: &Problem, layout: &Layout, lengths: &Lengths, report: &mut Report) {
    let container = layout.container(problem);
    let room = layout.room(problem);
    let tolerance = lengths.tolerance(room.size().max_element());
    let scale = layout.scale;
    let (mut placed, mut bounds) = (Vec::new(), Vec::new());
    for (copy, Placement { pose, .. }) in layout.placements.iter().enumerate() {
        let (item, rotation) = (report.item(copy), pose.in_space().1);
        if (rotation.length() - 1.0).abs() > TURN_TOLERANCE {
            let (label, length) = (report.label(copy), rotation.length());
            return report.fault(format!("{label} has a quaternion of length {length} instead of 1"));
        }
        let motion = unscaled(pose, scale);
        if !allows(&item.rotation, motion.turn) {
            report.fault(format!("{} is turned in a way that its rotation forbids", report.label(copy)));
        }
        let around = match &item.shape {
            Shape::Solid(solid) => solid.bounds_after(&motion),
            Shape::Sphere { radius } => {
                spatial::Bounds { low: motion.position - radius, high: motion.position + radius }
            }
            _ => return report.fault(format!("{} is not a 3D item", report.label(copy))),
        };
        let distance_out = |axes: usize| distance_out(&item.shape, &motion, axes);
        let around = spatial::Bounds { low: scale * around.low, high: scale * around.high };
        report.wall_gap(copy, wall_gap(&container.shape, &room, &around, |axes| scale * distance_out(axes)), tolerance);
        bounds.push(Bounds::from(around).grown(tolerance));
        placed.push((&item.shape, motion));
    }
    let shrunk = container.obstacles.iter().map(|obstacle| resized(&obstacle.shape, scale.recip()));
    let Some(shrunk) = shrunk.collect::<Option<Vec<_>>>() else {
        return report.fault(format!("the obstacles cannot be measured at a scale of {scale}"));
    };
    let boxes = container.obstacles.iter().map(|Obstacle { shape, pose }| around(shape, &unscaled(pose, 1.0)));
    pinned::check(&bounds, boxes, shrunk.len(), tolerance, report, |copy, body, reach| {
        scale * gap(placed[copy], (&shrunk[body], unscaled(&container.obstacles[body].pose, scale)), reach / scale)
    });
    pairs::check::<3>(problem, layout, &bounds, tolerance, report, |first, second, reach| {
        scale * gap(placed[first], placed[second], reach / scale)
    });
}

/// Of a layout whose items are at their true size.
pub(super) fn least_distance(problem: &Problem, layout: &Layout) -> f64 {
    let place = |placement: &Placement| (&problem.items[placement.item].shape, unscaled(&placement.pose, 1.0));
    let placed: Vec<_> = layout.placements.iter().map(place).collect();
    let bounds = placed.iter().map(|(shape, motion)| around(shape, motion));
    pairs::least_distance(problem, layout, bounds, |first, second, reach| gap(placed[first], placed[second], reach))
}

/// Distances are measured at the items' own size, so it is the space around them that is scaled.
fn unscaled(pose: &Pose, scale: f64) -> Motion {
    let (position, rotation) = pose.in_space();
    Motion::new(position / scale, rotation)
}

fn resized(shape: &Shape, factor: f64) -> Option<Shape> {
    match shape {
        _ if factor == 1.0 => Some(shape.clone()),
        Shape::Sphere { radius } => Some(Shape::Sphere { radius: radius * factor }),
        Shape::Solid(solid) => {
            let mut data = solid.data().clone();
            let of_mesh = data.mesh.iter_mut().flat_map(|mesh| &mut mesh.vertices);
            of_mesh.chain(data.parts.iter_mut().flatten()).for_each(|point| *point *= factor);
            data.smooth = data.smooth.map(|smooth| smooth.scaled(factor));
            data.volume *= factor.powi(3);
            data.added_volume *= factor.powi(3);
            Solid::try_from(data).ok().map(Shape::Solid)
        }
        _ => None,
    }
}

fn around(shape: &Shape, motion: &Motion) -> Bounds<3> {
    match shape {
        Shape::Solid(solid) => solid.bounds().moved(motion).into(),
        Shape::Sphere { radius } => Bounds::point(motion.position).grown(*radius),
        _ => Bounds::point(motion.position),
    }
}

fn allows(rotation: &Rotation, turn: DMat3) -> bool {
    match rotation {
        Rotation::Free => true,
        Rotation::None => turn.abs_diff_eq(DMat3::IDENTITY, TURN_TOLERANCE),
        Rotation::Axes => turn.to_cols_array().iter().all(|entry| (entry - entry.round()).abs() <= TURN_TOLERANCE),
        Rotation::Upright => turn.z_axis.abs_diff_eq(DVec3::Z, TURN_TOLERANCE),
        Rotation::Listed(_) | Rotation::Range { .. } => false,
    }
}

/// How far a shape reaches from the origin, measured in the first 2 or 3 coordinates.
fn distance_out(shape: &Shape, motion: &Motion, axes: usize) -> f64 {
    match shape {
        Shape::Solid(solid) => solid.distance_out(motion, axes),
        Shape::Sphere { radius } => {
            motion.position.with_z(if axes == 3 { motion.position.z } else { 0.0 }).length() + radius
        }
        _ => 0.0,
    }
}

/// The distance to the wall of a copy within the box `around`; negative outside.
fn wall_gap(
    shape: &ContainerShape,
    room: &spatial::Bounds,
    around: &spatial::Bounds,
    distance_out: impl Fn(usize) -> f64,
) -> f64 {
    let to_sides = (around.low - room.low).min(room.high - around.high);
    match shape {
        ContainerShape::Sphere => room.high.x - distance_out(3),
        ContainerShape::Cylinder => (room.high.x - distance_out(2)).min(to_sides.z),
        _ => to_sides.min_element(),
    }
}

fn gap(first: (&Shape, Motion), second: (&Shape, Motion), reach: f64) -> f64 {
    first.0.solid_gap(second.0, &second.1.seen_from(&first.1), reach)
}
