//! The one feasibility check. It measures true distances and shares no constraint with the solver.

mod form;
mod pairs;
mod planar;
mod report;
mod spatial;
mod tolerance;

use report::Report;
use tolerance::Lengths;

use crate::{Layout, Problem};

/// How far a valid packing may miss a rule, as a share of the container's largest extent. The problem's own
/// lengths bound it too.
pub const TOLERANCE: f64 = 1e-9;

/// One way in which a layout breaks its problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Violation {
    /// Names the items and the amount.
    pub message: String,
    /// By how much the rule is missed, in the user's units; infinite where it is no matter of distance.
    pub amount: f64,
}

/// The layout's value if it is a valid packing, and otherwise what is wrong, the worst first.
///
/// The problem must have passed [`Problem::validate`]; the layout may hold anything. The search for violations ends
/// after about a thousand.
pub fn check(problem: &Problem, layout: &Layout) -> Result<f64, Vec<Violation>> {
    let mut report = Report::new(problem);
    let lengths = Lengths::new(problem, layout.scale);
    form::check(problem, layout, &lengths, &mut report);
    // Distances mean nothing in a layout of the wrong form.
    if report.is_clean() {
        match problem.dimension() {
            2 => planar::check(problem, layout, &lengths, &mut report),
            _ => spatial::check(problem, layout, &lengths, &mut report),
        }
    }
    report.finish().map(|()| layout.value(problem))
}
