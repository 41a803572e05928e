//! What makes one packing better than another.

use serde::{Deserialize, Serialize};

use crate::{Container, ContainerShape, Score};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Objective {
    /// The container's one free size.
    Size,
    Area,
    Volume,
    Perimeter,
    /// One factor on all items.
    Scale,
    /// The least distance between two items.
    Clearance,
    /// That of the stock used, less the best offcut.
    Cost,
    /// That of the copies placed in the stock.
    Value,
}

impl Objective {
    pub fn is_maximised(self) -> bool {
        matches!(self, Self::Scale | Self::Clearance | Self::Value)
    }

    /// Whether it goes with stock, in place of one container.
    pub fn needs_stock(self) -> bool {
        matches!(self, Self::Cost | Self::Value)
    }

    /// The value with its sign set so that less is better.
    pub fn cost(self, value: f64) -> f64 {
        if self.is_maximised() { -value } else { value }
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

/// The objective of a problem that names none.
pub fn default_objective(container: &Container) -> Objective {
    match container.sizes.iter().filter(|size| size.is_none()).count() {
        _ if matches!(container.shape, ContainerShape::Hull { .. }) => Objective::Area,
        0 => Objective::Scale,
        1 => Objective::Size,
        _ if container.shape.dimension() == 3 => Objective::Volume,
        _ => Objective::Area,
    }
}
