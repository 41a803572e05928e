//! The one feasibility check. It measures true distances and shares no constraint with the solver.

mod contents;
mod form;
mod pairs;
mod pinned;
mod planar;
mod removal;
mod report;
mod spatial;

use report::Report;

use crate::tolerance::Lengths;
use crate::{Layout, Problem, Solution};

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
    contents::check(problem, solution).map_err(refusal)?;
    let lengths = Lengths::new(problem, solution.scale());
    for (layout, number) in solution.layouts.iter().zip(1_usize..) {
        let place = |violation: Violation| match layout.stock {
            Some(_) => Violation { message: format!("container {number}: {}", violation.message), ..violation },
            None => violation,
        };
        measure(problem, layout, &lengths)
            .and_then(|()| measure_removal(problem, layout))
            .map_err(|violations| violations.into_iter().map(place).collect::<Vec<_>>())?;
    }
    Ok(solution.value(problem))
}

/// The same for the geometry and the rotation rules of one container, however many copies it holds. Its removal is
/// not looked at.
pub fn check_layout(problem: &Problem, layout: &Layout) -> Result<(), Vec<Violation>> {
    contents::check_indices(problem, layout).map_err(refusal)?;
    measure(problem, layout, &Lengths::new(problem, layout.scale))
}

/// The most that [`Layout::clearance`] can be: the least distance between two copies for which no rule has a `min`.
/// It is 0 where they overlap, where there are no two such, and in a layout that cannot be measured.
pub fn least_distance(problem: &Problem, layout: &Layout) -> f64 {
    let lengths = Lengths::new(problem, layout.scale);
    if contents::check_indices(problem, layout).is_err() || !form::check(problem, layout, &lengths).is_clean() {
        return 0.0;
    }
    let least = match problem.dimension() {
        2 => planar::least_distance(problem, layout, &lengths),
        _ => spatial::least_distance(problem, layout),
    };
    if least.is_finite() { least.max(0.0) } else { 0.0 }
}

fn refusal(message: String) -> Vec<Violation> {
    vec![Violation { message, amount: f64::INFINITY }]
}

fn measure(problem: &Problem, layout: &Layout, lengths: &Lengths) -> Result<(), Vec<Violation>> {
    let mut report = form::check(problem, layout, lengths);
    // Distances mean nothing in a layout of the wrong form.
    if report.is_clean() {
        match problem.dimension() {
            2 => planar::check(problem, layout, lengths, &mut report),
            _ => spatial::check(problem, layout, lengths, &mut report),
        }
    }
    report.finish()
}

fn measure_removal(problem: &Problem, layout: &Layout) -> Result<(), Vec<Violation>> {
    if !problem.separable {
        return Ok(());
    }
    let mut report = Report::new(problem, layout);
    removal::check(problem, layout, &mut report);
    report.finish()
}
