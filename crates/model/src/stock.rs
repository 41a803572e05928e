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

/// A kind of stock as a user gives it. [`Problem::set_stock`] fills in what is left out.
#[derive(Clone, Debug, PartialEq)]
pub struct StockEntry {
    pub name: Option<String>,
    pub container: Container,
    pub count: Option<usize>,
    pub cost: Option<f64>,
}

impl StockEntry {
    pub fn new(container: Container) -> Self {
        Self { name: None, container, count: None, cost: None }
    }
}

impl Stock {
    /// Its area or volume, obstacles included.
    pub fn content(&self) -> f64 {
        content(&self.container)
    }
}

fn content(container: &Container) -> f64 {
    container.fixed_sizes().map_or(0.0, |sizes| container.shape.content(&sizes))
}

impl Problem {
    /// Replaces the container or the stock. A kind without a cost has its content over that of the largest.
    pub fn set_stock(&mut self, entries: Vec<StockEntry>) {
        let containers = entries.iter().map(|entry| &entry.container);
        if let Some(largest) = containers.min_by(|first, second| content(second).total_cmp(&content(first))) {
            self.container = largest.clone();
        }
        let largest = content(&self.container);
        let complete = |(StockEntry { name, container, count, cost }, number): (StockEntry, usize)| Stock {
            name: name.unwrap_or_else(|| format!("stock{number}")),
            cost: cost.unwrap_or_else(|| content(&container) / largest),
            container,
            count,
        };
        self.stock = entries.into_iter().zip(1..).map(complete).collect();
        if !self.objective.needs_stock() {
            self.objective = Objective::Cost;
        }
    }

    /// Fills in the counts that the objective value leaves open: one of each kind of stock, and of an unlimited item
    /// just more than all the stock has room for.
    pub fn settle_counts(&mut self) {
        if self.objective != Objective::Value {
            return;
        }
        let mut room = 0.0;
        for stock in &mut self.stock {
            let count = *stock.count.get_or_insert(1);
            room += count as f64 * stock.content();
        }
        for item in self.items.iter_mut().filter(|item| item.demand.is_unlimited) {
            item.count = ((room / item.shape.content()) as usize).saturating_add(1).max(item.demand.required);
        }
    }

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
