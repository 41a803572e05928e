//! The container, and the objective that goes with it.

use super::{Flaw, MOST_VERTICES, require, size};
use crate::convex::is_convex;
use crate::{Container, ContainerShape, Objective, Problem, TOLERANCE};

pub(super) fn validate(container: &Container) -> Result<(), Flaw> {
    let names = container.shape.size_names();
    require(container.sizes.len() == names.len(), "", || format!("it needs {} sizes", names.len()))?;
    for (name, given) in names.iter().zip(&container.sizes) {
        given.map_or(Ok(()), |value| size(name, value))?;
    }
    match &container.shape {
        ContainerShape::Polygon(polygon) => {
            require(polygon.given().outer.0.len() <= MOST_VERTICES, "points", || {
                format!("it has more than {MOST_VERTICES} points")
            })?;
            require(is_convex(polygon.ring(), |extent| TOLERANCE * extent), "points", || {
                "the polygon is not convex".into()
            })
        }
        ContainerShape::Hull { vertices: Some(cap) } => {
            require((3..=1000).contains(cap), "vertices", || format!("vertices must be from 3 to 1000, not {cap}"))
        }
        _ => Ok(()),
    }
}

pub(super) fn validate_objective(problem: &Problem) -> Result<(), Flaw> {
    let is_hull = matches!(problem.container.shape, ContainerShape::Hull { .. });
    let free = problem.container.sizes.iter().filter(|size| size.is_none()).count();
    let cause = match (problem.objective, problem.dimension()) {
        (Objective::Size | Objective::Scale, _) if is_hull => "the objective of a hull is area or perimeter".into(),
        (Objective::Area | Objective::Perimeter, 3) => "a 3D container has a volume, not an area or perimeter".into(),
        (Objective::Volume, 2) => "a 2D container has an area, not a volume".into(),
        (Objective::Scale, _) if free > 0 => "the objective scale needs every size of the container to be given".into(),
        (Objective::Scale, _) => return problem.max_scale.map_or(Ok(()), |most| size("max_scale", most)),
        _ if free == 0 && !is_hull => {
            "every size of the container is given, so the objective can only be scale; leave a size out to minimise it"
                .into()
        }
        (Objective::Size, _) if free > 1 => {
            format!("the objective size needs one free size, but the container has {free}")
        }
        _ => {
            let cause = || "max_scale needs the objective scale, and a container with every size given".into();
            return require(problem.max_scale.is_none(), "max_scale", cause);
        }
    };
    Err(("objective", cause))
}
