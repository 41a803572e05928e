//! Solids, as items have them.

mod data;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use glam::DVec3;
use serde::{Deserialize, Serialize};

pub use self::data::SolidData;
use self::data::digest;
use super::cover::Cover;
use super::surface::{Surface, tree_of};
use super::tree::Tree;
use super::{Bounds, Mending, Mesh, Motion, Polytope, Smooth, SolidError, repair, shell, union};

const LARGEST_COORDINATE: f64 = 1e30;

/// A union of convex parts; or a closed mesh or a smooth solid, with convex parts that cover it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "SolidData", into = "SolidData")]
pub struct Solid(Arc<Prepared>);

#[derive(Debug)]
struct Prepared {
    mesh: Option<Mesh>,
    smooth: Option<Smooth>,
    input_digest: Option<u64>,
    volume: f64,
    /// Over its cells: the triangles of a mesh, a smooth solid as a whole, or else the parts.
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

    pub fn from_smooth(smooth: Smooth) -> Result<Self, SolidError> {
        require_finite(&[smooth.bounds().high])?;
        let is_solid = smooth.half_axes.min_element().min(smooth.half_length) >= 0.0 && smooth.volume() > 0.0;
        if is_solid { Ok(Self::of_smooth(smooth)) } else { Err(SolidError::Empty) }
    }

    pub(crate) fn of_smooth(smooth: Smooth) -> Self {
        Self(Arc::new(Prepared {
            mesh: None,
            smooth: Some(smooth),
            input_digest: None,
            volume: smooth.volume(),
            tree: Tree::new([smooth.bounds()].into_iter()),
            cover: OnceLock::new(),
            inner_points: OnceLock::from(vec![DVec3::ZERO]),
        }))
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
        Self(Arc::new(Prepared {
            mesh,
            smooth: None,
            input_digest,
            volume,
            tree,
            cover,
            inner_points: OnceLock::new(),
        }))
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

    /// Where shells or parts overlap, they count once.
    pub fn volume(&self) -> f64 {
        self.0.volume
    }

    /// How much more the parts of a mesh fill than the mesh does.
    pub fn added_volume(&self) -> f64 {
        self.cover().added_volume
    }

    /// Convex parts that together cover the solid. They may overlap.
    pub fn parts(&self) -> &[Polytope] {
        &self.cover().parts
    }

    /// A convex solid that holds this one and its parts.
    pub fn convex_cover(&self) -> Option<Self> {
        if self.parts().len() == 1 {
            return Some(self.clone());
        }
        Self::from_parts(vec![super::cover::hull_around(self.parts())?.vertices]).ok()
    }

    fn cover(&self) -> &Cover {
        self.0.cover.get_or_init(|| match self.smooth() {
            Some(smooth) => Cover::of_smooth(smooth),
            None => Cover::of(&self.triangles(), self.volume()),
        })
    }

    pub fn smooth(&self) -> Option<&Smooth> {
        self.0.smooth.as_ref()
    }

    /// The mesh that the solid was made from.
    pub fn mesh(&self) -> Option<&Mesh> {
        self.0.mesh.as_ref()
    }

    /// The solid as triangles: its mesh, one with its vertices on a smooth solid, or else a closed shell for each part.
    pub fn triangles(&self) -> Cow<'_, Mesh> {
        let made = || self.smooth().map_or_else(|| Mesh::of_polytopes(self.parts()), Smooth::mesh);
        self.mesh().map_or_else(|| Cow::Owned(made()), Cow::Borrowed)
    }

    /// Points of the solid itself. Unless it is smooth, it has the same convex hull as they have.
    pub fn vertices(&self) -> Cow<'_, [DVec3]> {
        match (self.mesh(), self.smooth()) {
            (Some(mesh), _) => Cow::Borrowed(&mesh.vertices),
            (_, Some(smooth)) => Cow::Owned(smooth.mesh().vertices),
            _ => self.parts().iter().flat_map(|part| &part.vertices).copied().collect(),
        }
    }

    /// How far it reaches along the direction.
    pub fn support(&self, direction: DVec3) -> f64 {
        let of_vertices = || self.vertices().iter().map(|vertex| vertex.dot(direction)).fold(f64::MIN, f64::max);
        self.smooth().map_or_else(of_vertices, |smooth| smooth.support(direction))
    }

    /// The least box around it after the motion.
    pub fn bounds_after(&self, motion: &Motion) -> Bounds {
        let Some(smooth) = self.smooth() else {
            return Bounds::around(self.vertices().iter().map(|vertex| motion.apply(*vertex)));
        };
        let half = DVec3::from(DVec3::AXES.map(|axis| smooth.support(motion.unturn(axis))));
        Bounds { low: motion.position - half, high: motion.position + half }
    }

    /// How far it reaches from the origin after the motion, measured in the first 2 or 3 coordinates.
    pub fn distance_out(&self, motion: &Motion, axes: usize) -> f64 {
        let kept = DVec3::ONE.with_z(f64::from(axes == 3));
        let distance = |vertex: &DVec3| (motion.apply(*vertex) * kept).length();
        let of_vertices = || self.vertices().iter().map(distance).fold(0.0, f64::max);
        self.smooth().map_or_else(of_vertices, |smooth| smooth.distance_out(motion, axes))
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
