//! Which triangle continues which, also where more than two meet at an edge.

use std::f64::consts::TAU;

use glam::DVec3;

use super::sets::Sets;
use super::side::{Side, balance, sorted_sides};
use crate::SortByNumber;
use crate::spatial::Mesh;

/// Each triangle is turned into its solid by this angle, so that there is air between faces that lie on each other.
const PARTING_ANGLE: f64 = 1e-4;

/// The triangles of each shell. None goes on across an edge that is out of balance.
pub(in crate::spatial) fn shells(mesh: &Mesh) -> Vec<Vec<usize>> {
    pair_up(mesh).1.into_groups()
}

/// The two sides that continue each other, for all edges in balance.
pub(super) fn pairs(mesh: &Mesh) -> Vec<[Side; 2]> {
    pair_up(mesh).0
}

fn pair_up(mesh: &Mesh) -> (Vec<[Side; 2]>, Sets) {
    let sides = sorted_sides(mesh);
    let mut sets = Sets::new(mesh.triangles.len());
    let mut pairs = Vec::with_capacity(sides.len() / 2);
    let mut crowded = Vec::new();
    for uses in sides.chunk_by(|a, b| a.edge == b.edge).filter(|uses| balance(uses) == 0) {
        if let [first, second] = *uses {
            sets.join(first.triangle, second.triangle);
            pairs.push([first, second]);
        } else {
            crowded.push(uses);
        }
    }
    for uses in crowded {
        // Sides that already hang together come first, or two shells that overlap at this edge would become one.
        let mut around: Vec<(usize, f64, Side)> =
            uses.iter().map(|side| (sets.root(side.triangle), angle(mesh, side), *side)).collect();
        around.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut found = Vec::new();
        let mut rest = Vec::new();
        for related in around.chunk_by(|a, b| a.0 == b.0) {
            rest.extend(match_wedges(related.iter().map(|entry| entry.2), &mut found));
        }
        rest.sort_by_number(|side| angle(mesh, side));
        match_wedges(rest.into_iter(), &mut found);
        found.iter().for_each(|[first, second]| sets.join(first.triangle, second.triangle));
        pairs.extend(found);
    }
    (pairs, sets)
}

/// The triangle's angle about its edge. As that grows, a falling side leads into the solid and a rising one out of it.
fn angle(mesh: &Mesh, side: &Side) -> f64 {
    let [from, to] = side.edge.map(|end| mesh.vertices[end as usize]);
    let (first, second) = (to - from).normalize_or(DVec3::Z).any_orthonormal_pair();
    let second = second * first.cross(second).dot(to - from).signum();
    let spoke: DVec3 = mesh.corners(side.triangle).iter().map(|corner| *corner - from).sum();
    let parting = if side.rising { -PARTING_ANGLE } else { PARTING_ANGLE };
    (spoke.dot(second).atan2(spoke.dot(first)) + parting).rem_euclid(TAU)
}

/// Matches sides, in the order of their angles, like brackets written round a circle. Returns those that are left.
fn match_wedges(around: impl Iterator<Item = Side>, pairs: &mut Vec<[Side; 2]>) -> Vec<Side> {
    let mut entries = Vec::new();
    let mut early_exits = Vec::new();
    for side in around {
        if !side.rising {
            entries.push(side);
        } else if let Some(entry) = entries.pop() {
            pairs.push([entry, side]);
        } else {
            early_exits.push(side);
        }
    }
    early_exits.retain(|exit| entries.pop().map(|entry| pairs.push([entry, *exit])).is_none());
    [entries, early_exits].concat()
}
