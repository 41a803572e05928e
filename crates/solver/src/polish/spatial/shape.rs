//! An item's exact shape in space.

use std::borrow::Cow;

use phipack_geometry::spatial::{Convex, Polytope, Smooth, around_disc};
use phipack_geometry::{DVec2, DVec3, Shape};

/// A cylinder lies nearly flat against a plane if the sine between its axis and the normal is less than this.
const NEARLY_FLAT: f64 = 0.15;
const RIM_CORNERS: usize = 12;

/// An ellipsoid of the half axes `rounding` around each point of the parts. A sphere is one point, rounded.
pub struct SpatialShape {
    pub parts: Vec<Part>,
    pub rounding: DVec3,
    /// The vertices of the parts' convex hull.
    pub hull: Vec<DVec3>,
    /// The radius about its origin of a ball that holds it.
    pub radius: f64,
    /// Of a shape that has a rounding.
    pub smooth: Option<Smooth>,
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
            points.iter().map(|point| point.distance(from)).fold(0.0, f64::max) + rounding.max_element()
        };
        let vertices: Vec<DVec3> = polytopes.iter().flat_map(|part| part.vertices.iter().copied()).collect();
        let hull = Polytope::hull(&vertices).map_or(vertices, |hull| hull.vertices);
        let parts = polytopes.iter().map(|polytope| {
            let centre = polytope.bounds().centre();
            Part { polytope: polytope.clone(), centre, radius: farthest(&polytope.vertices, centre) }
        });
        let smooth = shape.solid()?.smooth().copied();
        Some(Self { parts: parts.collect(), rounding, radius: farthest(&hull, DVec3::ZERO), hull, smooth })
    }

    pub fn rounded<'a>(&self, points: &'a [DVec3]) -> Convex<'a> {
        Convex { points, rounding: self.rounding }
    }

    /// That of its rounding, if that is a ball or nothing.
    pub fn rounding_radius(&self) -> Option<f64> {
        (self.rounding == DVec3::splat(self.rounding.x)).then_some(self.rounding.x)
    }

    pub fn is_sphere(&self) -> bool {
        self.hull.len() == 1 && self.rounding_radius().is_some()
    }

    /// A cylinder's support function has no slope along its axis. So one that lies nearly flat against a plane with this
    /// normal gets the corners of a prism around it, which reaches just as far along the normal.
    pub fn prism(&self, normal: DVec3) -> Option<Vec<DVec3>> {
        let is_flat = self.smooth.is_some() && self.rounding.z == 0.0 && normal.truncate().length() < NEARLY_FLAT;
        let rim = around_disc(RIM_CORNERS, normal.truncate().normalize_or(DVec2::X));
        let corners = rim.flat_map(|corner| self.hull.iter().map(move |end| *end + corner * self.rounding));
        is_flat.then(|| corners.collect())
    }
}
