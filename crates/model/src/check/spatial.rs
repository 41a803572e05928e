//! The check of a 3D layout.

use phipack_geometry::spatial::{self, Motion};
use phipack_geometry::{Bounds, DMat3, DVec3, Shape};

use super::{Lengths, Report, pairs};
use crate::{ContainerShape, Layout, Placement, Problem, Rotation};

/// How far a quaternion's length may be from 1, and an entry of a rotation matrix from its rule.
const TURN_TOLERANCE: f64 = 1e-9;

pub(super) fn check(problem: &Problem, layout: &Layout, lengths: &Lengths, report: &mut Report) {
    let room = layout.room(problem);
    let tolerance = lengths.tolerance(room.size().max_element());
    let scale = layout.scale;
    let (mut placed, mut bounds) = (Vec::new(), Vec::new());
    for (copy, Placement { pose, .. }) in layout.placements.iter().enumerate() {
        let (item, (position, rotation)) = (report.item(copy), pose.in_space());
        if (rotation.length() - 1.0).abs() > TURN_TOLERANCE {
            let (label, length) = (report.label(copy), rotation.length());
            return report.fault(format!("{label} has a quaternion of length {length} instead of 1"));
        }
        // Pairs are measured at the items' own size.
        let motion = Motion::new(position / scale, rotation);
        if !allows(&item.rotation, motion.turn) {
            report.fault(format!("{} is turned in a way that its rotation forbids", report.label(copy)));
        }
        let (points, radius) = match &item.shape {
            Shape::Solid(solid) => (solid.vertices().map(|vertex| scale * motion.apply(vertex)).collect(), 0.0),
            Shape::Sphere { radius } => (vec![position], scale * radius),
            _ => return report.fault(format!("{} is not a 3D item", report.label(copy))),
        };
        let gaps = points.iter().map(|point| wall_gap(&problem.container.shape, &room, *point));
        report.wall_gap(copy, gaps.fold(f64::INFINITY, f64::min) - radius, tolerance);
        bounds.push(Bounds::from(spatial::Bounds::around(points)).grown(radius + tolerance));
        placed.push((&item.shape, motion));
    }
    pairs::check::<3>(problem, &bounds, tolerance, report, |first, second, reach| {
        scale * gap(placed[first], placed[second], reach / scale)
    });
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

/// The distance from a point to the wall, negative outside.
fn wall_gap(shape: &ContainerShape, room: &spatial::Bounds, point: DVec3) -> f64 {
    let to_sides = (point - room.low).min(room.high - point);
    match shape {
        ContainerShape::Sphere => room.high.x - point.length(),
        ContainerShape::Cylinder => (room.high.x - point.truncate().length()).min(to_sides.z),
        _ => to_sides.min_element(),
    }
}

fn gap(first: (&Shape, Motion), second: (&Shape, Motion), reach: f64) -> f64 {
    let motion = second.1.seen_from(&first.1);
    match (first.0, second.0) {
        (Shape::Solid(here), Shape::Solid(there)) => here.gap(there, &motion, reach),
        (Shape::Solid(solid), Shape::Sphere { radius }) => solid.gap_to_point(motion.position, reach + radius) - radius,
        (Shape::Sphere { radius: here }, Shape::Sphere { radius: there }) => motion.position.length() - here - there,
        _ => gap(second, first, reach),
    }
}
