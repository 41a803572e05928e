//! Solids with flat faces, as items have them.

use std::borrow::Cow;
use std::iter::once;
use std::sync::{Arc, OnceLock};

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::cover::Cover;
use super::surface::{Surface, tree_of};
use super::tree::Tree;
use super::{Bounds, Mending, Mesh, Polytope, SolidError, repair, shell, union};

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
    mesh: Option<Mesh>,
    input_digest: Option<u64>,
    volume: f64,
    /// Over the triangles of the mesh, or else over the parts.
    tree: Tree,
    /// That of a mesh is found when it is first asked for, since that takes far longer than reading it.
    cover: OnceLock<Cover>,
    inner_points: OnceLock<Vec<DVec3>>,
}

impl Solid {
    /// A box centred on the origin.
    pub fn cuboid(sides: DVec3) -> Result<Self, SolidError> {
        Self::from_parts(vec![Bounds { low: -sides / 2.0, high: sides / 2.0 }.corners().to_vec()])
    }

    /// The union of the convex hulls of these lists of points.
    pub fn from_parts(parts: Vec<Vec<DVec3>>) -> Result<Self, SolidError> {
        let hulls = hulls(&parts)?;
        let volume = union::volume(&hulls);
        Ok(Self::new(None, None, volume, Some(Cover { points: parts, parts: hulls, added_volume: 0.0 })))
    }

    /// The solid inside these faces, each a list of indices of vertices, and what had to be mended to make one.
    pub fn from_faces(vertices: &[DVec3], faces: &[Vec<usize>]) -> Result<(Self, Mending), SolidError> {
        require_finite(vertices)?;
        let (mesh, mending) = repair::closed_mesh(vertices, faces)?;
        Ok((Self::of_closed_mesh(mesh, Some(digest(vertices, faces)))?, mending))
    }

    fn of_closed_mesh(mesh: Mesh, input_digest: Option<u64>) -> Result<Self, SolidError> {
        let volume = shell::skin(&mesh).ok_or(SolidError::Tangled)?.volume;
        if volume > 0.0 { Ok(Self::new(Some(mesh), input_digest, volume, None)) } else { Err(SolidError::Empty) }
    }

    fn new(mesh: Option<Mesh>, input_digest: Option<u64>, volume: f64, cover: Option<Cover>) -> Self {
        let over_parts = || Tree::new(cover.iter().flat_map(|cover| &cover.parts).map(Polytope::bounds));
        let tree = mesh.as_ref().map_or_else(over_parts, tree_of);
        let cover = cover.map_or_else(OnceLock::new, OnceLock::from);
        Self(Arc::new(Prepared { mesh, input_digest, volume, tree, cover, inner_points: OnceLock::new() }))
    }

    /// The pieces of a mesh that neither touch nor hold each other, each as a solid.
    pub fn bodies(&self) -> Result<Vec<Self>, SolidError> {
        let Some(mesh) = self.mesh() else { return Ok(vec![self.clone()]) };
        let bodies = shell::bodies(mesh);
        if bodies.len() == 1 {
            return Ok(vec![self.clone()]);
        }
        let meshes = bodies.iter().map(|body| mesh.subset(body)).filter(repair::has_volume);
        let digest_of = |number: u64| self.0.input_digest.map(|whole| whole.wrapping_add(number));
        meshes.zip(1..).map(|(body, number)| Self::of_closed_mesh(body, digest_of(number))).collect()
    }

    pub fn data(&self) -> SolidData {
        let Prepared { mesh, input_digest, volume, .. } = &*self.0;
        let Cover { points, added_volume, .. } = self.cover();
        let (parts, mesh) = (points.clone(), mesh.clone());
        SolidData { parts, mesh, input_digest: *input_digest, volume: *volume, added_volume: *added_volume }
    }

    /// Whether both were made from the same input, even if by releases that mend or cover a mesh differently.
    pub fn has_same_input(&self, other: &Self) -> bool {
        match (self.mesh().zip(other.mesh()), self.0.input_digest.zip(other.0.input_digest)) {
            (None, _) => self.mesh() == other.mesh() && self.cover().points == other.cover().points,
            (Some((own, other)), Some((ours, theirs))) => ours == theirs || own.has_same_facets(other),
            // The first release stored no digest, and turned some shells that touch otherwise.
            (Some((own, other)), None) => own.has_same_unturned_facets(other),
        }
    }

    /// Where shells or parts overlap, they count once.
    pub fn volume(&self) -> f64 {
        self.0.volume
    }

    /// How much more the parts fill than the solid does.
    pub fn added_volume(&self) -> f64 {
        self.cover().added_volume
    }

    /// Convex parts that together cover the solid. They may overlap.
    pub fn parts(&self) -> &[Polytope] {
        &self.cover().parts
    }

    fn cover(&self) -> &Cover {
        self.0.cover.get_or_init(|| Cover::of(&self.triangles(), self.volume()))
    }

    /// The mesh that the solid was made from.
    pub fn mesh(&self) -> Option<&Mesh> {
        self.0.mesh.as_ref()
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
            Some(surface) => {
                let by_area = |a: &usize, b: &usize| surface.mesh.area(*a).total_cmp(&surface.mesh.area(*b));
                let largest =
                    shell::shells(surface.mesh).into_iter().filter_map(|each| each.into_iter().max_by(by_area));
                largest.map(|triangle| surface.under(triangle)).collect()
            }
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

    fn try_from(SolidData { parts, mesh, input_digest, volume, added_volume }: SolidData) -> Result<Self, SolidError> {
        let cover = Cover { parts: hulls(&parts)?, points: parts, added_volume };
        if let Some(Mesh { vertices, triangles }) = &mesh {
            let exists = |corner: &u32| (*corner as usize) < vertices.len();
            if triangles.is_empty() {
                return Err(SolidError::Empty);
            } else if let Some(index) = triangles.iter().position(|triangle| !triangle.iter().all(exists)) {
                return Err(SolidError::MissingVertex { index });
            }
        }
        Ok(Self::new(mesh, input_digest, volume, Some(cover)))
    }
}

impl From<Solid> for SolidData {
    fn from(solid: Solid) -> Self {
        solid.data()
    }
}

impl PartialEq for Solid {
    fn eq(&self, other: &Self) -> bool {
        self.mesh() == other.mesh()
            && self.volume() == other.volume()
            && self.added_volume() == other.added_volume()
            && self.cover().points == other.cover().points
    }
}
