//! An item's exact shape in space.

use std::borrow::Cow;

use phipack_geometry::spatial::Polytope;
use phipack_geometry::{DVec3, Shape};

/// The points within `rounding` of the parts. A sphere is one point, rounded.
pub struct SpatialShape {
    pub parts: Vec<Part>,
    pub rounding: f64,
    /// The vertices of the parts' convex hull.
    pub hull: Vec<DVec3>,
    /// The radius about its origin of a ball that holds it.
    pub radius: f64,
}

/// A convex part, and a ball that covers it.
pub struct Part {
    pub polytope: Polytope,
    pub centre: DVec3,
    pub radius: f64,
}

impl Part {
    /// Its polytope, with every length times `factor`.
    pub fn scaled(&self, factor: f64) -> Cow<'_, Polytope> {
        if factor == 1.0 {
            return Cow::Borrowed(&self.polytope);
        }
        let mut polytope = self.polytope.clone();
        polytope.vertices.iter_mut().for_each(|vertex| *vertex *= factor);
        polytope.faces.iter_mut().for_each(|face| face.plane.offset *= factor);
        Cow::Owned(polytope)
    }
}

impl SpatialShape {
    /// `None` unless the shape is a solid or a sphere.
    pub fn new(shape: &Shape) -> Option<Self> {
        let (polytopes, rounding) = shape.convex_parts()?;
        let farthest = |points: &[DVec3], from: DVec3| {
            points.iter().map(|point| point.distance(from)).fold(0.0, f64::max) + rounding
        };
        let vertices: Vec<DVec3> = polytopes.iter().flat_map(|part| part.vertices.iter().copied()).collect();
        let hull = Polytope::hull(&vertices).map_or(vertices, |hull| hull.vertices);
        let parts = polytopes.iter().map(|polytope| {
            let centre = polytope.bounds().centre();
            Part { polytope: polytope.clone(), centre, radius: farthest(&polytope.vertices, centre) }
        });
        Some(Self { parts: parts.collect(), rounding, radius: farthest(&hull, DVec3::ZERO), hull })
    }
}
