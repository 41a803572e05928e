//! Faces of more than three corners.

use glam::DVec3;

/// Adds the face's triangles, by ear clipping. A convex face becomes a fan from its first corner.
pub(super) fn face(vertices: &[DVec3], face: &[usize], triangles: &mut Vec<[u32; 3]>) {
    let mut ring = face.to_vec();
    let Some(origin) = ring.first().map(|first| vertices[*first]) else { return };
    let normal: DVec3 =
        ring.windows(2).map(|edge| (vertices[edge[0]] - origin).cross(vertices[edge[1]] - origin)).sum();
    let turn = |a: DVec3, b: DVec3, c: DVec3| (b - a).cross(c - a).dot(normal);
    let mut at = 0;
    let mut misses = 0;
    while ring.len() >= 3 {
        let ear = [0, 1, 2].map(|step| ring[(at + step) % ring.len()]);
        let [a, b, c] = ear.map(|corner| vertices[corner]);
        let blocks = |point: DVec3| {
            ![a, b, c].contains(&point)
                && turn(a, b, point) >= 0.0
                && turn(b, c, point) >= 0.0
                && turn(c, a, point) >= 0.0
        };
        // A face without any ear crosses itself or has no area. Any triangles keep the mesh closed.
        if misses >= ring.len() || (turn(a, b, c) > 0.0 && !ring.iter().any(|corner| blocks(vertices[*corner]))) {
            triangles.push(ear.map(|corner| corner as u32));
            ring.remove((at + 1) % ring.len());
            misses = if misses >= ring.len() { misses } else { 0 };
        } else {
            (at, misses) = (at + 1, misses + 1);
        }
        at %= ring.len();
    }
}
