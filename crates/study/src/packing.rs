//! A solution as the journal stores it. The stored form is its own, so that the model is free to change.

use std::sync::Arc;

use phipack_geometry::DQuat;
use phipack_geometry::planar::{Ring, Vertex};
use phipack_model::{Layout, Pose, Problem, Solution};
use serde::{Deserialize, Serialize};

/// A solution that is cheap to share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Packing(Arc<Stored>);

/// The poses are in the order of the problem's copies.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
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

impl Packing {
    /// The solution must have passed the check.
    pub fn new(solution: &Solution) -> Self {
        let layout = solution.first_layout();
        let mut placements = layout.placements.clone();
        placements.sort_by_key(|placement| placement.item);
        let (mut planar, mut spatial) = (Vec::new(), Vec::new());
        for placement in placements {
            match placement.pose {
                Pose::Planar { position, degrees } => planar.push([position.x, position.y, degrees]),
                Pose::Spatial { position: at, rotation: turn } => {
                    spatial.push([at.x, at.y, at.z, turn.w, turn.x, turn.y, turn.z]);
                }
            }
        }
        let hull = layout.hull.0.iter().map(|vertex| [vertex.point.x, vertex.point.y, vertex.bulge]).collect();
        Self(Arc::new(Stored { sizes: layout.sizes.clone(), hull, scale: layout.scale, planar, spatial }))
    }

    pub fn solution(&self, problem: &Problem) -> Solution {
        let Stored { sizes, hull, scale, planar, spatial } = &*self.0;
        let hull = Ring(hull.iter().map(|&[x, y, bulge]| Vertex { point: [x, y].into(), bulge }).collect());
        let planar = planar.iter().map(|&[x, y, degrees]| Pose::Planar { position: [x, y].into(), degrees });
        let spatial = spatial.iter().map(|&[x, y, z, w, i, j, k]| Pose::Spatial {
            position: [x, y, z].into(),
            rotation: DQuat::from_xyzw(i, j, k, w),
        });
        let placements = problem.placements(planar.chain(spatial));
        Layout { sizes: sizes.clone(), hull, scale: *scale, placements }.into()
    }
}
