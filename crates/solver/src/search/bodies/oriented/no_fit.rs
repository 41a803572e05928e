//! The no-fit polygon: the offsets of one outline from another at which the two overlap.

use glam::DVec2;

/// Every convex part is shrunk by this, so that an exact fit is a slit that single precision can see.
const PLAY: f64 = 2e-5;
const ROUNDING: f64 = 1e-9;
/// Farther than any edge reaches.
const FAR: f64 = 1e6;

/// The points with `normal . p <= offset`. Along its line, positions count counter-clockwise.
#[derive(Clone, Copy)]
struct HalfPlane {
    normal: DVec2,
    offset: f64,
}

/// A union of convex parts, one for each pair of pieces.
pub struct NoFit {
    parts: Vec<Vec<HalfPlane>>,
}

impl NoFit {
    /// Both are given as convex pieces with counter-clockwise corners.
    pub fn new(fixed: &[Vec<DVec2>], moving: &[Vec<DVec2>]) -> Self {
        let reach = |piece: &[DVec2], along: DVec2| piece.iter().map(|point| point.dot(along)).fold(f64::MIN, f64::max);
        let part = |a: &Vec<DVec2>, b: &Vec<DVec2>| {
            let normals = normals(a).chain(normals(b).map(|normal| -normal));
            normals.map(|normal| HalfPlane { normal, offset: reach(a, normal) + reach(b, -normal) - PLAY }).collect()
        };
        Self { parts: fixed.iter().flat_map(|a| moving.iter().map(move |b| part(a, b))).collect() }
    }

    pub fn contains(&self, point: DVec2) -> bool {
        self.parts.iter().any(|part| part.iter().all(|side| side.normal.dot(point) < side.offset))
    }

    /// The edges of the union, each with the inside on its left.
    pub fn boundary(&self) -> Vec<[DVec2; 2]> {
        let mut edges: Vec<(HalfPlane, [f64; 2])> = Vec::new();
        for (line, part) in self.parts.iter().flat_map(|part| part.iter().map(move |line| (*line, part))) {
            let Some(whole) = line.within(part, [-FAR, FAR], ROUNDING) else { continue };
            for mut span in self.uncovered(line, whole) {
                // Several parts often share one straight edge.
                edges.retain(|(other, [from, to])| {
                    let joins = line.is_like(other) && *from <= span[1] + ROUNDING && span[0] <= to + ROUNDING;
                    if joins {
                        span = [span[0].min(*from), span[1].max(*to)];
                    }
                    !joins
                });
                edges.push((line, span));
            }
        }
        let long_enough = edges.iter().filter(|(_, [from, to])| to - from > PLAY / 10.0);
        long_enough.map(|(line, span)| span.map(|along| line.at(along))).collect()
    }

    /// What is left of a span of the line outside all parts.
    fn uncovered(&self, line: HalfPlane, whole: [f64; 2]) -> Vec<[f64; 2]> {
        let mut spans = vec![whole];
        for part in &self.parts {
            let (Some(first), Some(last)) = (spans.first(), spans.last()) else { break };
            if let Some([from, to]) = line.within(part, [first[0], last[1]], -ROUNDING) {
                let rests = spans.iter().flat_map(|&[start, end]| [[start, end.min(from)], [start.max(to), end]]);
                spans = rests.filter(|[start, end]| start < end).collect();
            }
        }
        spans
    }
}

impl HalfPlane {
    fn at(&self, along: f64) -> DVec2 {
        self.offset * self.normal + along * self.normal.perp()
    }

    fn is_like(&self, other: &Self) -> bool {
        self.normal.abs_diff_eq(other.normal, ROUNDING) && (self.offset - other.offset).abs() < ROUNDING
    }

    /// The span of the line, between `from` and `to`, that lies in a convex part grown by `growth`.
    fn within(&self, part: &[HalfPlane], [mut from, mut to]: [f64; 2], growth: f64) -> Option<[f64; 2]> {
        for side in part {
            let room = side.offset + growth - self.offset * side.normal.dot(self.normal);
            let rate = self.normal.perp_dot(side.normal);
            match (rate * from > room, rate * to > room) {
                (true, true) => return None,
                (true, false) => from = room / rate,
                (false, true) => to = room / rate,
                (false, false) => {}
            }
        }
        Some([from, to])
    }
}

fn normals(piece: &[DVec2]) -> impl Iterator<Item = DVec2> {
    piece.iter().zip(piece.iter().cycle().skip(1)).filter_map(|(start, end)| (start - end).perp().try_normalize())
}
