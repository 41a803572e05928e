//! A polytope of few faces around many points.

use glam::{DMat3, DVec3};

use crate::spatial::{Bounds, Plane, Polytope};

/// A hull of up to this many vertices is kept as it is.
pub(super) const EXACT_VERTICES: usize = 48;
/// The planes to cut with are taken from a hull of this many vertices.
const GUIDE_VERTICES: usize = 3 * EXACT_VERTICES;
/// A cut's depth is weighted by its face's area to this power, so that large faces go first.
const AREA_WEIGHT: f64 = 0.25;

/// The hull of the points if it is simple, and otherwise a polytope of at most `faces` faces that holds them.
pub(super) fn around(points: &[DVec3], faces: usize) -> Option<Polytope> {
    let inner = Polytope::inner_hull(points, GUIDE_VERTICES)?;
    if inner.vertices.len() <= EXACT_VERTICES {
        return Some(inner);
    }
    let touching = |normal: DVec3| Plane {
        normal,
        offset: points.iter().map(|point| point.dot(normal)).fold(f64::NEG_INFINITY, f64::max),
    };
    let planes: Vec<(Plane, f64)> = inner.polygons().map(|face| (touching(face.normal), face.area())).collect();

    // Start from a box on the largest face, and cut off what stands out most.
    let (base, _) = planes.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (along, across) = base.normal.any_orthonormal_pair();
    let frame = DMat3::from_cols(along, across, base.normal);
    let bounds = Bounds::around(points.iter().map(|point| frame.transpose() * *point));
    let mut outer = Polytope::hull(&bounds.corners().map(|corner| frame * corner))?;
    for _ in 0..2 * faces {
        let gain = |(plane, area): &(Plane, f64)| (outer.support(plane.normal) - plane.offset) * area.powf(AREA_WEIGHT);
        let best = planes.iter().map(|candidate| (gain(candidate), candidate.0)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        match outer.behind(&best.1) {
            Some(smaller) if outer.faces.len() < faces => outer = smaller,
            _ => break,
        }
    }
    Some(outer)
}
