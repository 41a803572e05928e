//! What a problem has where nothing is said.

use phipack_model::{Container, ContainerShape, Item, Objective, Problem};

/// The problem with nothing but its defaults.
pub(crate) fn plain_problem(name: String, container: Container, items: Vec<Item>) -> Problem {
    let objective = default_objective(&container);
    Problem { name, container, objective, max_scale: None, clearance: 0.0, items, distances: Vec::new() }
}

pub(super) fn default_objective(container: &Container) -> Objective {
    match container.sizes.iter().filter(|size| size.is_none()).count() {
        _ if matches!(container.shape, ContainerShape::Hull { .. }) => Objective::Area,
        0 => Objective::Scale,
        1 => Objective::Size,
        _ if container.shape.dimension() == 3 => Objective::Volume,
        _ => Objective::Area,
    }
}
