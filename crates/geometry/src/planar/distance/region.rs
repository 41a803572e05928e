//! Distances to a region bounded by lines and arcs, and between two of them.

use glam::DVec2;

use super::stroke::Stroke;
use crate::bounds::Bounds;
use crate::box_tree::{BoxTree, STOP_SEARCH};
use crate::planar::{Edge, Motion, Ring};

/// A depth is measured to this share of the tolerance.
pub(super) const PRECISION: f64 = 1.0 / 64.0;
/// A deep overlap is probed behind about so many strokes, at these shares of the region's extent.
const PROBED_STROKES: usize = 8;
const PROBE_INSETS: [f64; 4] = [1.0 / 2.0, 1.0 / 4.0, 1.0 / 16.0, 1.0 / 64.0];

/// Rings made ready for measuring. The material lies left of every edge.
#[derive(Clone, Debug)]
pub struct Region {
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) tree: BoxTree<2>,
    /// The longest stroke of each ring.
    samples: Vec<usize>,
    /// Whether the material is what the rings do not enclose.
    unbounded: bool,
}

impl Region {
    /// What the rings enclose, after `motion`.
    pub fn new<'a>(rings: impl IntoIterator<Item = &'a Ring>, motion: &Motion) -> Self {
        let mut strokes = Vec::<Stroke>::new();
        let mut samples = Vec::new();
        for ring in rings {
            let first = strokes.len();
            strokes.reserve(ring.0.len());
            for edge in ring.edges() {
                let edge = Edge { start: motion.apply(edge.start), end: motion.apply(edge.end), ..edge };
                Stroke::cut(edge, |stroke| strokes.push(stroke));
            }
            samples.extend((first..strokes.len()).max_by(|&a, &b| strokes[a].last.total_cmp(&strokes[b].last)));
        }
        Self { tree: BoxTree::of_chain(strokes.iter().map(Stroke::bounds)), strokes, samples, unbounded: false }
    }

    /// Everything outside a counter-clockwise ring: the wall of a container.
    pub fn outside(ring: &Ring) -> Self {
        Self { unbounded: true, ..Self::new([&ring.reversed()], &Motion::IDENTITY) }
    }

    /// The box around the rings.
    pub fn bounds(&self) -> Bounds<2> {
        self.tree.bounds().unwrap_or(Bounds::point(DVec2::ZERO))
    }

    /// By the even-odd rule.
    pub fn contains(&self, point: DVec2) -> bool {
        let ray = Bounds { low: point.into(), high: [f64::INFINITY, point.y] };
        let mut inside = self.unbounded;
        self.tree.near(&ray, 0.0, |index| {
            inside ^= self.strokes[index].crosses_ray(point);
            0.0
        });
        inside
    }

    /// The distance from `point` to the boundary, or `reach` if that is less.
    pub fn boundary_distance(&self, point: DVec2, reach: f64) -> f64 {
        let mut least = reach;
        self.tree.near(&Bounds::point(point), reach, |index| {
            least = least.min(self.strokes[index].distance(point));
            least
        });
        least
    }

    /// The distance to the material, at most `reach`. Inside, it is minus the distance to the boundary.
    pub fn signed_distance(&self, point: DVec2, reach: f64) -> f64 {
        if self.contains(point) {
            -self.boundary_distance(point, f64::INFINITY)
        } else {
            self.boundary_distance(point, reach)
        }
    }

    /// Whether the two boundaries come within `distance` of each other.
    pub fn touches(&self, other: &Self, distance: f64) -> bool {
        let mut touches = false;
        self.tree.pairs(&other.tree, distance, |ours, theirs| {
            touches = self.strokes[ours].distance_to(&other.strokes[theirs]) <= distance;
            if touches { STOP_SEARCH } else { distance }
        });
        touches
    }

    /// See [`PlacedShape::gap`](super::PlacedShape::gap).
    ///
    /// An overlap is always shown by a witness: a point whose depths in the two regions add up to it. No shift shorter
    /// than that sum parts the regions, so touching, however intricate, is never taken for overlap.
    pub(super) fn gap(&self, other: &Self, reach: f64, tolerance: f64) -> f64 {
        let mut least = reach;
        let mut touching = Vec::new();
        self.tree.pairs(&other.tree, reach.max(tolerance), |ours, theirs| {
            let distance = self.strokes[ours].distance_to(&other.strokes[theirs]);
            if distance <= tolerance {
                touching.push((ours, theirs));
            }
            least = least.min(distance);
            least.max(tolerance)
        });
        let mut depth = self.depth_in(other, &mut touching, tolerance);
        touching.iter_mut().for_each(|pair| *pair = (pair.1, pair.0));
        depth = depth.max(other.depth_in(self, &mut touching, tolerance));
        if depth > tolerance {
            depth = depth.max(self.probed_depth(other)).max(other.probed_depth(self));
        }
        if depth > 0.0 { -depth } else { least }
    }

    /// How deep this boundary runs into `other`. It can only enter along the strokes that are `touching` it.
    fn depth_in(&self, other: &Self, touching: &mut [(usize, usize)], tolerance: f64) -> f64 {
        // A point just inside each ring finds a ring that is swallowed whole, or that coincides with one of `other`.
        let inside = self.samples.iter().map(|&index| self.witness(other, index, 2.0 * tolerance));
        let mut depth = inside.fold(0.0, f64::max);
        let mut places = Vec::new();
        touching.sort_unstable();
        for pairs in touching.chunk_by(|first, second| first.0 == second.0) {
            let stroke = &self.strokes[pairs[0].0];
            places.clear();
            places.extend([0.0, stroke.last]);
            places.extend(pairs.iter().flat_map(|pair| stroke.places_against(&other.strokes[pair.1])));
            places.sort_unstable_by(f64::total_cmp);
            let between = places.windows(2).map(|pair| pair[0].midpoint(pair[1]));
            for place in between.chain(places.iter().copied()) {
                // A point this near a stroke of `other` cannot lie deeper. That skips most of a flush contact.
                let point = stroke.point(place);
                let shallow = depth.max(PRECISION * tolerance);
                if pairs.iter().all(|pair| other.strokes[pair.1].distance(point) > shallow) {
                    depth = depth.max(-other.signed_distance(point, 0.0));
                }
            }
        }
        depth
    }

    /// A better measure of an overlap that is known to exist, from the corners and from points well inside.
    fn probed_depth(&self, other: &Self) -> f64 {
        let corners = self.strokes.iter().map(|stroke| -other.signed_distance(stroke.start, 0.0));
        let size = self.bounds().extent();
        let strokes = (0..self.strokes.len()).step_by(self.strokes.len() / PROBED_STROKES + 1);
        let inside = strokes.flat_map(|index| PROBE_INSETS.map(|share| self.witness(other, index, share * size)));
        corners.chain(inside).fold(0.0, f64::max)
    }

    /// The overlap shown by the point at `inset` behind the middle of a stroke.
    fn witness(&self, other: &Self, index: usize, inset: f64) -> f64 {
        let stroke = &self.strokes[index];
        let middle = stroke.point(stroke.last / 2.0);
        let point = middle + inset * stroke.normal(middle);
        if other.contains(point) {
            other.boundary_distance(point, f64::INFINITY) - self.signed_distance(point, f64::INFINITY)
        } else {
            0.0
        }
    }
}
