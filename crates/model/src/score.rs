//! The order of solutions.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

/// Ranks the solutions of one problem: less is better, whichever way the objective runs.
///
/// It is apart from the value that is shown, because values can tie where one solution still promises more.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Score {
    /// The value, with its sign set so that less is better.
    pub cost: f64,
    /// Decides between equal costs. It is 0 under an objective whose values do not tie by nature.
    pub tie_break: f64,
}

impl Ord for Score {
    fn cmp(&self, other: &Self) -> Ordering {
        self.cost.total_cmp(&other.cost).then(self.tie_break.total_cmp(&other.tie_break))
    }
}

impl PartialOrd for Score {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Score {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Score {}
