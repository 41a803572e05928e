//! Facts about a problem that several parts of the solver go by.

use phipack_geometry::{DVec3, Shape};
use phipack_model::Item;

/// About the content of one copy at `scale`, with its share of the clearance.
pub fn padded_content(item: &Item, scale: f64, clearance: f64) -> f64 {
    let dimension = item.shape.dimension() as f64;
    (scale * item.shape.content().powf(1.0 / dimension) + clearance).powf(dimension)
}

/// Whether the shape is flat, and turning it changes nothing.
pub fn is_disc(shape: &Shape) -> bool {
    matches!(shape, Shape::Circle { .. }) || matches!(shape, Shape::Ellipse { a, b } if a == b)
}

/// The middle of the shape's bounding box.
pub fn middle_of(shape: &Shape) -> DVec3 {
    match shape {
        Shape::Circle { .. } | Shape::Ellipse { .. } | Shape::Sphere { .. } => DVec3::ZERO,
        Shape::Outline(outline) => {
            let (low, high) = outline.outer.bounds();
            low.midpoint(high).extend(0.0)
        }
        Shape::Solid(solid) => solid.bounds().low.midpoint(solid.bounds().high),
    }
}
