//! A solid as plain data, and when two solids are the same.

use std::iter::once;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::{Prepared, Solid, hulls};
use crate::spatial::cover::Cover;
use crate::spatial::{Mesh, Smooth, SolidError};

/// A solid as plain data, from which it is rebuilt without being mended or covered again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SolidData {
    /// The points whose convex hulls are the parts. With a mesh they are derived from it; without, they are the input.
    pub parts: Vec<Vec<DVec3>>,
    /// As mended.
    pub mesh: Option<Mesh>,
    pub smooth: Option<Smooth>,
    /// Of the vertices and faces as they were given, before any mending.
    pub input_digest: Option<u64>,
    pub volume: f64,
    pub added_volume: f64,
}

impl Solid {
    pub fn data(&self) -> SolidData {
        let Prepared { mesh, smooth, input_digest, volume, .. } = &*self.0;
        let Cover { points, added_volume, .. } = self.cover();
        let (parts, mesh) = (points.clone(), mesh.clone());
        SolidData {
            parts,
            mesh,
            smooth: *smooth,
            input_digest: *input_digest,
            volume: *volume,
            added_volume: *added_volume,
        }
    }

    /// Whether both were made from the same input, even if by releases that mend or cover a mesh differently.
    pub fn has_same_input(&self, other: &Self) -> bool {
        match (self.mesh().zip(other.mesh()), self.0.input_digest.zip(other.0.input_digest)) {
            (None, _) if self.smooth().or(other.smooth()).is_some() => self.smooth() == other.smooth(),
            (None, _) => self.mesh() == other.mesh() && self.cover().points == other.cover().points,
            (Some((own, other)), Some((ours, theirs))) => ours == theirs || own.has_same_facets(other),
            // The first release stored no digest, and turned some shells that touch otherwise.
            (Some((own, other)), None) => own.has_same_unturned_facets(other),
        }
    }
}

/// The 64-bit FNV-1a hash. It is written out because study folders keep its values, which must never change.
pub(super) fn digest(vertices: &[DVec3], faces: &[Vec<usize>]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let coordinates = vertices.iter().flat_map(|vertex| vertex.to_array().map(f64::to_bits));
    let corners = faces.iter().flat_map(|face| once(face.len()).chain(face.iter().copied()));
    let words = once(vertices.len() as u64).chain(coordinates).chain(corners.map(|number| number as u64));
    words.flat_map(u64::to_le_bytes).fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}

impl TryFrom<SolidData> for Solid {
    type Error = SolidError;

    fn try_from(data: SolidData) -> Result<Self, SolidError> {
        let SolidData { parts, mesh, smooth, input_digest, volume, added_volume } = data;
        if let Some(smooth) = smooth {
            return Self::from_smooth(smooth);
        }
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
            && self.smooth() == other.smooth()
            && self.volume() == other.volume()
            && self.added_volume() == other.added_volume()
            && self.cover().points == other.cover().points
    }
}
