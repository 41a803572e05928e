//! The lines of a container that depend on where it is seen from.

use std::f64::consts::TAU;

use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DMat3, DVec2, DVec3};
use phipack_model::ContainerShape;

/// The lines in half a circle.
const STEPS: usize = 48;

/// The line round the container, as the camera sees it.
pub(super) fn silhouette(container: &ContainerShape, room: &Bounds, turn: DMat3) -> Vec<DVec3> {
    match container {
        ContainerShape::Sphere => {
            let on_page = (0..2 * STEPS).map(|step| DVec2::from_angle(TAU * step as f64 / (2 * STEPS) as f64));
            on_page.map(|direction| turn.transpose() * (room.high.x * direction).extend(0.0)).collect()
        }
        ContainerShape::Cylinder => {
            [half_circle(room, turn, 0.0, room.high.z), half_circle(room, turn, 0.5, 0.0)].concat()
        }
        _ => [0, 1, 3, 7, 6, 4].map(|index| room.corners()[index]).to_vec(),
    }
}

/// Half a level circle: the far half if it starts at 0 turns, the near half at 0.5.
pub(super) fn half_circle(room: &Bounds, turn: DMat3, start: f64, z: f64) -> Vec<DVec3> {
    let right = room.high.x * turn.row(0).truncate();
    let point =
        |step: usize| DVec2::from_angle(TAU * (start + step as f64 / (2 * STEPS) as f64)).rotate(right).extend(z);
    (0..=STEPS).map(point).collect()
}
