//! From the faces in a file to a closed mesh that looks outwards.

mod holes;
mod orient;
mod repeats;
mod stitch;
mod triangulate;

use glam::DVec3;

use super::shell::{open_sides, shells};
use super::{Mesh, SolidError};

/// Seams are closed up to this share of the largest coordinate, since files keep about seven digits.
const SEAM_OF_MAGNITUDE: f64 = 2e-6;
/// But never beyond this share of the diagonal.
const SEAM_OF_DIAGONAL: f64 = 1e-4;
/// A mesh that is too open to be filled is stitched across these shares of its diagonal, in turn.
const CRACKS: [f64; 2] = [1e-4, 1e-3];
/// A volume of at most this share of the diagonal's cube is none.
const LEAST_VOLUME: f64 = 1e-12;
/// A shell is flat if its volume over its area is at most this share of the mesh's diagonal.
const FLAT: f64 = 1e-7;

/// What was done to a mesh that a user should know of.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mending {
    /// The width up to which cracks were closed, or 0.
    pub crack: f64,
    /// Triangles that repeat a part of the surface, or form a wall inside the solid, and were left out.
    pub spare_triangles: usize,
    /// Holes in the outside, which were filled.
    pub holes: usize,
    /// Open ends that lie in another shell, which were closed.
    pub buried_ends: usize,
    /// Loose faces without thickness, which were left out.
    pub sheets: usize,
}

pub(super) fn closed_mesh(vertices: &[DVec3], faces: &[Vec<usize>]) -> Result<(Mesh, Mending), SolidError> {
    let mut mesh = Mesh { vertices: vertices.to_vec(), triangles: Vec::new() };
    for (index, face) in faces.iter().enumerate() {
        if face.iter().any(|corner| *corner >= vertices.len()) {
            return Err(SolidError::MissingVertex { index });
        }
        triangulate::face(vertices, face, &mut mesh.triangles);
    }
    repeats::tidy(&mut mesh);
    repeats::keep_one_side(&mut mesh);
    let bounds = mesh.bounds();
    let diagonal = bounds.size().length();
    let magnitude = bounds.low.abs().max(bounds.high.abs()).max_element();
    let seam = (SEAM_OF_MAGNITUDE * magnitude).min(SEAM_OF_DIAGONAL * diagonal);
    closed(&mesh, seam).or_else(|refusal| {
        let across = |crack| closed(&mesh, crack).ok().map(|(mesh, mending)| (mesh, Mending { crack, ..mending }));
        CRACKS.into_iter().find_map(|share| across(share * diagonal)).ok_or(refusal)
    })
}

/// Whether a closed mesh encloses anything.
pub(super) fn has_volume(mesh: &Mesh) -> bool {
    !mesh.triangles.is_empty() && mesh.volume() > LEAST_VOLUME * mesh.bounds().size().length().powi(3)
}

fn closed(given: &Mesh, seam: f64) -> Result<(Mesh, Mending), SolidError> {
    let mut mesh = given.clone();
    if !open_sides(&mesh).is_empty() {
        stitch::weld(&mut mesh, seam);
        repeats::tidy(&mut mesh);
        stitch::split_junctions(&mut mesh, seam);
    }
    orient::alike(&mut mesh);
    let spare_triangles = repeats::balance_patches(&mut mesh);
    let first_lid = mesh.triangles.len();
    let lids = holes::fill(&mut mesh);
    orient::outwards(&mut mesh);
    let mut mending = Mending { spare_triangles, ..Mending::default() };
    if !lids.is_empty() {
        let is_buried = holes::judge(&mesh, &lids, first_lid)?;
        let (sheets, on_sheet) = sheets(&mesh, first_lid);
        let kept = lids.iter().zip(is_buried).filter(|(lid, _)| !on_sheet[lid.triangles.start]);
        let (buried, exposed): (Vec<_>, Vec<_>) = kept.partition(|(_, is_buried)| *is_buried);
        mending = Mending { holes: exposed.len(), buried_ends: buried.len(), sheets, ..mending };
        mesh = mesh.subset(&(0..on_sheet.len()).filter(|triangle| !on_sheet[*triangle]).collect::<Vec<_>>());
    }
    if has_volume(&mesh) { Ok((mesh, mending)) } else { Err(SolidError::Empty) }
}

/// How many shells are flat once their lids are on, and for each triangle whether it is on one of them.
fn sheets(mesh: &Mesh, first_lid: usize) -> (usize, Vec<bool>) {
    let thinnest = FLAT * mesh.bounds().size().length();
    let mut sheets = shells(mesh);
    sheets.retain(|shell| {
        let area: f64 = shell.iter().map(|triangle| mesh.area(*triangle)).sum();
        shell.last() >= Some(&first_lid) && mesh.subset(shell).volume().abs() <= thinnest * area
    });
    let mut on_sheet = vec![false; mesh.triangles.len()];
    sheets.iter().flatten().for_each(|triangle| on_sheet[*triangle] = true);
    (sheets.len(), on_sheet)
}
