//! Keeps the best value in view while a subtree is explored, and takes the packings met on the way.

use phipack_model::{Layout, Problem, check};

use crate::Watch;

pub struct Scout<'a> {
    problem: &'a Problem,
    pub gap: f64,
    watch: &'a mut dyn Watch,
    /// The best packing met in this run, with its cost.
    found: Option<(f64, Layout)>,
}

impl<'a> Scout<'a> {
    pub fn new(problem: &'a Problem, gap: f64, watch: &'a mut dyn Watch) -> Self {
        Self { problem, gap, watch, found: None }
    }

    pub fn should_stop(&self) -> bool {
        self.watch.should_stop()
    }

    /// The cost of the best packing known anywhere; infinite while there is none.
    pub fn best(&self) -> f64 {
        let shared = self.watch.best().map_or(f64::INFINITY, |value| self.problem.objective.cost(value));
        self.found.as_ref().map_or(shared, |(cost, _)| cost.min(shared))
    }

    pub fn cutoff(&self) -> f64 {
        let best = self.best();
        if best.is_finite() { super::cutoff(best, self.gap) } else { best }
    }

    /// Keeps the layout if it is valid and the best so far.
    pub fn offer(&mut self, layout: Layout) {
        let Ok(value) = check(self.problem, &layout) else { return };
        let cost = self.problem.objective.cost(value);
        if cost < self.best() {
            self.watch.found(&layout, value);
            self.found = Some((cost, layout));
        }
    }

    pub fn into_layout(self) -> Option<Layout> {
        self.found.map(|(_, layout)| layout)
    }
}
