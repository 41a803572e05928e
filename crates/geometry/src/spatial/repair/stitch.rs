//! Closes seams that are open only in the numbering of the vertices.

use std::collections::BTreeMap;

use glam::DVec3;

use crate::SortByNumber;
use crate::spatial::shell::open_sides;
use crate::spatial::tree::Tree;
use crate::spatial::{Bounds, Mesh};

/// The vertices on open edges.
struct Rim {
    vertices: Vec<u32>,
    tree: Tree,
}

impl Rim {
    fn of(mesh: &Mesh) -> Option<Self> {
        let mut vertices: Vec<u32> = open_sides(mesh).iter().flat_map(|side| side.edge).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let boxes = vertices.iter().map(|vertex| Bounds::around([mesh.vertices[*vertex as usize]]));
        let tree = (!vertices.is_empty()).then(|| Tree::new(boxes))?;
        Some(Self { vertices, tree })
    }

    fn near(&self, point: DVec3, reach: f64) -> Vec<u32> {
        self.tree.within(&Bounds::around([point]), reach).into_iter().map(|index| self.vertices[index]).collect()
    }
}

/// Moves vertices of open edges that are within `tolerance` onto one of them.
pub(super) fn weld(mesh: &mut Mesh, tolerance: f64) {
    let Some(rim) = Rim::of(mesh) else { return };
    for &vertex in &rim.vertices {
        let first = rim.near(mesh.vertices[vertex as usize], tolerance).into_iter().min().unwrap_or(vertex);
        mesh.vertices[vertex as usize] = mesh.vertices[first as usize];
    }
}

/// Closes T-junctions: splits each triangle that has vertices of others along an open edge.
pub(super) fn split_junctions(mesh: &mut Mesh, tolerance: f64) {
    let Some(rim) = Rim::of(mesh) else { return };
    // The pieces of each triangle that has been split.
    let mut pieces: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for side in open_sides(mesh) {
        let [start, end] = side.edge.map(|vertex| mesh.vertices[vertex as usize]);
        let share =
            |vertex: u32| (mesh.vertices[vertex as usize] - start).dot(end - start) / start.distance_squared(end);
        let mut between = rim.near(start.midpoint(end), start.distance(end) / 2.0);
        between.retain(|&vertex| {
            let off = start.lerp(end, share(vertex)).distance(mesh.vertices[vertex as usize]);
            !side.edge.contains(&vertex) && share(vertex) > 0.0 && share(vertex) < 1.0 && off <= tolerance
        });
        between.sort_by_number(|vertex| share(*vertex));
        let family = pieces.entry(side.triangle).or_insert_with(|| vec![side.triangle]);
        let has_edge = |piece: &usize| side.edge.iter().all(|end| mesh.triangles[*piece].contains(end));
        let Some(piece) = family.iter().copied().find(has_edge) else { continue };
        let mut from = side.edge[0];
        for vertex in between {
            let whole = mesh.triangles[piece];
            if !whole.contains(&vertex) {
                let replace = |old: u32| whole.map(|corner| if corner == old { vertex } else { corner });
                family.push(mesh.triangles.len());
                mesh.triangles.push(replace(side.edge[1]));
                mesh.triangles[piece] = replace(from);
                from = vertex;
            }
        }
    }
}
