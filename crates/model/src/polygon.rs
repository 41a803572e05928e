//! The outline of a polygon container.

use phipack_geometry::DVec2;
use phipack_geometry::planar::{Motion, Outline, OutlineError, Ring};
use serde::{Deserialize, Serialize};

/// An outline that is tidied once, so that nothing meets a repeated point or the wrong winding.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Given", into = "Given")]
pub struct Polygon {
    given: Vec<DVec2>,
    ring: Ring,
}

#[derive(Serialize, Deserialize)]
struct Given {
    points: Vec<DVec2>,
}

impl Polygon {
    /// Takes points in either winding.
    pub fn new(points: Vec<DVec2>) -> Result<Self, OutlineError> {
        let ring = Outline::new(Ring::polygon(points.iter().copied()), Vec::new())?.outer;
        Ok(Self { given: points, ring })
    }

    /// The points as the user gave them. They are for writing back, never for measuring.
    pub fn given(&self) -> &[DVec2] {
        &self.given
    }

    /// The counter-clockwise boundary.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The corners of [`Self::ring`].
    pub fn corners(&self) -> Vec<DVec2> {
        self.ring.0.iter().map(|vertex| vertex.point).collect()
    }

    /// The largest distance from the first corner to another: from half the diameter to all of it.
    pub fn span(&self) -> f64 {
        self.ring.0.iter().map(|vertex| vertex.point.distance(self.ring.0[0].point)).fold(0.0, f64::max)
    }

    /// Scaled about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        let given = self.given.iter().map(|point| *point * factor).collect();
        Self { given, ring: self.ring.moved(&Motion::new(DVec2::ZERO, 0.0, factor)) }
    }
}

impl TryFrom<Given> for Polygon {
    type Error = OutlineError;

    fn try_from(given: Given) -> Result<Self, OutlineError> {
        Self::new(given.points)
    }
}

impl From<Polygon> for Given {
    fn from(polygon: Polygon) -> Self {
        Self { points: polygon.given }
    }
}
