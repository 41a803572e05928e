//! Binary STL: the triangles of all copies, one after another.

use phipack_geometry::spatial::Mesh;
use phipack_model::{Layout, Problem};

use crate::sources::Sources;
use crate::write::resizing::resizing_statement;
use crate::write::solids::{item_triangles, placements};

/// Bytes of free text at the start of the file.
const HEADER: usize = 80;

/// All copies as one binary STL file. That format rounds to single precision.
pub fn scene_stl(problem: &Problem, layout: &Layout, sources: &Sources) -> Vec<u8> {
    let meshes: Vec<Mesh> = problem.items.iter().map(|item| item_triangles(&item.shape, usize::MAX)).collect();
    let count: usize = layout.placements.iter().map(|placement| meshes[placement.item].triangles.len()).sum();
    let warning = resizing_statement(problem, sources, Some(layout.scale));
    let header = warning.map_or_else(|| "phipack".to_owned(), |warning| format!("phipack: {warning}"));
    let mut bytes = header.into_bytes();
    bytes.resize(HEADER, b' ');
    bytes.extend((count as u32).to_le_bytes());
    for (item, motion) in placements(layout) {
        for corners in meshes[item].facets() {
            let [a, b, c] = corners.map(|corner| motion.apply(layout.scale * corner));
            let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
            bytes.extend(vectors.iter().flat_map(|vector| vector.as_vec3().to_array()).flat_map(f32::to_le_bytes));
            bytes.extend([0, 0]);
        }
    }
    bytes
}
