//! How far a valid packing may miss a rule.

use phipack_geometry::Shape;

use crate::Problem;

/// How far a valid packing may miss a rule, as a share of the container's largest extent. The problem's own
/// lengths bound it too.
pub const TOLERANCE: f64 = 1e-9;
/// A container counts as no longer than this many rows of all the copies.
const MOST_ROWS: f64 = 10.0;
/// The tolerance is never more than this share of the thinnest item.
const MOST_OF_THINNEST: f64 = 1e-4;

/// The problem's own lengths. They bound the tolerance, so that a layout cannot widen it by claiming a vast container.
pub(crate) struct Lengths {
    /// Of all copies in one row, with their clearances.
    row: f64,
    thinnest: f64,
}

impl Lengths {
    pub fn new(problem: &Problem, scale: f64) -> Self {
        let gap = problem.widest_gap();
        let mut lengths = Self { row: 0.0, thinnest: f64::INFINITY };
        for item in &problem.items {
            let diameter = diameter(&item.shape);
            let thickness = item.shape.content() / diameter.powi(item.shape.dimension() as i32 - 1);
            lengths.row += item.count as f64 * (scale * diameter + gap) + 2.0 * item.wall;
            lengths.thinnest = lengths.thinnest.min(scale * thickness);
        }
        lengths
    }

    /// The tolerance in a container of this largest extent.
    pub fn tolerance(&self, extent: f64) -> f64 {
        (TOLERANCE * extent.min(MOST_ROWS * self.row)).min(MOST_OF_THINNEST * self.thinnest)
    }

    /// Beyond this distance from the origin, rounding could hide an overlap.
    pub fn furthest_measurable(&self) -> f64 {
        MOST_OF_THINNEST * self.thinnest / f64::EPSILON
    }
}

/// At least the largest distance between two points of the shape, and less than twice that.
fn diameter(shape: &Shape) -> f64 {
    match shape {
        Shape::Circle { radius } | Shape::Sphere { radius } => 2.0 * radius,
        Shape::Ellipse { a, b } => 2.0 * a.max(*b),
        Shape::Outline(outline) => {
            let (low, high) = outline.outer.bounds();
            low.distance(high)
        }
        Shape::Solid(solid) => solid.bounds().size().length(),
    }
}
