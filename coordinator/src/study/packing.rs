//! A layout as the journal stores it. The stored form is its own, so that the model is free to change.

use std::sync::Arc;

use phipack_geometry::DQuat;
use phipack_geometry::planar::{Ring, Vertex};
use phipack_model::{Layout, Pose};
use serde::{Deserialize, Serialize};

/// A layout that is cheap to share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct Packing(pub Arc<Layout>);

#[derive(Serialize, Deserialize)]
struct Stored {
    sizes: Vec<f64>,
    /// x, y, bulge.
    hull: Vec<[f64; 3]>,
    scale: f64,
    /// x, y, degrees.
    planar: Vec<[f64; 3]>,
    /// x, y, z, then the quaternion's w, x, y, z.
    spatial: Vec<[f64; 7]>,
}

impl From<Packing> for Stored {
    fn from(Packing(layout): Packing) -> Self {
        let (mut planar, mut spatial) = (Vec::new(), Vec::new());
        for pose in &layout.poses {
            match *pose {
                Pose::Planar { position, degrees } => planar.push([position.x, position.y, degrees]),
                Pose::Spatial { position: at, rotation: turn } => {
                    spatial.push([at.x, at.y, at.z, turn.w, turn.x, turn.y, turn.z]);
                }
            }
        }
        let hull = layout.hull.0.iter().map(|vertex| [vertex.point.x, vertex.point.y, vertex.bulge]).collect();
        Self { sizes: layout.sizes.clone(), hull, scale: layout.scale, planar, spatial }
    }
}

impl From<Stored> for Packing {
    fn from(Stored { sizes, hull, scale, planar, spatial }: Stored) -> Self {
        let hull = Ring(hull.into_iter().map(|[x, y, bulge]| Vertex { point: [x, y].into(), bulge }).collect());
        let planar = planar.into_iter().map(|[x, y, degrees]| Pose::Planar { position: [x, y].into(), degrees });
        let spatial = spatial.into_iter().map(|[x, y, z, w, i, j, k]| Pose::Spatial {
            position: [x, y, z].into(),
            rotation: DQuat::from_xyzw(i, j, k, w),
        });
        Self(Arc::new(Layout { sizes, hull, scale, poses: planar.chain(spatial).collect() }))
    }
}
