//! The position and rotation of a placement or an obstacle.

use phipack_geometry::{DQuat, DVec2, DVec3};
use phipack_model::Pose;

use crate::read::document::{Node, Table};
use crate::read::fault::Fault;

pub(crate) fn keys(dimension: usize) -> [&'static str; 2] {
    ["position", if dimension == 2 { "angle" } else { "quaternion" }]
}

/// What is left out is the origin, and no rotation.
pub(crate) fn read(table: Table<'_>, dimension: usize) -> Result<Pose, Fault> {
    Ok(if dimension == 2 {
        let position = table.optional("position", Node::array)?.map_or(DVec2::ZERO, DVec2::from_array);
        Pose::Planar { position, degrees: table.optional("angle", Node::number)?.unwrap_or(0.0) }
    } else {
        let position = table.optional("position", Node::array)?.map_or(DVec3::ZERO, DVec3::from_array);
        let [w, x, y, z] = table.optional("quaternion", Node::array)?.unwrap_or([1.0, 0.0, 0.0, 0.0]);
        Pose::Spatial { position, rotation: DQuat::from_xyzw(x, y, z, w) }
    })
}
