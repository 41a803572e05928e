//! Solids with flat faces, as items have them.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::surface::{Surface, tree_of};
use super::tree::Tree;
use super::{Bounds, Mesh, Polytope, SolidError, cover, repair, union};

/// A solid bounded by flat faces: a union of convex parts, or a closed mesh with convex parts that cover it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Solid(Arc<Prepared>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Stored {
    parts: Vec<Vec<DVec3>>,
    mesh: Option<Mesh>,
    volume: f64,
    added_volume: f64,
}

#[derive(Debug)]
struct Prepared {
    stored: Stored,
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
        Stored { parts, mesh: None, volume, added_volume: 0.0 }.try_into()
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
        let added_volume = if covered > volume * (1.0 + 1e-9) { covered - volume } else { 0.0 };
        Stored { parts, mesh: Some(mesh), volume, added_volume }.try_into()
    }

    pub fn volume(&self) -> f64 {
        self.0.stored.volume
    }

    /// How much more the parts fill than the solid does.
    pub fn added_volume(&self) -> f64 {
        self.0.stored.added_volume
    }

    /// Convex parts that together cover the solid. They may overlap.
    pub fn parts(&self) -> &[Polytope] {
        &self.0.parts
    }

    /// The mesh that the solid was made from.
    pub fn mesh(&self) -> Option<&Mesh> {
        self.0.stored.mesh.as_ref()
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
    let finite = points.iter().all(|point| point.is_finite() && point.abs().max_element() <= 1e30);
    if finite { Ok(()) } else { Err(SolidError::NotFinite) }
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

impl TryFrom<Stored> for Solid {
    type Error = SolidError;

    fn try_from(stored: Stored) -> Result<Self, SolidError> {
        let parts = hulls(&stored.parts)?;
        let tree = match &stored.mesh {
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
        Ok(Self(Arc::new(Prepared { stored, parts, tree, inner_points: OnceLock::new() })))
    }
}

impl From<Solid> for Stored {
    fn from(solid: Solid) -> Self {
        solid.0.stored.clone()
    }
}

impl PartialEq for Solid {
    fn eq(&self, other: &Self) -> bool {
        self.0.stored == other.0.stored
    }
}
