//! Whether a study has nothing to show but the first packing, which the solver constructs before it searches.

use phipack_model::{Objective, Problem};
use phipack_solver::{Options, Solver};

use crate::ledger::{Improvement, same_value};

/// With more copies, constructing the packing again would keep the user waiting beyond the time limit.
const MOST_COPIES_CONSTRUCTED: usize = 50_000;

/// The first packing, where it is still a study's incumbent.
#[derive(Clone, Copy)]
pub struct FirstPacking {
    value: f64,
}

impl FirstPacking {
    /// `None` if the study has a better packing, or if there plainly is none. `density` is that of the incumbent,
    /// and `is_found` says that a task handed it in, not the user.
    pub fn if_still_best(problem: &Problem, history: &[Improvement], density: f64, is_found: bool) -> Option<Self> {
        let best = history.last()?.value;
        // Most studies are settled here, which spares constructing the packing again.
        if !same_value(history.first()?.value, best) || cannot_be_beaten(problem, best, density) {
            return None;
        }
        if problem.copy_count() > MOST_COPIES_CONSTRUCTED {
            // A task hands in the first packing before anything else.
            return is_found.then_some(Self { value: history.first()?.value });
        }
        let value = Solver::new(problem, Options::default()).ok()?.first_solution()?.value(problem);
        same_value(value, best).then_some(Self { value })
    }

    /// Whether a fresh start that ended with this value came to it on its own. One that found nothing better hands in
    /// the first packing itself, whose value it then has to the last bit.
    pub fn is_confirmed_by(self, value: f64) -> bool {
        value != self.value && same_value(self.value, value)
    }
}

fn cannot_be_beaten(problem: &Problem, best: f64, density: f64) -> bool {
    let is_full = same_value(density, 1.0);
    match problem.objective {
        Objective::Size | Objective::Area | Objective::Volume => is_full,
        Objective::Scale => is_full || problem.max_scale.is_some_and(|most| same_value(most, best)),
        Objective::Value => same_value(problem.items.iter().map(|item| item.count as f64 * item.value()).sum(), best),
        Objective::Perimeter | Objective::Clearance | Objective::Cost => false,
    }
}
