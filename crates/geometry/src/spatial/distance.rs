//! True distances between solids. A solid read from a mesh is measured by that mesh, not by its parts.

use std::borrow::Cow;

use glam::DVec3;

use super::separation::{apart, touching};
use super::{Convex, Motion, Polytope, Separation, Solid, separation};

impl Solid {
    /// The distance to `other` after `motion`, or `reach` if that is less. Where they overlap it is negative: at most
    /// the penetration depth, and about that of the worst spot.
    pub fn gap(&self, other: &Self, motion: &Motion, reach: f64) -> f64 {
        let mut least = reach;
        let mut in_contact: [Vec<usize>; 2] = Default::default();
        self.tree().pairs(other.tree(), motion, reach, |here, there| {
            let (found, touches) = self.cell_separation(here, (other, there), motion, least);
            if touches {
                in_contact[0].push(here);
                in_contact[1].push(there);
            }
            least = least.min(found.gap);
            least
        });
        let [here, there] = in_contact;
        let buried = [self.burial(other, there, motion), other.burial(self, here, &motion.inverse())];
        buried.into_iter().flatten().fold(least, |least, depth| least.min(-depth))
    }

    /// Whether a piece of one lies wholly inside the other's mesh, where no cells need be near.
    pub fn is_nested_with(&self, other: &Self, motion: &Motion) -> bool {
        self.burial(other, Vec::new(), motion).or_else(|| other.burial(self, Vec::new(), &motion.inverse())).is_some()
    }

    /// Also says whether the two cells touch.
    pub(super) fn cell_separation(
        &self,
        here: usize,
        (other, there): (&Self, usize),
        motion: &Motion,
        reach: f64,
    ) -> (Separation, bool) {
        let (own, theirs) = (self.cell_vertices(here), other.cell_vertices(there));
        if self.smooth().or(other.smooth()).is_some() {
            let found = self.rounded(&own).separation(&other.rounded(&theirs), motion, reach);
            return (found, found.gap <= 0.0);
        }
        match apart(&own, &theirs, motion, reach) {
            Some(found) => (found, false),
            None => (touching(&self.cell(here), &other.cell(there), motion), true),
        }
    }

    /// The distance to a point, or `reach` if that is less; negative inside.
    pub fn gap_to_point(&self, point: DVec3, reach: f64) -> f64 {
        if let Some(surface) = self.surface() {
            return surface.depth(point).map_or_else(|| surface.distance(point, reach), |depth| -depth);
        }
        if let Some(smooth) = self.smooth() {
            let probe = Convex { points: &[point], rounding: DVec3::ZERO };
            return self.rounded(&smooth.core()).separation(&probe, &Motion::IDENTITY, reach).gap.min(reach);
        }
        let probe = Polytope::point(point);
        let mut least = reach;
        self.tree().near(point, reach, |part| {
            least = least.min(separation(&self.parts()[part], &probe, &Motion::IDENTITY, least).gap);
            least
        });
        least
    }

    /// How deep `other` is buried in this mesh. Triangles that cross do not show every overlap: one solid may hold
    /// the other, or their faces may lie in the same planes.
    fn burial(&self, other: &Self, mut in_contact: Vec<usize>, motion: &Motion) -> Option<f64> {
        let surface = self.surface()?;
        in_contact.sort_unstable();
        in_contact.dedup();
        let on_triangles = other.mesh().into_iter().flat_map(|mesh| {
            in_contact.iter().map(|cell| mesh.corners(*cell)).flat_map(|[a, b, c]| [a, b, c, (a + b + c) / 3.0])
        });
        let probes = other.inner_points().iter().copied().chain(on_triangles);
        probes.filter_map(|probe| surface.depth(motion.apply(probe))).reduce(f64::max)
    }

    /// A triangle of the mesh, or else a part.
    pub(super) fn cell(&self, index: usize) -> Cow<'_, Polytope> {
        match self.mesh() {
            Some(mesh) => Cow::Owned(Polytope::triangle(mesh.corners(index))),
            None => Cow::Borrowed(&self.parts()[index]),
        }
    }

    /// Of a smooth solid, its core.
    pub(super) fn cell_vertices(&self, index: usize) -> Cow<'_, [DVec3]> {
        match (self.mesh(), self.smooth()) {
            (Some(mesh), _) => Cow::Owned(mesh.corners(index).to_vec()),
            (_, Some(smooth)) => Cow::Owned(smooth.core()),
            _ => Cow::Borrowed(&self.parts()[index].vertices),
        }
    }

    /// The cell that has these vertices.
    pub(super) fn rounded<'a>(&self, points: &'a [DVec3]) -> Convex<'a> {
        Convex { points, rounding: self.smooth().map_or(DVec3::ZERO, |smooth| smooth.half_axes) }
    }
}
