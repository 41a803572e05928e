//! Facts about a problem that several parts of the solver go by.

use phipack_geometry::{DVec3, Shape};
use phipack_model::{Item, Problem};

/// The work of a short start for each copy: of a circle, ellipse or sphere, and of a solid.
const ROUND_WORK: u64 = 1000;
const SOLID_WORK: u64 = 30_000;
/// That of an outline goes by its vertices, within limits.
const VERTEX_WORK: u64 = 600;
const LEAST_OUTLINE_WORK: u64 = 5000;
const MOST_OUTLINE_WORK: u64 = 15_000;

/// What one copy of this shape adds to the work of a short start.
pub fn work_a_copy(shape: &Shape) -> u64 {
    match shape {
        Shape::Solid(_) => SOLID_WORK,
        Shape::Outline(outline) => {
            let vertices: u64 = outline.rings().map(|ring| ring.0.len() as u64).sum();
            (VERTEX_WORK * vertices).clamp(LEAST_OUTLINE_WORK, MOST_OUTLINE_WORK)
        }
        Shape::Circle { .. } | Shape::Ellipse { .. } | Shape::Sphere { .. } => ROUND_WORK,
    }
}

/// About the content of one copy at `scale`, with its share of the clearance.
pub fn padded_content(item: &Item, scale: f64, clearance: f64) -> f64 {
    let dimension = item.shape.dimension() as f64;
    (scale * item.shape.content().powf(1.0 / dimension) + clearance).powf(dimension)
}

/// Whether copies can pierce or link each other, as solids that are not convex can. It takes long to part those.
pub fn can_tangle(problem: &Problem) -> bool {
    problem.items.iter().any(|item| matches!(&item.shape, Shape::Solid(solid) if solid.parts().len() > 1))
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
