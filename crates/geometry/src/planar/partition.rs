//! Cuts a polygon into convex pieces: a constrained Delaunay triangulation, merged as by Hertel and Mehlhorn (1983).

use std::collections::HashMap;

use glam::DVec2;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

use super::{Edge, Ring, Vertex};
use crate::SortByNumber;

/// A corner that turns right by a sine of less than this still counts as convex.
const CONVEX_SINE: f64 = 1e-12;
/// A corner that turns left by a sine of at most this is no corner.
const STRAIGHT_SINE: f64 = 1e-13;
/// A triangle whose height is at most this share of its longest side has no width.
const THINNEST_TRIANGLE: f64 = 1e-13;

/// Convex rings of at most `most_corners` corners, whose union is the `caps` (each a convex arc with its chord) and
/// all that the `rings` wind around counter-clockwise.
pub(super) fn partition(rings: &[Vec<DVec2>], caps: impl Iterator<Item = Edge>, most_corners: usize) -> Vec<Ring> {
    let cap = |edge: Edge| {
        Ring(vec![Vertex { point: edge.start, bulge: edge.bulge }, Vertex { point: edge.end, bulge: 0.0 }])
    };
    let mut pieces: Vec<Ring> = caps.map(cap).chain(triangles(rings)).collect();
    // Adding zero makes -0 and 0 the same.
    let key = |start: DVec2, end: DVec2| [start.x, start.y, end.x, end.y].map(|value| (value + 0.0).to_bits());
    let mut owners = HashMap::new();
    let mut cuts = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        for edge in piece.edges().filter(|edge| edge.bulge == 0.0) {
            owners.insert(key(edge.start, edge.end), index);
            cuts.extend(owners.contains_key(&key(edge.end, edge.start)).then_some(edge));
        }
    }
    // Long cuts go first, which leaves the pieces fat.
    cuts.sort_by_number(|cut| -cut.length());
    for cut in cuts {
        let (left, right) = (owners[&key(cut.start, cut.end)], owners[&key(cut.end, cut.start)]);
        let Some(merged) = merge(&pieces[left], &pieces[right], &cut) else { continue };
        if left != right && merged.0.len() <= most_corners {
            owners.extend(
                pieces[right].edges().filter(|edge| edge.bulge == 0.0).map(|edge| (key(edge.start, edge.end), left)),
            );
            (pieces[left], pieces[right]) = (merged, Ring::default());
        }
    }
    pieces.iter().filter(|piece| !piece.0.is_empty()).map(without_straight_corners).collect()
}

/// The union of two rings that share `cut`, if it is convex.
fn merge(left: &Ring, right: &Ring, cut: &Edge) -> Option<Ring> {
    let without = |ring: &Ring, start: DVec2, end: DVec2| {
        let at = ring.edges().position(|edge| edge == Edge { start, end, bulge: 0.0 })?;
        Some((1..ring.0.len()).map(|step| ring.edge((at + step) % ring.0.len())).collect::<Vec<Edge>>())
    };
    let (first, second) = (without(left, cut.start, cut.end)?, without(right, cut.end, cut.start)?);
    let turns_left =
        |before: &Edge, after: &Edge| before.tangent_at(1.0).perp_dot(after.tangent_at(0.0)) > -CONVEX_SINE;
    (turns_left(first.last()?, second.first()?) && turns_left(second.last()?, first.first()?)).then(|| {
        Ring(first.iter().chain(&second).map(|edge| Vertex { point: edge.start, bulge: edge.bulge }).collect())
    })
}

fn without_straight_corners(ring: &Ring) -> Ring {
    let count = ring.0.len();
    let is_corner = |index: &usize| {
        let (before, after) = (ring.edge((index + count - 1) % count), ring.edge(*index));
        let (arriving, leaving) = (before.tangent_at(1.0), after.tangent_at(0.0));
        before.bulge != 0.0
            || after.bulge != 0.0
            || arriving.perp_dot(leaving) > STRAIGHT_SINE
            || arriving.dot(leaving) < 0.0
    };
    Ring((0..count).filter(is_corner).map(|index| ring.0[index]).collect())
}

/// Triangles that fill what the rings wind around. The rings may touch or cross.
fn triangles(rings: &[Vec<DVec2>]) -> Vec<Ring> {
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut insert = |point: &DVec2| mesh.insert(mitigate_underflow(Point2::new(point.x, point.y))).ok();
    let handles: Vec<Vec<_>> = rings.iter().map(|ring| ring.iter().filter_map(&mut insert).collect()).collect();
    for ring in &handles {
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(from, to)| from != to) {
            mesh.add_constraint_and_split(from, to, |point| point);
        }
    }
    let corners = mesh.inner_faces().map(|face| face.positions().map(|point| DVec2::new(point.x, point.y)));
    // Rounding leaves triangles without width between points that lie in line.
    let has_width = |[a, b, c]: &[DVec2; 3]| {
        (b - a).perp_dot(c - a)
            > THINNEST_TRIANGLE * a.distance_squared(*b).max(b.distance_squared(*c)).max(c.distance_squared(*a))
    };
    corners
        .filter(|corners| has_width(corners) && winding(rings, corners.iter().sum::<DVec2>() / 3.0) > 0)
        .map(Ring::polygon)
        .collect()
}

/// The winding number of the rings about the point, from their signed crossings of a ray.
fn winding(rings: &[Vec<DVec2>], point: DVec2) -> i32 {
    let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let crossings = edges.filter(|(start, end)| (start.y <= point.y) != (end.y <= point.y)).map(|(start, end)| {
        let rising = start.y <= point.y;
        let is_left = (end - start).perp_dot(point - start) > 0.0;
        i32::from(rising && is_left) - i32::from(!rising && !is_left)
    });
    crossings.sum()
}
