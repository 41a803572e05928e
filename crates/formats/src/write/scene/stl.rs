//! Binary STL: the triangles of all copies, one after another.

use phipack_model::{Layout, Problem};

use super::contents::{Contents, Instance};
use crate::sources::Sources;
use crate::write::resizing::resizing_statement;

/// Bytes of free text at the start of the file.
const HEADER: usize = 80;

/// All copies as one binary STL file. That format rounds to single precision.
pub fn scene_stl(problem: &Problem, layout: &Layout, sources: &Sources) -> Vec<u8> {
    let Contents { surfaces, instances } = Contents::of(problem, layout);
    let count: usize = instances.iter().map(|instance| surfaces[instance.surface].mesh.triangles.len()).sum();
    let warning = resizing_statement(problem, sources, Some(layout.scale));
    let header = warning.map_or_else(|| "phipack".to_owned(), |warning| format!("phipack: {warning}"));
    let mut bytes = header.into_bytes();
    bytes.resize(HEADER, b' ');
    bytes.extend((count as u32).to_le_bytes());
    for Instance { surface, scale, motion, .. } in instances {
        for corners in surfaces[surface].mesh.facets() {
            let [a, b, c] = corners.map(|corner| motion.apply(scale * corner));
            let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
            bytes.extend(vectors.iter().flat_map(|vector| vector.as_vec3().to_array()).flat_map(f32::to_le_bytes));
            bytes.extend([0, 0]);
        }
    }
    bytes
}
