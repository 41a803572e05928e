//! The container, and the objective that goes with it.

use super::{Flaw, MOST_VERTICES, SIZES, items, require, size};
use crate::{Container, ContainerShape, Objective, Obstacle, Problem};

pub(super) fn validate(container: &Container) -> Result<(), Flaw> {
    let names = container.shape.size_names();
    require(container.sizes.len() == names.len(), "", || format!("it needs {} sizes", names.len()))?;
    for (name, given) in names.iter().zip(&container.sizes) {
        given.map_or(Ok(()), |value| size(name, value))?;
    }
    for (obstacle, number) in container.obstacles.iter().zip(1_usize..) {
        let valid = validate_obstacle(obstacle, container.shape.dimension());
        valid.map_err(|(_, cause)| ("obstacles", format!("obstacle {number}: {cause}")))?;
    }
    match &container.shape {
        ContainerShape::Polygon(polygon) => {
            let count: usize = polygon.given().rings().map(|ring| ring.0.len()).sum();
            require(count <= MOST_VERTICES, "points", || format!("it has more than {MOST_VERTICES} points"))
        }
        ContainerShape::Hull { .. } if !container.obstacles.is_empty() => {
            Err(("obstacles", "a hull follows its items, and so has no frame for obstacles to stay in".into()))
        }
        ContainerShape::Hull { vertices: Some(cap) } => {
            require((3..=1000).contains(cap), "vertices", || format!("vertices must be from 3 to 1000, not {cap}"))
        }
        _ => Ok(()),
    }
}

fn validate_obstacle(Obstacle { shape, pose }: &Obstacle, dimension: usize) -> Result<(), Flaw> {
    items::validate_shape(shape, dimension)?;
    require(pose.dimension() == dimension, "", || format!("its pose is not {dimension}D"))?;
    let (position, rotation) = pose.in_space();
    require(position.length() <= *SIZES.end(), "", || "its position is no number, or beyond 1e12".into())?;
    require(rotation.is_normalized(), "", || "its rotation is no number, or not of unit length".into())
}

pub(super) fn validate_objective(problem: &Problem) -> Result<(), Flaw> {
    let is_hull = matches!(problem.container.shape, ContainerShape::Hull { .. });
    let free = problem.container.sizes.iter().filter(|size| size.is_none()).count();
    let cause = match (problem.objective, problem.dimension()) {
        (objective, _) if objective.needs_stock() == problem.stock.is_empty() => match objective {
            Objective::Cost | Objective::Value => "the objectives cost and value need stock: sheets or chambers".into(),
            _ => "with stock, the objective is cost or value".into(),
        },
        (Objective::Size | Objective::Scale | Objective::Clearance, _) if is_hull => "the objective of a hull is area or perimeter".into(),
        (Objective::Area | Objective::Perimeter, 3) => "a 3D container has a volume, not an area or perimeter".into(),
        (Objective::Volume, 2) => "a 2D container has an area, not a volume".into(),
        (Objective::Scale, _) if free > 0 => "the objective scale needs every size of the container to be given".into(),
        (Objective::Scale, _) => return problem.max_scale.map_or(Ok(()), |most| size("max_scale", most)),
        (Objective::Clearance, _) if free > 0 => {
            "the objective clearance needs every size of the container to be given".into()
        }
        (Objective::Size | Objective::Area | Objective::Volume | Objective::Perimeter, _) if free == 0 && !is_hull => {
            "every size of the container is given, so the objective can only be scale or clearance; leave a size out to \
             minimise it"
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
