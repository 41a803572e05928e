//! The check of a layout's removal.

use super::Report;
use crate::removal::{Assembly, Pull, Solids};
use crate::{Layout, Problem};

/// How far a direction's length may be from 1.
const LENGTH_TOLERANCE: f64 = 1e-6;

/// For a layout without overlaps.
pub(super) fn check(problem: &Problem, layout: &Layout, report: &mut Report) {
    let mut solids = Solids::new(problem, layout);
    let mut is_there = vec![true; layout.placements.len()];
    for &Pull { placement, direction } in &layout.removal {
        if placement >= is_there.len() {
            return report.fault("the removal names a placement that does not exist".into());
        }
        if !std::mem::take(&mut is_there[placement]) {
            return report.fault(format!("{} is removed twice", report.label(placement)));
        }
        if !direction.is_finite() || (direction.length() - 1.0).abs() > LENGTH_TOLERANCE {
            return report
                .fault(format!("{} is pulled along a direction whose length is not 1", report.label(placement)));
        }
        if let Some(blocker) = solids.blocker(placement, direction.normalize(), &is_there) {
            let (pulled, other) = (report.label(placement), report.label(blocker.copy));
            report.fault(format!("{pulled} cannot be pulled out along {direction}: {other} is in its way"));
        }
    }
    if let Some(left) = is_there.iter().position(|is_there| *is_there) {
        report.fault(format!("the problem is separable, but the removal leaves out {}", report.label(left)));
    }
}
