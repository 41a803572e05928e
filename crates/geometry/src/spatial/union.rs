//! The volume of convex parts that may overlap.

use super::{Bounds, Polygon, Polytope};

/// Faces nearer than this share of the whole's diagonal lie in one plane.
const COPLANAR: f64 = 1e-10;

/// The volume of the union, by the divergence theorem over what is left of each face once the other parts are taken
/// from it.
pub(super) fn volume(parts: &[Polytope]) -> f64 {
    let bounds: Vec<Bounds> = parts.iter().map(Polytope::bounds).collect();
    let whole = Bounds::around(bounds.iter().flat_map(|part| [part.low, part.high]));
    let tolerance = COPLANAR * whole.size().length();
    let mut volume = 0.0;
    for (index, part) in parts.iter().enumerate() {
        let mut exposed: Vec<Polygon> = part.polygons().collect();
        for other in (0..parts.len()).filter(|other| *other != index) {
            if bounds[other].distance(&bounds[index]) <= tolerance {
                let cut = |polygon| outside(polygon, &parts[other], other < index, tolerance);
                exposed = exposed.into_iter().flat_map(cut).collect();
            }
        }
        volume -= exposed.iter().map(|face| face.area() * face.plane().height(whole.centre()) / 3.0).sum::<f64>();
    }
    volume
}

/// The pieces of the polygon outside the part. Where it lies in a face and looks the same way, only one of the two
/// may stay: the face, if `face_wins`.
fn outside(polygon: Polygon, part: &Polytope, face_wins: bool, tolerance: f64) -> Vec<Polygon> {
    let mut pieces = Vec::new();
    let mut rest = polygon.clone();
    for face in &part.faces {
        let (low, high) = rest.heights(&face.plane);
        if low >= -tolerance && high <= tolerance {
            if face_wins || rest.normal.dot(face.plane.normal) < 0.0 {
                continue;
            }
            return vec![polygon];
        }
        let [Some(inside), front] = rest.split(&face.plane, tolerance) else { return vec![polygon] };
        pieces.extend(front);
        rest = inside;
    }
    pieces
}
