//! The answer to a problem.

use serde::{Deserialize, Serialize};

use crate::{Layout, Objective, Offcut, Problem, Score};

/// A candidate answer. Only [`check`](crate::check) says whether it is valid, and the methods below expect one that has
/// passed it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// One for each container that is used.
    pub layouts: Vec<Layout>,
}

impl From<Layout> for Solution {
    fn from(layout: Layout) -> Self {
        Self { layouts: vec![layout] }
    }
}

impl Solution {
    /// The one layout of a problem without stock. With stock there may be many, and under the objective value none.
    pub fn first_layout(&self) -> &Layout {
        &self.layouts[0]
    }

    /// The factor on every item's size.
    pub fn scale(&self) -> f64 {
        self.layouts.first().map_or(1.0, |layout| layout.scale)
    }

    /// The value of the problem's objective, as it is shown to the user.
    pub fn value(&self, problem: &Problem) -> f64 {
        // These sums go by kinds, so that the order of containers and copies cannot break a tie by rounding.
        match problem.objective {
            Objective::Cost => {
                let cost = total(self.stock_used(problem), problem.stock.iter().map(|stock| stock.cost));
                cost - self.best_offcut(problem).map_or(0.0, |best| self.credit(problem, best))
            }
            Objective::Value => total(self.counts(problem), problem.items.iter().map(|item| item.value())),
            _ => self.layouts.iter().map(|layout| layout.value(problem)).sum(),
        }
    }

    /// What ranks it among the solutions of the problem. Of equal costs, the one whose emptiest container is nearer
    /// to being spared is better; of equal values, the one that leaves more room.
    pub fn score(&self, problem: &Problem) -> Score {
        let tie_break = match problem.objective {
            Objective::Cost => self.layouts.iter().map(|layout| layout.density(problem)).fold(1.0, f64::min),
            Objective::Value => total(self.counts(problem), problem.items.iter().map(|item| item.shape.content())),
            _ => 0.0,
        };
        Score { tie_break, ..problem.objective.score(self.value(problem)) }
    }

    /// The offcut that is worth most, with the index of its layout.
    pub fn best_offcut(&self, problem: &Problem) -> Option<(usize, Offcut)> {
        let offcuts =
            self.layouts.iter().enumerate().filter_map(|(index, layout)| Some((index, layout.offcut(problem)?)));
        let worthwhile = offcuts.filter(|&offcut| self.credit(problem, offcut) > 0.0);
        worthwhile.max_by(|&first, &second| self.credit(problem, first).total_cmp(&self.credit(problem, second)))
    }

    fn credit(&self, problem: &Problem, (index, offcut): (usize, Offcut)) -> f64 {
        self.layouts[index].stock.map_or(0.0, |kind| problem.stock[kind].cost * offcut.share)
    }

    /// How many copies of each item are placed.
    pub fn counts(&self, problem: &Problem) -> Vec<usize> {
        let mut counts = vec![0; problem.items.len()];
        self.layouts.iter().flat_map(|layout| &layout.placements).for_each(|placement| counts[placement.item] += 1);
        counts
    }

    /// How many copies of each item are not placed. An item without a limit has none left over.
    pub fn left_over(&self, problem: &Problem) -> Vec<usize> {
        let items = problem.items.iter().zip(self.counts(problem));
        items
            .map(|(item, placed)| if item.demand.is_unlimited { 0 } else { item.count.saturating_sub(placed) })
            .collect()
    }

    /// How many containers of each kind of stock are used.
    pub fn stock_used(&self, problem: &Problem) -> Vec<usize> {
        let mut counts = vec![0; problem.stock.len()];
        self.layouts.iter().filter_map(|layout| layout.stock).for_each(|kind| counts[kind] += 1);
        counts
    }

    /// The share of the containers that the items fill; 0 if there are none.
    pub fn density(&self, problem: &Problem) -> f64 {
        let sum = |content: fn(&Layout, &Problem) -> f64| -> f64 {
            self.layouts.iter().map(|layout| content(layout, problem)).sum()
        };
        if self.layouts.is_empty() { 0.0 } else { sum(Layout::item_content) / sum(Layout::container_content) }
    }
}

fn total(counts: Vec<usize>, each: impl Iterator<Item = f64>) -> f64 {
    counts.into_iter().zip(each).fold(0.0, |sum, (count, one)| sum + count as f64 * one)
}
