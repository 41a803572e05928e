//! An item's exact shape in the plane.

use phipack_geometry::Shape;
use phipack_geometry::planar::Decomposition;

use crate::measures::is_disc;

pub struct PlanarShape {
    pub exact: Decomposition,
    /// The radius about its origin of a circle that holds it.
    pub radius: f64,
    pub is_disc: bool,
}

impl PlanarShape {
    /// `None` unless the shape is flat.
    pub fn new(shape: &Shape) -> Option<Self> {
        let exact = shape.decomposition()?;
        let circles = exact.tips.iter().map(|tip| tip.feature.bounding_circle());
        let radius = circles.map(|(centre, radius)| centre.length() + radius).fold(0.0, f64::max);
        Some(Self { exact, radius, is_disc: is_disc(shape) })
    }
}
