//! What the policy needs to know of a study.

use phipack_model::{Objective, Problem};
use phipack_solver::{Operator, Solver, can_tangle, settling_work};

/// What stays the same while one coordinator runs a study.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub objective: Objective,
    pub seed: u64,
    /// The work of a short start.
    pub unit: u64,
    /// The work of the shortest task that ends on the true meshes; 0 if there are none.
    pub settling: u64,
    pub copies: usize,
    pub items: usize,
    /// The operators that need no parent, each with its share of the fresh starts while nothing is known of them.
    pub fresh: [(Operator, f64); 5],
    /// Whether copies can tangle, so that only a long task comes to a valid packing.
    pub tangles: bool,
    /// Whether a packing is polished in a task of its own.
    pub polishes: bool,
    /// The papers' method, whose tasks are always fresh starts.
    pub classic: bool,
    /// No task may depend on another, or on the time.
    pub repeatable: bool,
    /// Marks this run's tickets. Where workers can outlive a run, it must be drawn at random.
    pub stamp: u32,
}

impl Settings {
    pub const DEFAULT_SEED: u64 = 1;

    /// For the usual search, whose tasks build on each other.
    pub fn new(problem: &Problem, seed: u64) -> Self {
        let tangles = can_tangle(problem);
        Self {
            objective: problem.objective,
            seed,
            unit: Solver::unit_of_work(problem),
            settling: settling_work(problem),
            copies: problem.copy_count(),
            items: problem.items.len(),
            fresh: Operator::fresh(problem),
            tangles,
            polishes: problem.stock.is_empty() && !tangles,
            classic: false,
            repeatable: false,
            stamp: 0,
        }
    }
}
