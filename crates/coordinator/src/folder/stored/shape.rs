//! An item's shape as it is stored.

use phipack_geometry::planar::{Outline, Ring, Vertex};
use phipack_geometry::spatial::{Mesh, Smooth, Solid, SolidData, SolidError};
use phipack_geometry::{DVec3, Shape};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub enum StoredShape {
    Circle { radius: f64 },
    Ellipse { a: f64, b: f64 },
    Outline { outer: Vec<StoredVertex>, holes: Vec<Vec<StoredVertex>> },
    Sphere { radius: f64 },
    Solid(StoredSolid),
    Smooth { half_axes: [f64; 3], half_length: f64 },
}

#[derive(Serialize, Deserialize)]
pub struct StoredVertex {
    point: [f64; 2],
    bulge: f64,
}

/// A mesh's cover is stored with it, so that a study goes on with the convex parts that its checkpoints refer to.
#[derive(Serialize, Deserialize)]
pub struct StoredSolid {
    parts: Vec<Vec<[f64; 3]>>,
    mesh: Option<StoredMesh>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    input_digest: Option<u64>,
    volume: f64,
    added_volume: f64,
}

#[derive(Serialize, Deserialize)]
struct StoredMesh {
    vertices: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
}

impl From<&Shape> for StoredShape {
    fn from(shape: &Shape) -> Self {
        match shape {
            &Shape::Circle { radius } => Self::Circle { radius },
            &Shape::Ellipse { a, b } => Self::Ellipse { a, b },
            Shape::Outline(Outline { outer, holes }) => {
                Self::Outline { outer: store_ring(outer), holes: holes.iter().map(store_ring).collect() }
            }
            &Shape::Sphere { radius } => Self::Sphere { radius },
            Shape::Solid(solid) => match solid.smooth() {
                Some(&Smooth { half_axes, half_length }) => Self::Smooth { half_axes: half_axes.into(), half_length },
                None => Self::Solid((&solid.data()).into()),
            },
        }
    }
}

impl TryFrom<StoredShape> for Shape {
    type Error = SolidError;

    fn try_from(shape: StoredShape) -> Result<Self, SolidError> {
        Ok(match shape {
            StoredShape::Circle { radius } => Self::Circle { radius },
            StoredShape::Ellipse { a, b } => Self::Ellipse { a, b },
            StoredShape::Outline { outer, holes } => {
                Self::Outline(Outline { outer: load_ring(outer), holes: holes.into_iter().map(load_ring).collect() })
            }
            StoredShape::Sphere { radius } => Self::Sphere { radius },
            StoredShape::Solid(solid) => Self::Solid(SolidData::from(solid).try_into()?),
            StoredShape::Smooth { half_axes, half_length } => {
                Self::Solid(Solid::from_smooth(Smooth { half_axes: half_axes.into(), half_length })?)
            }
        })
    }
}

impl From<&SolidData> for StoredSolid {
    fn from(&SolidData { ref parts, ref mesh, smooth: _, input_digest, volume, added_volume }: &SolidData) -> Self {
        let parts = parts.iter().map(|points| store_points(points)).collect();
        let mesh = mesh.as_ref().map(|Mesh { vertices, triangles }| StoredMesh {
            vertices: store_points(vertices),
            triangles: triangles.clone(),
        });
        Self { parts, mesh, input_digest, volume, added_volume }
    }
}

impl From<StoredSolid> for SolidData {
    fn from(StoredSolid { parts, mesh, input_digest, volume, added_volume }: StoredSolid) -> Self {
        let parts = parts.into_iter().map(load_points).collect();
        let mesh = mesh.map(|StoredMesh { vertices, triangles }| Mesh { vertices: load_points(vertices), triangles });
        Self { parts, mesh, smooth: None, input_digest, volume, added_volume }
    }
}

pub fn store_ring(Ring(vertices): &Ring) -> Vec<StoredVertex> {
    vertices.iter().map(|&Vertex { point, bulge }| StoredVertex { point: point.into(), bulge }).collect()
}

pub fn load_ring(vertices: Vec<StoredVertex>) -> Ring {
    Ring(vertices.into_iter().map(|StoredVertex { point, bulge }| Vertex { point: point.into(), bulge }).collect())
}

fn store_points(points: &[DVec3]) -> Vec<[f64; 3]> {
    points.iter().map(DVec3::to_array).collect()
}

fn load_points(points: Vec<[f64; 3]>) -> Vec<DVec3> {
    points.into_iter().map(DVec3::from).collect()
}
