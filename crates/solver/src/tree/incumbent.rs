//! The incumbent while a subtree is explored: the best packing known to the study, or met on the way.

use phipack_model::{Layout, Problem, Solution, check};

use crate::Watch;

pub struct Incumbent<'a> {
    problem: &'a Problem,
    pub gap: f64,
    watch: &'a mut dyn Watch,
    /// The best packing met in this run, with its cost.
    found: Option<(f64, Solution)>,
    /// Where the tree relaxes the problem, the least cost of a relaxed packing met so far: no bound can pass it.
    ceiling: f64,
}

impl<'a> Incumbent<'a> {
    pub fn new(problem: &'a Problem, gap: f64, watch: &'a mut dyn Watch) -> Self {
        Self { problem, gap, watch, found: None, ceiling: f64::INFINITY }
    }

    pub fn should_stop(&self) -> bool {
        self.watch.should_stop()
    }

    /// The cost of the best packing known anywhere; infinite while there is none.
    pub fn cost(&self) -> f64 {
        let shared = self.watch.best().map_or(f64::INFINITY, |value| self.problem.objective.cost(value));
        self.found.as_ref().map_or(shared, |(cost, _)| cost.min(shared))
    }

    pub fn ceiling(&self) -> f64 {
        self.ceiling
    }

    pub fn lower_ceiling(&mut self, cost: f64) {
        self.ceiling = self.ceiling.min(cost);
    }

    /// Whether a node with this bound cannot beat the best packing by more than the gap.
    pub fn beats(&self, bound: f64) -> bool {
        bound >= cutoff(self.cost(), self.gap)
    }

    /// The bound from which a node is not worth splitting. The ceiling leaves half the gap to what was relaxed.
    pub fn cutoff(&self) -> f64 {
        cutoff(self.cost(), self.gap).min(cutoff(self.ceiling, self.gap / 2.0))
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

fn cutoff(cost: f64, gap: f64) -> f64 {
    if cost.is_finite() { super::cutoff(cost, gap) } else { cost }
}
