//! Whether a study has nothing to show but the first packing, which the solver constructs before it searches.

use phipack_model::{Objective, Problem};
use phipack_solver::{Options, Solver};

use crate::folder::each_start;
use crate::view::View;

/// Values within this share of each other differ only by the margins that keep items apart.
const MARGINS: f64 = 1e-7;

/// False where the first packing is known to be as good as any, or the search came to its value independently.
pub fn is_all_there_is(view: &View) -> bool {
    let Some(best) = view.best else { return false };
    // Most studies are settled here, which spares constructing the packing again.
    let has_improved = view.history.first().is_some_and(|first| !is_close(first.value, best));
    if has_improved || cannot_be_beaten(view, best) {
        return false;
    }
    first_value(&view.problem).is_some_and(|first| is_close(first, best) && !is_confirmed(view, first))
}

fn cannot_be_beaten(view: &View, best: f64) -> bool {
    let is_full = view.density.is_some_and(|density| is_close(density, 1.0));
    let meets_a_bound = match view.problem.objective {
        Objective::Size | Objective::Area | Objective::Volume => is_full,
        Objective::Scale => is_full || view.problem.max_scale.is_some_and(|most| is_close(most, best)),
        Objective::Perimeter => false,
    };
    meets_a_bound || view.proof.optimal
}

fn first_value(problem: &Problem) -> Option<f64> {
    let solution = Solver::new(problem, Options::default()).ok()?.first_solution()?;
    Some(solution.value(problem))
}

/// A start that found nothing better hands in the first packing itself, whose value it then has to the last bit. A
/// value that is close but not equal is the start's own, unless the start went on from that packing.
fn is_confirmed(view: &View, first: f64) -> bool {
    let mut is_confirmed = false;
    // Starts that cannot be read confirm nothing.
    let _ = each_start(&view.folder, |start| {
        is_confirmed |= !start.continued && start.value.is_some_and(|value| value != first && is_close(first, value));
        Ok(())
    });
    is_confirmed
}

fn is_close(value: f64, other: f64) -> bool {
    (value - other).abs() <= MARGINS * value.abs()
}
