//! The words that problem and solution files have for the model's choices.

use std::mem::discriminant;

use phipack_model::{ContainerShape, Objective, Polygon, Rotation};

/// The value of the key `format`.
pub(crate) const FORMAT: usize = 1;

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

pub(crate) const OBJECTIVES: [(&str, Objective); 5] = [
    ("size", Objective::Size),
    ("area", Objective::Area),
    ("volume", Objective::Volume),
    ("perimeter", Objective::Perimeter),
    ("scale", Objective::Scale),
];

pub(crate) fn objective_name(objective: Objective) -> &'static str {
    OBJECTIVES.iter().find(|entry| entry.1 == objective).map_or("", |entry| entry.0)
}
