//! What makes one packing better than another.

use serde::{Deserialize, Serialize};

use crate::Score;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Objective {
    /// The container's one free size.
    Size,
    Area,
    Volume,
    Perimeter,
    /// One factor on all items: the only objective that is maximised.
    Scale,
}

impl Objective {
    /// The value with its sign set so that less is better.
    pub fn cost(self, value: f64) -> f64 {
        if self == Self::Scale { -value } else { value }
    }

    /// The score of a solution of which only the value is known.
    #[doc(hidden)]
    pub fn score(self, value: f64) -> Score {
        Score { cost: self.cost(value), tie_break: 0.0 }
    }

    /// Whether `value` is strictly better than `other`.
    pub fn beats(self, value: f64, other: f64) -> bool {
        self.cost(value) < self.cost(other)
    }
}
