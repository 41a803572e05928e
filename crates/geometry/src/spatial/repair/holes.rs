//! Lids for the holes of a mesh, and whether they are small enough to leave no doubt.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use glam::DVec3;

use super::triangulate;
use crate::spatial::shell::{balance, sorted_sides};
use crate::spatial::surface::{Surface, tree_of};
use crate::spatial::{Mesh, SolidError};

/// The lids that show from outside may have this share of the area that the file gives.
const MOST_EXPOSED: f64 = 0.1;
/// A lid is buried where there is material this share of the diagonal in front of it.
const PROBE_DISTANCE: f64 = 1e-4;
/// Ear clipping is too slow for a rim of more corners. A fan encloses the same volume, though it may fold over.
const MOST_CLIPPED: usize = 1000;

pub(super) struct Lid {
    pub triangles: Range<usize>,
    /// Vertices, in a ring.
    rim: Vec<usize>,
}

/// Adds triangles after the mesh's own, until every edge is in balance.
pub(super) fn fill(mesh: &mut Mesh) -> Vec<Lid> {
    let found = rims(mesh);
    let lid = |rim: Vec<usize>| {
        let start = mesh.triangles.len();
        if rim.len() <= MOST_CLIPPED {
            triangulate::face(&mesh.vertices, &rim, &mut mesh.triangles);
        } else {
            mesh.triangles.extend(rim[1..].windows(2).map(|edge| [rim[0], edge[0], edge[1]].map(|at| at as u32)));
        }
        Lid { triangles: start..mesh.triangles.len(), rim }
    };
    found.into_iter().map(lid).collect()
}

/// Rings that run against the open edges, none through a vertex twice.
fn rims(mesh: &Mesh) -> Vec<Vec<usize>> {
    let mut onward: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for uses in sorted_sides(mesh).chunk_by(|a, b| a.edge == b.edge) {
        let [low, high] = uses[0].edge.map(|end| end as usize);
        let surplus = balance(uses);
        let (from, to) = if surplus > 0 { (high, low) } else { (low, high) };
        (0..surplus.abs()).for_each(|_| onward.entry(from).or_default().push(to));
    }
    let mut rims = Vec::new();
    for start in onward.keys().copied().collect::<Vec<_>>() {
        let mut path = vec![start];
        let mut places = HashMap::from([(start, 0)]);
        // As many edges leave a vertex as reach it, so a walk can end only where it began.
        while let Some(next) = onward.get_mut(&path[path.len() - 1]).and_then(Vec::pop) {
            let place = *places.entry(next).or_insert(path.len());
            if place == path.len() {
                path.push(next);
            } else {
                rims.push(path[place..].to_vec());
                path.drain(place + 1..).for_each(|vertex| _ = places.remove(&vertex));
            }
        }
    }
    rims
}

/// For each lid of a mesh that looks outwards, whether it is buried in another shell. The mesh is refused if the
/// others are too large. One lost triangle does not count, since there is only one way to put it back.
pub(super) fn judge(mesh: &Mesh, lids: &[Lid], first_lid: usize) -> Result<Vec<bool>, SolidError> {
    let tree = tree_of(mesh);
    let surface = Surface { mesh, tree: &tree };
    let distance = PROBE_DISTANCE * tree.bounds().size().length();
    let exposed_area = |triangle: usize| {
        let [a, b, c] = mesh.corners(triangle);
        let centre = (a + b + c) / 3.0;
        let step = distance * (b - a).cross(c - a).normalize_or_zero();
        let is_exposed = |corner: &DVec3| !surface.contains(corner.midpoint(centre) + step);
        mesh.area(triangle) * [a, b, c].into_iter().filter(is_exposed).count() as f64 / 3.0
    };
    let mut allowed = MOST_EXPOSED * (0..first_lid).map(|triangle| mesh.area(triangle)).sum::<f64>();
    let exposed: Vec<f64> = lids.iter().map(|lid| lid.triangles.clone().map(exposed_area).sum()).collect();
    let rated = || exposed.iter().copied().zip(lids);
    allowed += rated().filter(|(_, lid)| lid.rim.len() == 3).map(|(area, _)| area).fold(0.0, f64::max);
    match rated().max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, largest)) if exposed.iter().sum::<f64>() > allowed => {
            let [from, to] = [0, 1].map(|corner| mesh.vertices[largest.rim[corner]]);
            Err(SolidError::Open { edges: lids.iter().map(|lid| lid.rim.len()).sum(), from, to })
        }
        _ => Ok(rated().map(|(area, lid)| area == 0.0 && mesh.area(lid.triangles.start) > 0.0).collect()),
    }
}
