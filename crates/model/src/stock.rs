//! Containers of fixed sizes, of which a solution uses as many as it needs.

use serde::{Deserialize, Serialize};

use crate::{Container, Objective, Problem};

/// One kind of sheet or chamber.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stock {
    pub name: String,
    /// Every size is given.
    pub container: Container,
    /// How many there are; `None` for no limit.
    pub count: Option<usize>,
    /// Of one.
    pub cost: f64,
}

impl Stock {
    /// Its area or volume, obstacles included.
    pub fn content(&self) -> f64 {
        self.container.fixed_sizes().map_or(0.0, |sizes| self.container.shape.content(&sizes))
    }
}

impl Problem {
    /// The problem of fitting all copies, at their true size, into one container of a kind of stock.
    pub fn in_stock(&self, kind: usize) -> Self {
        Self {
            container: self.stock[kind].container.clone(),
            stock: Vec::new(),
            objective: Objective::Scale,
            max_scale: Some(1.0),
            ..self.clone()
        }
    }
}
