//! Convex parts that cover a closed mesh: a convex decomposition, exact for a simple mesh and approximate otherwise.
//!
//! Planes cut space into convex regions, and each region gives one part: the hull of what it holds of the solid. Every
//! scrap of the surface is in some region, so stopping early, or joining parts, adds material and never removes any.

mod exact;
mod join;
mod region;
mod rough;
mod witnesses;
mod wrap;

use glam::DVec3;

use self::region::Subject;
use super::surface::{Surface, tree_of};
use super::{Mesh, Polytope, Smooth, union};

/// A mesh of up to this many triangles and notches is split exactly, if that takes few enough parts.
const EXACT_TRIANGLES: usize = 4000;
const EXACT_NOTCHES: usize = 128;
/// The faces that the parts with many vertices may have, all together.
const FACE_BUDGET: usize = 480;
/// Whatever the budget, each of them gets between these numbers of faces.
const FEWEST_FACES: usize = 16;
const MOST_FACES: usize = 64;
/// A cover that exceeds the solid by less than this share of its volume differs only by rounding.
const VOLUME_ROUNDING: f64 = 1e-9;

#[derive(Debug)]
pub(super) struct Cover {
    /// The points whose convex hulls are the parts.
    pub points: Vec<Vec<DVec3>>,
    pub parts: Vec<Polytope>,
    pub added_volume: f64,
}

impl Cover {
    /// It adds nothing to a packing, since only rough work uses it.
    pub fn of_smooth(smooth: &Smooth) -> Self {
        let hull = Polytope::hull(&smooth.cover()).unwrap_or_else(|| Polytope::core(smooth.cover()));
        Self { points: vec![hull.vertices.clone()], parts: vec![hull], added_volume: 0.0 }
    }

    /// For a closed mesh that encloses this volume.
    pub fn of(mesh: &Mesh, volume: f64) -> Self {
        let with_hull = |points: Vec<DVec3>| Polytope::hull(&points).map(|hull| (points, hull));
        let mut found: Vec<_> = convex_parts(mesh, volume).into_iter().filter_map(with_hull).collect();
        if found.is_empty() {
            found.extend(with_hull(mesh.bounds().corners().to_vec()));
        }
        let (points, parts): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        let covered = union::volume(&parts);
        let added_volume = if covered > volume * (1.0 + VOLUME_ROUNDING) { covered - volume } else { 0.0 };
        Self { points, parts, added_volume }
    }
}

/// One convex part around all of these.
pub(super) fn hull_around(parts: &[Polytope]) -> Option<Polytope> {
    wrap::around(&parts.iter().flat_map(|part| part.vertices.iter().copied()).collect::<Vec<_>>(), MOST_FACES)
}

/// The vertices of each part.
fn convex_parts(mesh: &Mesh, volume: f64) -> Vec<Vec<DVec3>> {
    // Near the origin, planes keep their digits.
    let centre = mesh.bounds().centre();
    let vertices = mesh.vertices.iter().map(|vertex| *vertex - centre).collect();
    let mesh = Mesh { vertices, triangles: mesh.triangles.clone() };
    let tree = tree_of(&mesh);
    let subject = Subject::new(Surface { mesh: &mesh, tree: &tree });
    let is_simple = mesh.triangles.len() <= EXACT_TRIANGLES && subject.notches.len() <= EXACT_NOTCHES;
    let clouds = match is_simple.then(|| exact::divide(&subject)).flatten() {
        Some(regions) => regions.into_iter().map(|region| region.points).collect(),
        None => rough::divide(&subject, volume),
    };
    let faces = (FACE_BUDGET / clouds.len().max(1)).clamp(FEWEST_FACES, MOST_FACES);
    let mut parts: Vec<Polytope> = clouds.iter().filter_map(|points| wrap::around(points, faces)).collect();
    if is_simple {
        join::within_the_solid(&mut parts, &subject);
    }
    parts.iter().map(|part| part.vertices.iter().map(|vertex| *vertex + centre).collect()).collect()
}
