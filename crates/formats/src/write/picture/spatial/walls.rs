//! The container, as glass: a pale back behind the items and thin edges before them.

use phipack_geometry::DVec3;
use phipack_geometry::spatial::Bounds;
use phipack_model::ContainerShape;

use super::camera::Camera;
use super::silhouette::{half_circle, silhouette};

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
