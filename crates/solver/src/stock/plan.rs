//! The containers of a solution in the making, which may still lack copies.

use phipack_model::{Layout, Objective, Problem, Solution};

use crate::frame::Frame;
use crate::run::Run;

/// Costs within this share of each other are the same.
const ROUNDING: f64 = 1e-12;

#[derive(Clone)]
pub struct Plan {
    /// None is empty. The last is the one to empty next: that with the best offcut, or else the least in it.
    pub layouts: Vec<Layout>,
    /// For each of the user's items, the copies that are not placed, and how many of those have to be.
    pub left_over: Vec<usize>,
    pub missing: Vec<usize>,
    /// The content of the missing copies, and the objective's value with its sign set so that less is better.
    rank: [f64; 2],
}

impl Plan {
    pub fn new(frame: &Frame, mut layouts: Vec<Layout>) -> Self {
        let problem = &frame.problem;
        layouts.retain(|layout| !layout.placements.is_empty());
        let promises: Vec<(f64, f64)> = layouts.iter().map(|layout| promise(layout, problem)).collect();
        let by_promise = |&a: &usize, &b: &usize| promises[a].partial_cmp(&promises[b]).unwrap_or(a.cmp(&b));
        if let Some(last) = (0..layouts.len()).max_by(by_promise) {
            layouts[last..].rotate_left(1);
        }
        let placed = frame.counts(&layouts);
        let items = || problem.items.iter().zip(&placed);
        let required = |index: usize| match problem.objective {
            Objective::Value => problem.items[index].demand.required,
            _ => problem.items[index].count,
        };
        let missing: Vec<usize> =
            placed.iter().enumerate().map(|(index, placed)| required(index).saturating_sub(*placed)).collect();
        let solution = Solution { layouts };
        let value = if solution.layouts.is_empty() { 0.0 } else { solution.value(problem) };
        Self {
            left_over: items().map(|(item, placed)| item.count.saturating_sub(*placed)).collect(),
            rank: [content(problem, &missing), problem.objective.cost(value)],
            layouts: solution.layouts,
            missing,
        }
    }

    pub fn beats(&self, other: &Self) -> bool {
        let differs = |(own, other): &(f64, f64)| (own - other).abs() > ROUNDING * own.abs();
        self.rank.into_iter().zip(other.rank).find(differs).is_some_and(|(own, other)| own < other)
    }

    /// The plan with `layouts` instead of those at these places.
    pub fn replaced(&self, frame: &Frame, places: &[usize], layouts: &[Layout]) -> Self {
        let kept = self.layouts.iter().enumerate().filter(|(place, _)| !places.contains(place));
        Self::new(frame, kept.map(|(_, layout)| layout).chain(layouts).cloned().collect())
    }

    pub fn at(&self, places: &[usize]) -> Vec<Layout> {
        places.iter().map(|&place| self.layouts[place].clone()).collect()
    }

    /// How many containers of each kind it leaves; `usize::MAX` for no limit.
    pub fn available(&self, problem: &Problem) -> Vec<usize> {
        let used = |kind: usize| self.layouts.iter().filter(|layout| layout.stock == Some(kind)).count();
        let stock = problem.stock.iter().enumerate();
        stock.map(|(kind, stock)| stock.count.map_or(usize::MAX, |count| count.saturating_sub(used(kind)))).collect()
    }

    /// Hands it in, unless it lacks copies.
    pub fn offer(&self, run: &mut Run) {
        if self.rank[0] == 0.0 && !self.layouts.is_empty() {
            let verdict = run.offer_all(&self.layouts);
            debug_assert!(verdict.is_ok(), "each layout has been checked");
        }
    }
}

/// Of so many copies of each item.
pub fn content(problem: &Problem, counts: &[usize]) -> f64 {
    problem.items.iter().zip(counts).map(|(item, count)| *count as f64 * item.shape.content()).sum()
}

/// The cost of its offcut, and the share of it that is empty.
fn promise(layout: &Layout, problem: &Problem) -> (f64, f64) {
    let cost = layout.stock.map_or(0.0, |kind| problem.stock[kind].cost);
    (layout.offcut(problem).map_or(0.0, |offcut| offcut.share * cost), 1.0 - layout.density(problem))
}
