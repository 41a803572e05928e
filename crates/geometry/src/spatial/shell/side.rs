//! Which triangles meet at each edge.

use crate::spatial::Mesh;
use crate::spatial::hull::sides;

/// A triangle's use of an edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::spatial) struct Side {
    /// The lesser index first.
    pub edge: [u32; 2],
    pub triangle: usize,
    /// Whether the triangle runs from the lesser index to the greater.
    pub rising: bool,
}

/// Every side of every triangle, those on one edge together.
pub(in crate::spatial) fn sorted_sides(mesh: &Mesh) -> Vec<Side> {
    let of_triangle = |(triangle, corners): (usize, &[u32; 3])| {
        sides(*corners).map(|[from, to]| Side { edge: [from.min(to), from.max(to)], triangle, rising: from < to })
    };
    let mut all: Vec<Side> = mesh.triangles.iter().enumerate().flat_map(of_triangle).collect();
    all.sort_unstable();
    all
}

/// One side for each edge at which the triangles do not pair up.
pub(in crate::spatial) fn open_sides(mesh: &Mesh) -> Vec<Side> {
    sorted_sides(mesh)
        .chunk_by(|a, b| a.edge == b.edge)
        .filter(|uses| uses.len() % 2 == 1)
        .map(|uses| uses[0])
        .collect()
}

/// How many more of an edge's uses rise than fall. It is 0 at every edge of a closed mesh.
pub(in crate::spatial) fn balance(uses: &[Side]) -> i32 {
    uses.iter().map(|side| if side.rising { 1 } else { -1 }).sum()
}
