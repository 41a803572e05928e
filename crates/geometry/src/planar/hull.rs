//! The exact convex hull of corners and arcs, as the upper envelope of their support functions.

use std::f64::consts::TAU;

use glam::DVec2;

use super::{Feature, Motion, Ring, Vertex};
use crate::SortByNumber;

/// A hull can hold only lines and circular arcs, so an ellipse is wrapped in a polygon of this many sides.
const ELLIPSE_SIDES: usize = 1024;
/// Vertices nearer than this share of the hull's size are one.
const SAME_POINT: f64 = 1e-11;
/// Arcs are cut to at most this sweep, just under a half turn.
const LONGEST_SWEEP: f64 = 3.0;

/// The convex hull of some features.
#[derive(Clone, Debug, Default)]
pub struct Hull(Vec<Run>);

/// From the normal at angle `from` to that of the next run, the hull follows this circle, or stays at this point.
#[derive(Clone, Copy, Debug)]
struct Run {
    from: f64,
    centre: DVec2,
    radius: f64,
}

impl Run {
    fn point(&self, angle: f64) -> DVec2 {
        self.centre + self.radius * DVec2::from_angle(angle)
    }
}

impl Hull {
    /// The hull of one moved feature, grown by `margin`.
    pub fn of_feature(feature: &Feature, motion: &Motion, margin: f64) -> Self {
        let run = |from: f64, centre: DVec2, radius: f64| {
            let from = (from + motion.turn.to_angle()).rem_euclid(TAU);
            Run { from, centre: motion.apply(centre), radius: motion.scale * radius + margin }
        };
        let mut runs = match *feature {
            Feature::Corner(point) => vec![run(0.0, point, 0.0)],
            Feature::Arc { edge, radius, middle, .. } => {
                let angle = middle.to_angle();
                let half = edge.sweep() / 2.0;
                let arc = run(angle - half, edge.point_at(0.5) - radius * middle, radius);
                vec![arc, run(angle + half, edge.end, 0.0), run(angle + TAU / 2.0, edge.start, 0.0)]
            }
            Feature::Ellipse { a, b } if a == b => vec![run(0.0, DVec2::ZERO, a)],
            Feature::Ellipse { a, b } => {
                let step = TAU / ELLIPSE_SIDES as f64;
                let corner = |side: usize| {
                    let touch = DVec2::from_angle(step * side as f64);
                    let point = DVec2::new(a, b) * DVec2::from_angle(step / 2.0).rotate(touch) / (step / 2.0).cos();
                    run((touch * DVec2::new(b, a)).to_angle(), point, 0.0)
                };
                (0..ELLIPSE_SIDES).map(corner).collect()
            }
        };
        runs.sort_by_number(|run| run.from);
        runs.insert(0, Run { from: 0.0, ..runs[runs.len() - 1] });
        Self(runs)
    }

    /// The hull of all these hulls, by divide and conquer.
    pub fn of(mut hulls: Vec<Hull>) -> Self {
        while hulls.len() > 1 {
            hulls = hulls.chunks(2).map(|pair| pair[0].union(&pair[pair.len() - 1])).collect();
        }
        hulls.pop().unwrap_or_default()
    }

    /// The farthest point along the direction at this angle.
    pub fn support_point(&self, angle: f64) -> DVec2 {
        self.run_at(angle.rem_euclid(TAU)).point(angle)
    }

    /// The counter-clockwise boundary.
    pub fn ring(&self) -> Ring {
        let size = self.support_point(0.0).distance(self.support_point(TAU / 2.0));
        let mut vertices: Vec<Vertex> = Vec::new();
        let mut push = |vertex: Vertex| match vertices.last_mut() {
            Some(last) if last.point.distance(vertex.point) <= SAME_POINT * size => last.bulge = vertex.bulge,
            _ => vertices.push(vertex),
        };
        for (index, run) in self.0.iter().enumerate() {
            let to = self.0.get(index + 1).map_or(TAU, |next| next.from);
            let arcs = if run.radius > 0.0 { ((to - run.from) / LONGEST_SWEEP).ceil() as usize } else { 0 };
            let sweep = (to - run.from) / arcs as f64;
            for arc in 0..arcs {
                push(Vertex { point: run.point(run.from + sweep * arc as f64), bulge: (sweep / 4.0).tan() });
            }
            push(Vertex { point: run.point(to), bulge: 0.0 });
        }
        if vertices.len() > 1 && vertices[0].point.distance(vertices[vertices.len() - 1].point) <= SAME_POINT * size {
            vertices.pop();
        }
        Ring(vertices)
    }

    fn run_at(&self, angle: f64) -> Run {
        self.0[self.0.partition_point(|run| run.from <= angle).max(1) - 1]
    }

    fn union(&self, other: &Self) -> Self {
        let mut breaks: Vec<f64> = self.0.iter().chain(&other.0).map(|run| run.from).chain([TAU]).collect();
        breaks.sort_by(f64::total_cmp);
        let mut runs: Vec<Run> = Vec::new();
        for span in breaks.windows(2) {
            let (first, second) = (self.run_at(span[0]), other.run_at(span[0]));
            let offset = second.centre - first.centre;
            let excess = second.radius - first.radius;
            let half = (-excess / offset.length()).acos();
            // The normals along which both reach equally far. If there are none, `half` is NaN, which `max` drops.
            let crossing = |side: f64| (offset.to_angle() + side * half).rem_euclid(TAU).max(span[0]).min(span[1]);
            let mut cuts = [span[0], crossing(-1.0), crossing(1.0), span[1]];
            cuts.sort_by(f64::total_cmp);
            for cut in cuts.windows(2).filter(|cut| cut[1] > cut[0]) {
                let second_leads = offset.dot(DVec2::from_angle(cut[0].midpoint(cut[1]))) + excess > 0.0;
                let leader = if second_leads { second } else { first };
                if runs.last().is_none_or(|last| (last.centre, last.radius) != (leader.centre, leader.radius)) {
                    runs.push(Run { from: cut[0], ..leader });
                }
            }
        }
        Self(runs)
    }
}
