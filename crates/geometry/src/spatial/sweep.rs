//! Whether a solid can slide past another.

use glam::DVec3;

use super::separation::{apart, touching};
use super::{Convex, Motion, Polytope, Solid};

/// A triangle whose normal has a smaller cosine with the path sweeps no volume.
const GRAZING: f64 = 1e-12;

impl Solid {
    /// `None` if this solid can move along `path` without entering `other`, after `motion`, by more than `tolerance`.
    /// Otherwise the normal that now parts two cells which would meet. The two solids must not overlap as they lie.
    pub fn obstruction(&self, path: DVec3, other: &Self, motion: &Motion, tolerance: f64) -> Option<DVec3> {
        let direction = path.normalize();
        // What a mesh sweeps is swept by the triangles that lead.
        let leads = |cell: usize| {
            let normal = self.mesh().map(|mesh| mesh.corners(cell)).map(|[a, b, c]| (b - a).cross(c - a));
            normal.is_none_or(|normal| normal.dot(direction) > GRAZING * normal.length())
        };
        let meets = |here: usize, there: usize| {
            let (own, theirs) = (self.cell_vertices(here), other.cell_vertices(there));
            if self.smooth().or(other.smooth()).is_some() {
                let [own, theirs] = [self.rounded(&own), other.rounded(&theirs)];
                return own.passing_gap(path, &theirs, motion, -tolerance) < -tolerance;
            }
            let swept = swept(&own, path);
            let enters = |swept: Polytope| touching(&swept, &other.cell(there), motion).gap < -tolerance;
            apart(&swept, &theirs, motion, 0.0).is_none() && Polytope::hull(&swept).is_some_and(enters)
        };
        let [here, there] = self
            .tree()
            .find_ahead(direction, other.tree(), motion, tolerance, |here, there| leads(here) && meets(here, there))?;
        Some(self.cell_separation(here, (other, there), motion, f64::INFINITY).0.normal)
    }
}

impl Convex<'_> {
    /// The least gap to `other` on the way along `path`, or some value above `reach`.
    fn passing_gap(&self, path: DVec3, other: &Convex, motion: &Motion, reach: f64) -> f64 {
        // A path that ends just past the other keeps the two centres near, and so the first guess good.
        let direction = path.normalize();
        let far_end = motion.apply(other.farthest(motion.unturn(direction))).dot(direction);
        let length = (far_end + self.support(-direction)).clamp(0.0, path.length());
        Convex { points: &swept(self.points, length * direction), ..*self }.separation(other, motion, reach).gap
    }
}

fn swept(points: &[DVec3], path: DVec3) -> Vec<DVec3> {
    points.iter().flat_map(|point| [*point, *point + path]).collect()
}
