//! What a problem has where nothing is said.

use phipack_model::{Container, Item, Problem, default_objective};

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
    }
}
