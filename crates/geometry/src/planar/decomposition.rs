//! A 2D shape as convex pieces and concave arcs: the form that phi-functions are built on.

use std::f64::consts::PI;

use glam::DVec2;

use super::partition::partition;
use super::{Edge, Feature, Outline, Piece, Ring, Vertex};

/// The shape is the union of its pieces and, under each hollow, the sliver between that arc and its end tangents.
#[derive(Clone, Debug, PartialEq)]
pub struct Decomposition {
    pub pieces: Vec<Piece>,
    /// The concave arcs, clockwise, cut short enough for their slivers to lie inside the shape.
    pub hollows: Vec<Edge>,
    /// The convex features of the boundary.
    pub tips: Vec<Tip>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tip {
    pub feature: Feature,
    /// The middle one of the outward normals; zero for a circle or an ellipse.
    pub outward: DVec2,
}

/// The longest sweeps of a convex and of a concave arc. The extra thousandth keeps a rounded quarter circle whole.
const LONGEST_CAP: f64 = PI / 2.0 * 1.001;
const LONGEST_HOLLOW: f64 = PI / 4.0 * 1.001;
/// An arc that is this close to its chord, as a share of the shape's size, is not cut further.
const FLAT: f64 = 1e-11;
/// Enough halvings to make any arc flat.
const MOST_HALVINGS: usize = 20;
/// A very thin wall would need more cuts than this. Its pieces then reach a little outside it, which is safe.
const MOST_ADDED_ARCS: usize = 2000;
/// The rounding in the sine or the cosine between two tangents.
const TURN_NOISE: f64 = 1e-12;

impl Decomposition {
    pub(crate) fn of_ellipse(a: f64, b: f64) -> Self {
        let tips = vec![Tip { feature: Feature::Ellipse { a, b }, outward: DVec2::ZERO }];
        Self { pieces: vec![Piece::ellipse(a, b)], hollows: Vec::new(), tips }
    }

    pub(crate) fn of_outline(outline: &Outline) -> Self {
        let flat = FLAT * outline.outer.perimeter();
        let mut rings: Vec<Vec<Edge>> = outline.rings().map(|ring| short_edges(ring, flat)).collect();
        let tips = rings.iter().flat_map(|ring| tips(ring)).collect();
        let limit = rings.iter().map(Vec::len).sum::<usize>() + MOST_ADDED_ARCS;
        for _ in 0..MOST_HALVINGS {
            if rings.iter().map(Vec::len).sum::<usize>() > limit || !halve_intruding_arcs(&mut rings, flat) {
                break;
            }
        }
        let edges = || rings.iter().flatten().copied();
        let skeleton: Vec<Vec<DVec2>> = rings.iter().map(|ring| ring.iter().flat_map(inner_path).collect()).collect();
        let mut boundaries = partition(&skeleton, edges().filter(|edge| edge.bulge > 0.0), usize::MAX);
        let hollows: Vec<Edge> = edges().filter(|edge| edge.bulge < 0.0).collect();
        // At a cusp the skeleton has no width, so the tangent there becomes a piece of its own.
        for hollow in &hollows {
            for end in [hollow.start, hollow.end] {
                if !boundaries.iter().any(|ring| ring.0.iter().any(|vertex| vertex.point == end)) {
                    boundaries.push(Ring([end, apex(hollow)].map(|point| Vertex { point, bulge: 0.0 }).to_vec()));
                }
            }
        }
        Self { pieces: boundaries.into_iter().map(Piece::new).collect(), hollows, tips }
    }

    /// The farthest point along the unit `direction`.
    pub fn support_point(&self, direction: DVec2) -> DVec2 {
        let points = self.tips.iter().map(|tip| tip.feature.support(direction).point);
        points.max_by(|a, b| direction.dot(*a).total_cmp(&direction.dot(*b))).unwrap_or_default()
    }
}

fn short_edges(ring: &Ring, flat: f64) -> Vec<Edge> {
    let cut = |edge: Edge| {
        let edge = if edge.sagitta() < flat { Edge { bulge: 0.0, ..edge } } else { edge };
        let longest = if edge.bulge > 0.0 { LONGEST_CAP } else { LONGEST_HOLLOW };
        edge.split((edge.sweep().abs() / longest).ceil().max(1.0) as usize)
    };
    ring.edges().flat_map(cut).collect()
}

fn tips(ring: &[Edge]) -> Vec<Tip> {
    let mut tips = Vec::new();
    for (before, edge) in ring.iter().cycle().skip(ring.len() - 1).zip(ring) {
        let (arriving, leaving) = (before.tangent_at(1.0), edge.tangent_at(0.0));
        let is_cusp = arriving.dot(leaving) < -1.0 + TURN_NOISE;
        if arriving.perp_dot(leaving) > TURN_NOISE || is_cusp || before.bulge > 0.0 || edge.bulge > 0.0 {
            let outward = if is_cusp { arriving } else { -(arriving + leaving).perp().normalize_or_zero() };
            tips.push(Tip { feature: Feature::Corner(edge.start), outward });
        }
        tips.extend(Feature::of_arc(*edge).map(|feature| Tip { feature, outward: -edge.tangent_at(0.5).perp() }));
    }
    tips
}

/// Where the tangents at the ends of an arc meet.
fn apex(edge: &Edge) -> DVec2 {
    edge.start.midpoint(edge.end) - (edge.end - edge.start).perp() * (edge.sweep() / 2.0).tan() / 2.0
}

/// The corners, up to the next edge, of a straight path that runs inside the material.
fn inner_path(edge: &Edge) -> impl Iterator<Item = DVec2> + use<> {
    std::iter::once(edge.start).chain((edge.bulge < 0.0).then(|| apex(edge)))
}

/// Halves each arc whose triangle of chord and tangents meets another edge's. Says whether there was one.
fn halve_intruding_arcs(rings: &mut [Vec<Edge>], flat: f64) -> bool {
    let triangles: Vec<[DVec2; 3]> = rings.iter().flatten().map(|edge| [edge.start, apex(edge), edge.end]).collect();
    let sagittas: Vec<f64> = rings.iter().flatten().map(Edge::sagitta).collect();
    let intrudes = |index: usize| {
        // Of two arcs, only the deeper is cut: at a cusp the other would be cut for ever.
        let meets = |other: usize| {
            other != index
                && sagittas[other] <= 2.0 * sagittas[index]
                && overlap(triangles[index], triangles[other], flat)
        };
        sagittas[index] > flat && (0..triangles.len()).any(meets)
    };
    let mut cuts = (0..triangles.len()).map(|index| 1 + usize::from(intrudes(index)));
    for ring in rings.iter_mut() {
        *ring = ring.iter().flat_map(|edge| edge.split(cuts.next().unwrap_or(1))).collect();
    }
    rings.iter().map(Vec::len).sum::<usize>() > triangles.len()
}

/// Whether two triangles, which may be flat, overlap by more than `depth`, by the separating axis theorem.
fn overlap(first: [DVec2; 3], second: [DVec2; 3], depth: f64) -> bool {
    let apart_along = |axis: DVec2| {
        let span = |triangle: [DVec2; 3]| {
            let [a, b, c] = triangle.map(|corner| axis.dot(corner - first[0]));
            (a.min(b).min(c), a.max(b).max(c))
        };
        let ((low, high), (other_low, other_high)) = (span(first), span(second));
        high < other_low + depth || other_high < low + depth
    };
    let normals =
        |triangle: [DVec2; 3]| (0..3).filter_map(move |k| (triangle[k] - triangle[(k + 1) % 3]).perp().try_normalize());
    !([DVec2::X, DVec2::Y].into_iter().chain(normals(first)).chain(normals(second)).any(apart_along))
}
