//! Solids with flat faces, as items have them.

use std::borrow::Cow;
use std::iter::once;
use std::sync::{Arc, OnceLock};

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::surface::{Surface, tree_of};
use super::tree::Tree;
use super::{Bounds, Mesh, Polytope, SolidError, cover, repair, union};

/// A cover that exceeds the solid by less than this share of its volume differs only by rounding.
const VOLUME_ROUNDING: f64 = 1e-9;
const LARGEST_COORDINATE: f64 = 1e30;

/// A solid bounded by flat faces: a union of convex parts, or a closed mesh with convex parts that cover it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "SolidData", into = "SolidData")]
pub struct Solid(Arc<Prepared>);

/// A solid as plain data, from which it is rebuilt without being mended or covered again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SolidData {
    /// The points whose convex hulls are the parts. With a mesh they are derived from it; without, they are the input.
    pub parts: Vec<Vec<DVec3>>,
    /// As mended.
    pub mesh: Option<Mesh>,
    /// Of the vertices and faces as they were given, before any mending.
    pub input_digest: Option<u64>,
    pub volume: f64,
    pub added_volume: f64,
}

#[derive(Debug)]
struct Prepared {
    data: SolidData,
    parts: Vec<Polytope>,
    /// Over the triangles of the mesh, or else over the parts.
    tree: Tree,
    inner_points: OnceLock<Vec<DVec3>>,
}

impl Solid {
    /// A box centred on the origin.
    pub fn cuboid(sides: DVec3) -> Result<Self, SolidError> {
        Self::from_parts(vec![Bounds { low: -sides / 2.0, high: sides / 2.0 }.corners().to_vec()])
    }

    /// The union of the convex hulls of these lists of points.
    pub fn from_parts(parts: Vec<Vec<DVec3>>) -> Result<Self, SolidError> {
        let volume = union::volume(&hulls(&parts)?);
        SolidData { parts, mesh: None, input_digest: None, volume, added_volume: 0.0 }.try_into()
    }

    /// The solid inside these faces, each a list of indices of vertices. Repeated vertices and faces, T-junctions and
    /// faces that look inwards are mended.
    pub fn from_faces(vertices: &[DVec3], faces: &[Vec<usize>]) -> Result<Self, SolidError> {
        require_finite(vertices)?;
        let mesh = repair::closed_mesh(vertices, faces)?;
        let parts: Vec<Vec<DVec3>> = cover::convex_parts(&mesh).into_iter().map(|part| part.vertices).collect();
        let covered = union::volume(&hulls(&parts)?);
        // Shells that overlap count twice in the mesh's own volume.
        let volume = mesh.volume().min(covered);
        let added_volume = if covered > volume * (1.0 + VOLUME_ROUNDING) { covered - volume } else { 0.0 };
        let input_digest = Some(digest(vertices, faces));
        SolidData { parts, mesh: Some(mesh), input_digest, volume, added_volume }.try_into()
    }

    pub fn data(&self) -> &SolidData {
        &self.0.data
    }

    /// Whether both were made from the same input, even if by releases that mend or cover a mesh differently.
    pub fn has_same_input(&self, other: &Self) -> bool {
        let (own, other) = (self.data(), other.data());
        match (&own.mesh, &other.mesh) {
            (None, None) => own.parts == other.parts,
            (Some(_), Some(_)) if own.input_digest.is_some() && own.input_digest == other.input_digest => true,
            (Some(own), Some(other)) => own.has_same_facets(other),
            _ => false,
        }
    }

    pub fn volume(&self) -> f64 {
        self.0.data.volume
    }

    /// How much more the parts fill than the solid does.
    pub fn added_volume(&self) -> f64 {
        self.0.data.added_volume
    }

    /// Convex parts that together cover the solid. They may overlap.
    pub fn parts(&self) -> &[Polytope] {
        &self.0.parts
    }

    /// The mesh that the solid was made from.
    pub fn mesh(&self) -> Option<&Mesh> {
        self.0.data.mesh.as_ref()
    }

    /// The solid as triangles: its mesh, or else a closed shell for each part.
    pub fn triangles(&self) -> Cow<'_, Mesh> {
        self.mesh().map_or_else(|| Cow::Owned(Mesh::of_polytopes(self.parts())), Cow::Borrowed)
    }

    /// The vertices of the solid itself, which has the same convex hull as they have.
    pub fn vertices(&self) -> impl Iterator<Item = DVec3> + Clone {
        let parts = if self.mesh().is_some() { &[] } else { self.parts() };
        let of_mesh = self.mesh().into_iter().flat_map(|mesh| &mesh.vertices);
        of_mesh.chain(parts.iter().flat_map(|part| &part.vertices)).copied()
    }

    pub fn bounds(&self) -> Bounds {
        self.tree().bounds()
    }

    pub(super) fn tree(&self) -> &Tree {
        &self.0.tree
    }

    pub(super) fn surface(&self) -> Option<Surface<'_>> {
        self.mesh().map(|mesh| Surface { mesh, tree: self.tree() })
    }

    /// A point inside every connected piece.
    pub(super) fn inner_points(&self) -> &[DVec3] {
        self.0.inner_points.get_or_init(|| match self.surface() {
            Some(surface) => repair::largest_of_each_shell(surface.mesh).map(|index| surface.under(index)).collect(),
            None => self.parts().iter().map(Polytope::centre).collect(),
        })
    }
}

fn require_finite(points: &[DVec3]) -> Result<(), SolidError> {
    let finite = points.iter().all(|point| point.is_finite() && point.abs().max_element() <= LARGEST_COORDINATE);
    if finite { Ok(()) } else { Err(SolidError::NotFinite) }
}

/// The 64-bit FNV-1a hash. It is written out because study folders keep its values, which must never change.
fn digest(vertices: &[DVec3], faces: &[Vec<usize>]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let coordinates = vertices.iter().flat_map(|vertex| vertex.to_array().map(f64::to_bits));
    let corners = faces.iter().flat_map(|face| once(face.len()).chain(face.iter().copied()));
    let words = once(vertices.len() as u64).chain(coordinates).chain(corners.map(|number| number as u64));
    words.flat_map(u64::to_le_bytes).fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}

fn hulls(parts: &[Vec<DVec3>]) -> Result<Vec<Polytope>, SolidError> {
    if parts.is_empty() {
        return Err(SolidError::Empty);
    }
    let hull = |(index, points): (usize, &Vec<DVec3>)| {
        require_finite(points)?;
        Polytope::hull(points).ok_or(SolidError::FlatPart { index })
    };
    parts.iter().enumerate().map(hull).collect()
}

impl TryFrom<SolidData> for Solid {
    type Error = SolidError;

    fn try_from(data: SolidData) -> Result<Self, SolidError> {
        let parts = hulls(&data.parts)?;
        let tree = match &data.mesh {
            Some(mesh) if mesh.triangles.is_empty() => return Err(SolidError::Empty),
            Some(mesh) => {
                let exists = |corner: &u32| (*corner as usize) < mesh.vertices.len();
                if let Some(index) = mesh.triangles.iter().position(|triangle| !triangle.iter().all(exists)) {
                    return Err(SolidError::MissingVertex { index });
                }
                tree_of(mesh)
            }
            None => Tree::new(parts.iter().map(Polytope::bounds)),
        };
        Ok(Self(Arc::new(Prepared { data, parts, tree, inner_points: OnceLock::new() })))
    }
}

impl From<Solid> for SolidData {
    fn from(solid: Solid) -> Self {
        solid.0.data.clone()
    }
}

impl PartialEq for Solid {
    fn eq(&self, other: &Self) -> bool {
        let SolidData { parts, mesh, input_digest: _, volume, added_volume } = self.data();
        let other = other.data();
        (parts, mesh, volume, added_volume) == (&other.parts, &other.mesh, &other.volume, &other.added_volume)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CORNERS: [DVec3; 4] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
    const FACES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]];

    fn tetrahedron(corners: [DVec3; 4], faces: [[usize; 3]; 4]) -> Solid {
        Solid::from_faces(&corners, &faces.map(Vec::from)).unwrap()
    }

    #[test]
    fn the_digest_of_an_input_never_changes() {
        assert_eq!(tetrahedron(CORNERS, FACES).data().input_digest, Some(0x3807_a350_eef9_2ffc));
    }

    #[test]
    fn the_input_is_the_same_in_any_order_but_not_at_another_size() {
        let solid = tetrahedron(CORNERS, FACES);
        let shuffled = [3, 1, 0, 2].map(|face| FACES[face]).map(|[a, b, c]| [b, c, a]);
        assert!(solid.has_same_input(&tetrahedron(CORNERS, shuffled)));
        assert!(!solid.has_same_input(&tetrahedron(CORNERS.map(|corner| 2.0 * corner), FACES)));
        assert!(!solid.has_same_input(&Solid::from_parts(vec![CORNERS.to_vec()]).unwrap()));
    }
}
