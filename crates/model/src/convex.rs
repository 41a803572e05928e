//! Whether the boundary of a container is convex.

use std::f64::consts::PI;

use phipack_geometry::DVec2;
use phipack_geometry::planar::{Edge, Ring};

use crate::TOLERANCE;

/// Whether a ring runs once counter-clockwise around a convex region.
///
/// Dents are judged by their area, since the angles at a tiny edge are mere rounding. `tolerance_at` gives the depth
/// that is allowed in a ring of some extent.
pub(crate) fn is_convex(ring: &Ring, tolerance_at: impl Fn(f64) -> f64) -> bool {
    let mut points: Vec<DVec2> = ring.edges().flat_map(samples).collect();
    let order = |point: DVec2| (point.x, point.y);
    let Some(leftmost) = (0..points.len()).reduce(|a, b| if order(points[b]) < order(points[a]) { b } else { a })
    else {
        return false;
    };
    points.rotate_left(leftmost);
    points.push(points[0]);
    let (low, high) = ring.bounds();
    let tolerance = tolerance_at((high - low).max_element());
    // A long, thin spike must not excuse deep dents, so no more counts than a square of the tolerance's own extent has.
    let perimeter = ring.perimeter().min(4.0 * tolerance / TOLERANCE);

    let (mut corners, mut dents) = (Vec::<DVec2>::new(), 0.0);
    for point in points {
        while let [.., before, corner] = corners[..] {
            let turn = (corner - before).perp_dot(point - corner);
            if turn > 0.0 && corner.distance(point) > tolerance / 16.0 {
                break;
            }
            dents += turn.abs() / 2.0;
            corners.pop();
        }
        corners.push(point);
    }
    let turning: f64 = corners.windows(3).map(|three| (three[1] - three[0]).angle_to(three[2] - three[1])).sum();
    corners.len() > 3 && turning < 2.0 * PI + 1e-3 && dents <= tolerance * perimeter
}

/// Points of an edge, crowding towards the ends of an arc so that a slight kink there shows.
fn samples(edge: Edge) -> impl Iterator<Item = DVec2> {
    const FRACTIONS: [f64; 10] = [0.0, 0.002, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 0.998];
    FRACTIONS[..if edge.bulge == 0.0 { 1 } else { FRACTIONS.len() }]
        .iter()
        .map(move |&fraction| edge.point_at(fraction))
}
