//! The one feasibility check. It measures true distances and shares no constraint with the solver.

mod form;
mod pairs;
mod planar;
mod report;
mod spatial;
mod tolerance;

use report::Report;
use tolerance::Lengths;

use crate::{Layout, Problem, Solution};

/// How far a valid packing may miss a rule, as a share of the container's largest extent. The problem's own
/// lengths bound it too.
pub const TOLERANCE: f64 = 1e-9;

/// One way in which a solution breaks its problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Violation {
    /// Names the items and the amount.
    pub message: String,
    /// By how much the rule is missed, in the user's units; infinite where it is no matter of distance.
    pub amount: f64,
}

/// The solution's value if it is valid, and otherwise what is wrong, the worst first.
///
/// The problem must have passed [`Problem::validate`]; the solution may hold anything. The search for violations ends
/// after about a thousand.
pub fn check(problem: &Problem, solution: &Solution) -> Result<f64, Vec<Violation>> {
    let refuse = |message: String| vec![Violation { message, amount: f64::INFINITY }];
    form::check_contents(problem, solution).map_err(refuse)?;
    solution.layouts.iter().try_for_each(|layout| check_layout(problem, layout))?;
    Ok(solution.value(problem))
}

fn check_layout(problem: &Problem, layout: &Layout) -> Result<(), Vec<Violation>> {
    let mut report = Report::new(problem, layout);
    let lengths = Lengths::new(problem, layout.scale);
    form::check(problem, layout, &lengths, &mut report);
    // Distances mean nothing in a layout of the wrong form.
    if report.is_clean() {
        match problem.dimension() {
            2 => planar::check(problem, layout, &lengths, &mut report),
            _ => spatial::check(problem, layout, &lengths, &mut report),
        }
    }
    report.finish()
}
