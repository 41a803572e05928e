//! The words that problem and solution files have for the model's choices.

use std::mem::discriminant;

use phipack_geometry::Shape;
use phipack_model::{ContainerShape, Objective, Polygon, Problem, Rotation};

/// The highest value of the key `format`.
pub(crate) const NEWEST_FORMAT: usize = 2;

/// The oldest format of files that can hold the problem and its solutions.
pub fn format_of(problem: &Problem) -> usize {
    let is_irregular = match &problem.container.shape {
        ContainerShape::Polygon(polygon) => !polygon.is_convex_polygon() || !polygon.outline().holes.is_empty(),
        _ => false,
    };
    let is_new = is_irregular
        || !problem.stock.is_empty()
        || !problem.container.obstacles.is_empty()
        || problem.objective == Objective::Clearance
        || problem.separable
        || problem
            .items
            .iter()
            .any(|item| item.mirror || matches!(&item.shape, Shape::Solid(solid) if solid.smooth().is_some()));
    if is_new { NEWEST_FORMAT } else { 1 }
}

pub(crate) fn containers() -> [(&'static str, ContainerShape); 9] {
    [
        ("rectangle", ContainerShape::Rectangle),
        ("square", ContainerShape::Square),
        ("circle", ContainerShape::Circle),
        ("polygon", ContainerShape::Polygon(Polygon::default())),
        ("hull", ContainerShape::Hull { vertices: None }),
        ("box", ContainerShape::Box),
        ("cube", ContainerShape::Cube),
        ("sphere", ContainerShape::Sphere),
        ("cylinder", ContainerShape::Cylinder),
    ]
}

pub(crate) fn container_name(shape: &ContainerShape) -> &'static str {
    containers().iter().find(|entry| discriminant(&entry.1) == discriminant(shape)).map_or("", |entry| entry.0)
}

pub(crate) const ROTATIONS: [(&str, Rotation); 4] =
    [("free", Rotation::Free), ("none", Rotation::None), ("axes", Rotation::Axes), ("upright", Rotation::Upright)];

pub(crate) const OBJECTIVES: [(&str, Objective); 8] = [
    ("size", Objective::Size),
    ("area", Objective::Area),
    ("volume", Objective::Volume),
    ("perimeter", Objective::Perimeter),
    ("scale", Objective::Scale),
    ("clearance", Objective::Clearance),
    ("cost", Objective::Cost),
    ("value", Objective::Value),
];

pub(crate) fn objective_name(objective: Objective) -> &'static str {
    OBJECTIVES.iter().find(|entry| entry.1 == objective).map_or("", |entry| entry.0)
}
