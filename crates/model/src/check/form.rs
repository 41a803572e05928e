//! What can be checked without measuring: sizes, the scale, and that numbers are numbers.

use super::{Lengths, Report};
use crate::{Layout, Objective, Pose, Problem};

/// Beyond this, products of lengths overflow.
pub(super) const LARGEST: f64 = 1e50;

/// Begins the report on a layout.
pub(super) fn check<'a>(problem: &'a Problem, layout: &Layout, lengths: &Lengths) -> Report<'a> {
    let mut report = Report::new(problem, layout);
    check_sizes(problem, layout, &mut report);
    check_scale(problem, layout.scale, &mut report);
    check_clearance(problem, layout.clearance, &mut report);
    check_placements(problem, layout, lengths, &mut report);
    report
}

fn check_placements(problem: &Problem, layout: &Layout, lengths: &Lengths, report: &mut Report) {
    for (copy, placement) in layout.placements.iter().enumerate() {
        if placement.mirrored && !report.item(copy).mirror {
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
    let container = layout.container(problem);
    let names = container.shape.size_names();
    if layout.sizes.len() != names.len() {
        return report.fault(format!("the container has {} sizes instead of {}", layout.sizes.len(), names.len()));
    }
    for ((name, &size), given) in names.iter().zip(&layout.sizes).zip(&container.sizes) {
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

fn check_clearance(problem: &Problem, clearance: f64, report: &mut Report) {
    if !(0.0..LARGEST).contains(&clearance) {
        report.fault(format!("the clearance is {clearance}, which is not a length"));
    } else if clearance > 0.0 && problem.objective != Objective::Clearance {
        report.fault(format!("the layout has a clearance of {clearance}, but the objective is not its clearance"));
    }
}
