//! What a problem has where nothing is said.

use phipack_model::{Container, ContainerShape, Item, Problem, StockEntry, default_objective};

/// The problem with nothing but its defaults.
pub(crate) fn plain_problem(name: String, container: Container, items: Vec<Item>) -> Problem {
    let objective = default_objective(&container);
    Problem {
        name,
        container,
        objective,
        max_scale: None,
        clearance: 0.0,
        items,
        distances: Vec::new(),
        stock: Vec::new(),
        separable: false,
    }
}

/// The same for a problem with stock.
pub(crate) fn stock_problem(name: String, stock: Vec<StockEntry>, items: Vec<Item>) -> Problem {
    let mut problem = plain_problem(name, Container::new(ContainerShape::Square, vec![None]), items);
    problem.set_stock(stock);
    problem
}
