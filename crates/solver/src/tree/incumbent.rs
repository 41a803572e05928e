//! The incumbent while a subtree is explored: the best packing known to the study, or met on the way.

use phipack_model::{Layout, Problem, Solution, check};

use crate::Watch;

pub struct Incumbent<'a> {
    problem: &'a Problem,
    pub gap: f64,
    watch: &'a mut dyn Watch,
    /// The best packing met in this run, with its cost.
    found: Option<(f64, Solution)>,
}

impl<'a> Incumbent<'a> {
    pub fn new(problem: &'a Problem, gap: f64, watch: &'a mut dyn Watch) -> Self {
        Self { problem, gap, watch, found: None }
    }

    pub fn should_stop(&self) -> bool {
        self.watch.should_stop()
    }

    /// The cost of the best packing known anywhere; infinite while there is none.
    pub fn cost(&self) -> f64 {
        let shared = self.watch.best().map_or(f64::INFINITY, |value| self.problem.objective.cost(value));
        self.found.as_ref().map_or(shared, |(cost, _)| cost.min(shared))
    }

    pub fn cutoff(&self) -> f64 {
        let best = self.cost();
        if best.is_finite() { super::cutoff(best, self.gap) } else { best }
    }

    /// Keeps the layout if it is valid and the best so far.
    pub fn offer(&mut self, layout: Layout) {
        let solution = Solution::from(layout);
        let Ok(value) = check(self.problem, &solution) else { return };
        let cost = self.problem.objective.cost(value);
        if cost < self.cost() {
            self.watch.found(&solution, value);
            self.found = Some((cost, solution));
        }
    }

    pub fn into_solution(self) -> Option<Solution> {
        self.found.map(|(_, solution)| solution)
    }
}
