//! The container, as glass: a pale back behind the items and thin edges before them.

use std::f64::consts::TAU;

use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DMat3, DVec2, DVec3};
use phipack_model::ContainerShape;

use super::camera::Camera;

const STEPS: usize = 48;

/// What is drawn before the items, and what after them.
pub(super) fn draw(container: &ContainerShape, room: &Bounds, camera: &Camera) -> [String; 2] {
    let path = |line: &Vec<DVec3>| camera.path(&line.iter().map(|point| camera.view(*point)).collect::<Vec<_>>());
    let corners = |indices: &[usize]| indices.iter().map(|index| room.corners()[*index]).collect();
    let half = |start: f64, z: f64| half_circle(room, camera.turn, start, z);
    let (far, near) = match container {
        ContainerShape::Sphere => (vec![half(0.0, 0.0)], vec![half(0.5, 0.0)]),
        ContainerShape::Cylinder => (vec![half(0.0, 0.0)], vec![half(0.5, room.high.z)]),
        _ => (vec![corners(&[0, 2, 3]), corners(&[2, 6])], vec![corners(&[4, 5, 7]), corners(&[5, 1])]),
    };
    let [far, near] = [far, near].map(|lines: Vec<Vec<DVec3>>| lines.iter().map(path).collect::<String>());
    let outline = path(&silhouette(container, room, camera.turn));
    [
        format!(
            "<path d=\"{outline}Z\" fill=\"#f1f3f6\" stroke-width=\"1.6\"/>\n\
             <path d=\"{far}\" fill=\"none\" stroke-width=\"1.2\" stroke-opacity=\".45\"/>\n"
        ),
        format!("<path d=\"{near}\" fill=\"none\" stroke-width=\"1.2\" stroke-opacity=\".6\"/>\n"),
    ]
}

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
fn half_circle(room: &Bounds, turn: DMat3, start: f64, z: f64) -> Vec<DVec3> {
    let right = room.high.x * turn.row(0).truncate();
    let point =
        |step: usize| DVec2::from_angle(TAU * (start + step as f64 / (2 * STEPS) as f64)).rotate(right).extend(z);
    (0..=STEPS).map(point).collect()
}
