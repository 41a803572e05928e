//! The stock that a packing uses and the copies that it leaves over, as they are shown.

use phipack_formats::{Pattern, patterns};
use phipack_model::{Problem, Solution};
use serde::Serialize;

use crate::text::printable;

/// A warning names no more items than this.
const MOST_NAMED: usize = 200;

/// Its serialised form is part of `status --json`. All is empty for a problem without stock.
#[derive(Clone, Default, Serialize)]
pub struct Usage {
    pub patterns: Vec<Pattern>,
    pub left_over: Vec<LeftOver>,
}

#[derive(Clone, Serialize)]
pub struct LeftOver {
    pub item: String,
    pub count: usize,
}

impl Usage {
    pub fn new(problem: &Problem, solution: &Solution) -> Self {
        let counts = problem.items.iter().zip(solution.left_over(problem)).filter(|(_, count)| *count > 0);
        let left_over = counts.map(|(item, count)| LeftOver { item: item.name.clone(), count }).collect();
        Self { patterns: patterns(problem, solution), left_over }
    }

    /// The fill of each container, in their order.
    pub fn fills(&self) -> Vec<f64> {
        let mut fills = vec![0.0; self.containers()];
        for pattern in &self.patterns {
            pattern.containers.iter().for_each(|&index| fills[index] = pattern.fill);
        }
        fills
    }

    pub fn containers(&self) -> usize {
        self.patterns.iter().map(|pattern| pattern.containers.len()).sum()
    }

    pub fn copies_left_over(&self) -> usize {
        self.left_over.iter().map(|entry| entry.count).sum()
    }

    /// One for each pattern.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.patterns.iter().map(|pattern| printable(&format!("container {pattern}")))
    }

    /// Names what is left over.
    pub fn warning(&self) -> Option<String> {
        let named = self.left_over.iter().take(MOST_NAMED).map(|LeftOver { item, count }| format!("{count} × {item}"));
        let mut list = named.collect::<Vec<_>>().join(", ");
        if self.left_over.len() > MOST_NAMED {
            list += " and more, which the solution file lists";
        }
        (!self.left_over.is_empty()).then(|| printable(&format!("left over: {list}")))
    }
}
