//! From the faces in a file to a closed mesh that looks outwards.

mod orient;
mod side;
mod stitch;
mod triangulate;

use std::collections::{HashMap, HashSet};

use glam::DVec3;

pub(super) use orient::largest_of_each_shell;
use side::open_sides;

use super::mesh::least_first;
use super::{Mesh, SolidError};

/// Seams are closed up to this share of the largest coordinate, since files keep about seven digits.
const SEAM_OF_MAGNITUDE: f64 = 2e-6;
/// But never beyond this share of the diagonal.
const SEAM_OF_DIAGONAL: f64 = 1e-4;
/// A volume of at most this share of the diagonal's cube is none.
const LEAST_VOLUME: f64 = 1e-12;

pub(super) fn closed_mesh(vertices: &[DVec3], faces: &[Vec<usize>]) -> Result<Mesh, SolidError> {
    let mut mesh = Mesh { vertices: vertices.to_vec(), triangles: Vec::new() };
    for (index, face) in faces.iter().enumerate() {
        if face.iter().any(|corner| *corner >= vertices.len()) {
            return Err(SolidError::MissingVertex { index });
        }
        triangulate::face(vertices, face, &mut mesh.triangles);
    }
    tidy(&mut mesh);
    if !open_sides(&mesh).is_empty() {
        let bounds = mesh.bounds();
        let magnitude = bounds.low.abs().max(bounds.high.abs()).max_element();
        let tolerance = (SEAM_OF_MAGNITUDE * magnitude).min(SEAM_OF_DIAGONAL * bounds.size().length());
        stitch::weld(&mut mesh, tolerance);
        tidy(&mut mesh);
        stitch::split_junctions(&mut mesh, tolerance);
    }
    let open = open_sides(&mesh);
    if let Some(side) = open.first() {
        let [from, to] = side.edge.map(|end| mesh.vertices[end as usize]);
        return Err(SolidError::Open { edges: open.len(), from, to });
    }
    if mesh.triangles.is_empty() {
        return Err(SolidError::Empty);
    }
    orient::outwards(&mut mesh)?;
    if mesh.volume() > LEAST_VOLUME * mesh.bounds().size().length().powi(3) { Ok(mesh) } else { Err(SolidError::Empty) }
}

/// Merges equal vertices, and drops unused ones and triangles that are repeated or have collapsed.
fn tidy(mesh: &mut Mesh) {
    let mut numbers: HashMap<[u64; 3], u32> = HashMap::new();
    let mut seen = HashSet::new();
    let mut tidied = Mesh::default();
    // Adding zero makes -0 and 0 the same.
    let key = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
    for corners in mesh.facets().filter(|[a, b, c]| a != b && b != c && c != a) {
        let triangle = corners.map(|corner| {
            *numbers.entry(key(corner)).or_insert_with(|| {
                tidied.vertices.push(corner);
                tidied.vertices.len() as u32 - 1
            })
        });
        if seen.insert(least_first(triangle)) {
            tidied.triangles.push(triangle);
        }
    }
    *mesh = tidied;
}
