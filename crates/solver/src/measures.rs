//! Facts about a problem that several parts of the solver go by.

use phipack_geometry::{DVec3, Shape};
use phipack_model::{ContainerShape, Item, Problem};

/// About the content of one copy at `scale`, with its share of the clearance.
pub fn padded_content(item: &Item, scale: f64, clearance: f64) -> f64 {
    let dimension = item.shape.dimension() as f64;
    (scale * item.shape.content().powf(1.0 / dimension) + clearance).powf(dimension)
}

/// Whether the shape is flat, and turning it changes nothing.
pub fn is_disc(shape: &Shape) -> bool {
    matches!(shape, Shape::Circle { .. }) || matches!(shape, Shape::Ellipse { a, b } if a == b)
}

/// The widest of the least distances between items.
pub fn widest_gap(problem: &Problem) -> f64 {
    problem.distances.iter().filter_map(|rule| rule.min).fold(problem.clearance, f64::max)
}

/// The extent of a container with these sizes, and the index of the size behind each axis.
pub fn extent_of(shape: &ContainerShape, sizes: &[f64]) -> (DVec3, [usize; 3]) {
    let (factors, indices) = match shape {
        ContainerShape::Rectangle => ([0.5, 0.5, 0.0], [0, 1, 0]),
        ContainerShape::Square => ([0.5, 0.5, 0.0], [0; 3]),
        ContainerShape::Circle | ContainerShape::Polygon(_) => ([1.0, 1.0, 0.0], [0; 3]),
        ContainerShape::Hull { .. } => return (DVec3::new(1.0, 1.0, 0.0), [0; 3]),
        ContainerShape::Box => ([0.5; 3], [0, 1, 2]),
        ContainerShape::Cube => ([0.5; 3], [0; 3]),
        ContainerShape::Sphere => ([1.0; 3], [0; 3]),
        ContainerShape::Cylinder => ([1.0, 1.0, 0.5], [0, 0, 1]),
    };
    (DVec3::from(factors) * DVec3::from(indices.map(|index| sizes[index])), indices)
}
