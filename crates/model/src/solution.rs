//! The answer to a problem.

use serde::{Deserialize, Serialize};

use crate::{Layout, Problem, Score};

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
    /// The layout of the first container. A valid solution has at least one.
    pub fn first_layout(&self) -> &Layout {
        &self.layouts[0]
    }

    /// The value of the problem's objective, as it is shown to the user.
    pub fn value(&self, problem: &Problem) -> f64 {
        self.layouts.iter().map(|layout| layout.value(problem)).sum()
    }

    /// What ranks it among the solutions of the problem.
    pub fn score(&self, problem: &Problem) -> Score {
        problem.objective.score(self.value(problem))
    }

    /// The share of the containers that the items fill.
    pub fn density(&self, problem: &Problem) -> f64 {
        let total = |content: fn(&Layout, &Problem) -> f64| -> f64 {
            self.layouts.iter().map(|layout| content(layout, problem)).sum()
        };
        total(Layout::item_content) / total(Layout::container_content)
    }
}
