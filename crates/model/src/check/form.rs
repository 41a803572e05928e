//! What can be checked without measuring: counts, sizes, the scale, and that numbers are numbers.

use super::{Lengths, Report};
use crate::{Layout, Objective, Pose, Problem, Solution};

/// Beyond this, products of lengths overflow.
pub(super) const LARGEST: f64 = 1e50;

/// Whether the solution uses the problem's container, and places every copy exactly once.
pub(super) fn check_contents(problem: &Problem, solution: &Solution) -> Result<(), String> {
    let [layout] = &solution.layouts[..] else {
        return Err(format!("there are {} layouts for one container", solution.layouts.len()));
    };
    if layout.placements.len() != problem.copy_count() {
        return Err(format!("there are {} placements for {} copies", layout.placements.len(), problem.copy_count()));
    }
    if let Some(stray) = layout.placements.iter().position(|placement| placement.item >= problem.items.len()) {
        return Err(format!("placement {} is of an item that does not exist", stray + 1));
    }
    match problem.items.iter().zip(layout.counts(problem)).find(|(item, count)| item.count != *count) {
        Some((item, count)) => {
            Err(format!("item {:?} has {count} placements, but its count is {}", item.name, item.count))
        }
        None => Ok(()),
    }
}

pub(super) fn check(problem: &Problem, layout: &Layout, lengths: &Lengths, report: &mut Report) {
    check_sizes(problem, layout, report);
    check_scale(problem, layout.scale, report);
    for (copy, placement) in layout.placements.iter().enumerate() {
        if placement.mirrored {
            report.fault(format!("{} is mirrored, which it may not be", report.label(copy)));
        }
        let (dimension, position, turn_is_finite) = match placement.pose {
            Pose::Planar { position, degrees } => (2, position.extend(0.0), degrees.abs() < 1e6),
            Pose::Spatial { position, rotation } => (3, position, rotation.is_finite()),
        };
        if dimension != problem.dimension() {
            report.fault(format!(
                "{} has a {dimension}D pose in a {}D problem",
                report.label(copy),
                problem.dimension()
            ));
        } else if !(turn_is_finite && position.length() < LARGEST) {
            report
                .fault(format!("{} has a position or rotation that is out of range or no number", report.label(copy)));
        } else if layout.scale > 0.0 && position.length() > lengths.furthest_measurable() {
            report.fault(format!("{} lies too far from the origin to be measured", report.label(copy)));
        }
    }
}

fn check_sizes(problem: &Problem, layout: &Layout, report: &mut Report) {
    let names = problem.container.shape.size_names();
    if layout.sizes.len() != names.len() {
        return report.fault(format!("the container has {} sizes instead of {}", layout.sizes.len(), names.len()));
    }
    for ((name, &size), given) in names.iter().zip(&layout.sizes).zip(&problem.container.sizes) {
        if !(size > 0.0 && size < LARGEST) {
            report.fault(format!("the container's {name} is {size}, which is not a positive length"));
        } else if let Some(given) = given.filter(|&given| given != size) {
            report.miss((size - given).abs(), format!("the container's {name} is {size}, but is fixed at {given}"));
        }
    }
}

fn check_scale(problem: &Problem, scale: f64, report: &mut Report) {
    if problem.objective != Objective::Scale {
        if scale != 1.0 {
            report.fault(format!("the items are scaled by {scale}, but the objective is not their scale"));
        }
    } else if !(scale > 1.0 / LARGEST && scale < LARGEST) {
        report.fault(format!("the scale is {scale}, which is not a positive number"));
    } else if let Some(most) = problem.max_scale.filter(|&most| scale > most) {
        report.fault(format!("the scale is {scale}, above max_scale of {most}"));
    }
}
