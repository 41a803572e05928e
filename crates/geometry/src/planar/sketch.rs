//! A simplified, straight-edged stand-in for a shape.

use std::f64::consts::TAU;

use glam::DVec2;

use super::partition::partition;
use super::{Outline, Ring};

/// A ring's tolerance is at most its mean width (area over diagonal) divided by this.
const TOLERANCES_ACROSS_RING: f64 = 8.0;
/// The widest part of an arc, in radians, that one corner stands for: a little over a quarter turn.
const WIDEST_PART: f64 = 1.6;
/// How far the lines that replace a convex or a concave arc leave material out, as a share of its sagitta.
const CONVEX_SLACK: f64 = 0.5;
const CONCAVE_SLACK: f64 = 0.7;

/// Polygons close to a shape, with few corners.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    /// The outer ring, counter-clockwise, then the holes, clockwise.
    pub rings: Vec<Vec<DVec2>>,
    /// No point of the shape is farther than this from the sketch.
    pub slack: f64,
}

impl Sketch {
    pub(crate) fn of_ellipse(a: f64, b: f64, tolerance: f64) -> Self {
        // A side across the angle t strays about r t^2 / 12. A multiple of four sides keeps the symmetry.
        let sides = 4 * (TAU / 4.0 * (a.max(b) / tolerance / 12.0).sqrt()).ceil().max(2.0) as usize;
        let step = TAU / sides as f64;
        // This much larger, the polygon has the ellipse's area.
        let grown = (step / step.sin()).sqrt();
        let ring = (0..sides).map(|k| grown * DVec2::new(a, b) * DVec2::from_angle(step * (k as f64 + 0.5)));
        Self { rings: vec![ring.collect()], slack: a.max(b) * (1.0 - grown * (step / 2.0).cos()) }
    }

    pub(crate) fn of_outline(outline: &Outline, tolerance: f64) -> Self {
        let mut sketch = Self { rings: Vec::new(), slack: 0.0 };
        for ring in outline.rings() {
            let (low, high) = ring.bounds();
            // A small ring keeps its own shape, however coarse the rest.
            let tolerance = tolerance.min(ring.area().abs() / low.distance(high) / TOLERANCES_ACROSS_RING);
            let (points, arc_slack) = straightened(ring, tolerance);
            let (points, thinning_slack) = thinned(&points, tolerance);
            sketch.rings.push(points);
            sketch.slack = sketch.slack.max(arc_slack + thinning_slack);
        }
        sketch
    }

    pub fn corner_count(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    /// Counter-clockwise convex polygons, of at most `most_corners` corners, whose union is the sketch.
    pub fn pieces(&self, most_corners: usize) -> Vec<Vec<DVec2>> {
        let pieces = partition(&self.rings, std::iter::empty(), most_corners);
        pieces.iter().map(|ring| ring.0.iter().map(|vertex| vertex.point).collect()).collect()
    }
}

/// The ring with each arc replaced by lines that cross it back and forth, and how far they stray.
fn straightened(ring: &Ring, tolerance: f64) -> (Vec<DVec2>, f64) {
    let mut points = Vec::new();
    let mut slack = 0.0_f64;
    for edge in ring.edges() {
        points.push(edge.start);
        if edge.sagitta() <= tolerance / 2.0 {
            slack = slack.max(edge.sagitta());
            continue;
        }
        // Lines that cross the arc stray half as far as chords do: r t^2 / 16.
        let count = (edge.sweep().abs() * (edge.length() / edge.sweep().abs() / tolerance / 16.0).sqrt()).ceil();
        for part in edge.split(count.max((edge.sweep().abs() / WIDEST_PART).ceil()) as usize) {
            let outward = -part.tangent_at(0.5).perp() * part.bulge.signum();
            points.push(part.point_at(0.5) + outward * part.sagitta() * 2.0 / 3.0);
            slack = slack.max(part.sagitta() * if part.bulge > 0.0 { CONVEX_SLACK } else { CONCAVE_SLACK });
        }
    }
    (points, slack)
}

/// Douglas and Peucker's (1973) simplification of a closed polygon, and how far the dropped corners lie from it.
fn thinned(points: &[DVec2], tolerance: f64) -> (Vec<DVec2>, f64) {
    let count = points.len();
    let farthest_from =
        |from: DVec2| (0..count).max_by(|&a, &b| from.distance(points[a]).total_cmp(&from.distance(points[b])));
    let first = farthest_from(points[0]).unwrap_or(0);
    let second = farthest_from(points[first]).unwrap_or(0);
    let (low, high) = (first.min(second), first.max(second));
    let mut kept = Vec::new();
    let mut slack = 0.0_f64;
    let mut spans = vec![(high, low + count), (low, high)];
    while let Some((from, to)) = spans.pop() {
        let (start, end) = (points[from % count], points[to % count]);
        let distance = |index: usize| {
            let (offset, chord) = (points[index % count] - start, end - start);
            offset.distance(chord * (offset.dot(chord) / chord.length_squared()).clamp(0.0, 1.0))
        };
        match (from + 1..to).max_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
            Some(index) if distance(index) > tolerance => spans.extend([(index, to), (from, index)]),
            dropped => {
                slack = slack.max(dropped.map_or(0.0, distance));
                kept.push(start);
            }
        }
    }
    (kept, slack)
}
