//! The outline of a polygon container.

use phipack_geometry::DVec2;
use phipack_geometry::planar::{Motion, Outline, OutlineError, Ring, Vertex};
use serde::{Deserialize, Serialize};

use crate::TOLERANCE;
use crate::convex::is_convex;

/// An outline that is tidied once, so that nothing meets a repeated point or the wrong winding.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Given", into = "Given")]
pub struct Polygon {
    given: Outline,
    outline: Outline,
}

#[derive(Serialize, Deserialize)]
struct Given {
    points: Vec<DVec2>,
    #[serde(default)]
    bulges: Vec<f64>,
    #[serde(default)]
    holes: Vec<Ring>,
}

impl Polygon {
    /// Takes points in either winding.
    pub fn new(points: Vec<DVec2>) -> Result<Self, OutlineError> {
        Self::from_rings(Ring::polygon(points), Vec::new())
    }

    /// Takes rings in either winding.
    pub fn from_rings(outer: Ring, holes: Vec<Ring>) -> Result<Self, OutlineError> {
        let unsigned = |vertex: &Vertex| Vertex { bulge: vertex.bulge + 0.0, ..*vertex };
        let without_signed_zeros = |ring: &Ring| Ring(ring.0.iter().map(unsigned).collect());
        let outline = Outline::new(without_signed_zeros(&outer), holes.iter().map(without_signed_zeros).collect())?;
        Ok(Self { given: Outline { outer, holes }, outline })
    }

    /// The rings as the user gave them. They are for writing back, never for measuring. A bulge of -0 is one that
    /// was written out as 0.
    pub fn given(&self) -> &Outline {
        &self.given
    }

    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// Whether the outer boundary is convex, and has no arcs.
    pub fn is_convex_polygon(&self) -> bool {
        self.ring().0.iter().all(|vertex| vertex.bulge == 0.0) && is_convex(self.ring(), |extent| TOLERANCE * extent)
    }

    /// The counter-clockwise outer boundary.
    pub fn ring(&self) -> &Ring {
        &self.outline.outer
    }

    /// The corners of [`Self::ring`].
    pub fn corners(&self) -> Vec<DVec2> {
        self.ring().0.iter().map(|vertex| vertex.point).collect()
    }

    /// The largest distance from the first corner to another: from half the diameter to all of it.
    pub fn span(&self) -> f64 {
        self.ring().0.iter().map(|vertex| vertex.point.distance(self.ring().0[0].point)).fold(0.0, f64::max)
    }

    /// Scaled about the origin.
    pub fn scaled(&self, factor: f64) -> Self {
        let motion = Motion::new(DVec2::ZERO, 0.0, factor);
        Self { given: self.given.moved(&motion), outline: self.outline.moved(&motion) }
    }
}

impl TryFrom<Given> for Polygon {
    type Error = OutlineError;

    fn try_from(Given { points, bulges, holes }: Given) -> Result<Self, OutlineError> {
        let vertices = points.into_iter().zip(bulges.into_iter().chain(std::iter::repeat(0.0)));
        Self::from_rings(Ring(vertices.map(|(point, bulge)| Vertex { point, bulge }).collect()), holes)
    }
}

impl From<Polygon> for Given {
    fn from(polygon: Polygon) -> Self {
        let Outline { outer, holes } = polygon.given;
        let (points, bulges) = outer.0.iter().map(|vertex| (vertex.point, vertex.bulge)).unzip();
        Self { points, bulges, holes }
    }
}
