//! The tightest hull container around a layout: the true hull, or the best polygon of few corners.

use std::f64::consts::TAU;

use phipack_geometry::DVec2;
use phipack_geometry::planar::{Hull, Ring};
use phipack_model::{Layout, Objective, Problem};

use super::shape::PlanarShape;

/// An edge of a hull that is longer than this always gets its own line.
const LONG_EDGE: f64 = 0.03;
/// A capped hull chooses among this many even directions, and others at most this many radians apart along the hull.
const EVEN_SIDES: i32 = 24;
const WIDEST_STEP: f64 = 0.15;
/// Sides whose angle has a smaller sine than this would meet in an imprecise corner.
const PARALLEL: f64 = 1e-7;
/// Corners nearer than this are one.
const SAME_CORNER: f64 = 1e-10;
/// Each corner costs this much, so that a side that cuts nothing off is left out.
const CORNER_COST: f64 = 1e-10;
/// With more corners than this, one side is bound to lie near the first direction, so few starts are tried.
const FEW_CORNERS: usize = 12;

/// A line `normal . p = offset`.
type Side = (DVec2, f64);

/// The layout's own ring, if it has one, suggests sides for a capped hull.
pub fn tightest(problem: &Problem, shapes: &[PlanarShape], layout: &Layout, corners: Option<usize>) -> Ring {
    let features = layout.placements.iter().flat_map(|placement| {
        let motion = placement.pose.motion(layout.scale);
        let wall = problem.items[placement.item].wall;
        shapes[placement.item].exact.tips.iter().map(move |tip| Hull::of_feature(&tip.feature, &motion, wall))
    });
    let hull = Hull::of(features.collect());
    let ring = hull.ring();
    let Some(corners) = corners else { return ring };
    let suggested = layout.hull.edges().filter_map(|edge| (edge.start - edge.end).perp().try_normalize());
    let even = (0..EVEN_SIDES).map(|step| DVec2::from_angle(TAU * f64::from(step) / f64::from(EVEN_SIDES)));
    let step = (TAU / corners as f64 / 2.0).min(WIDEST_STEP);
    let angles = normals(&ring, step).into_iter().chain(suggested).chain(even).map(DVec2::to_angle);
    let mut angles: Vec<f64> = angles.collect();
    angles.sort_by(f64::total_cmp);
    angles.dedup_by(|a, b| *a - *b < 1e-12);
    let touches: Vec<(DVec2, DVec2)> =
        angles.into_iter().map(|angle| (DVec2::from_angle(angle), hull.support_point(angle))).collect();
    let sides = best_sides(&touches, corners, problem.objective).into_iter().map(|side| touches[side]);
    polygon(&sides.map(|(normal, touch)| (normal, normal.dot(touch))).collect::<Vec<Side>>())
}

/// Outward normals of a convex ring, in order: of each long edge, and otherwise about `step` apart.
pub fn normals(ring: &Ring, step: f64) -> Vec<DVec2> {
    let mut normals: Vec<DVec2> = Vec::new();
    for edge in ring.edges().flat_map(|edge| edge.split((edge.sweep() / step).ceil().max(1.0) as usize)) {
        let normal = -edge.tangent_at(0.5).perp();
        let is_long = edge.bulge == 0.0 && edge.length() > LONG_EDGE;
        let turn = normals.last().map_or(f64::INFINITY, |last| last.angle_to(normal).abs());
        if edge.length() > 1e-7 && (turn > 0.45 * step || (is_long && turn > 1e-9)) {
            normals.push(normal);
        }
    }
    normals
}

/// The polygon inside sides that are in order and each touch one convex shape.
pub fn polygon(sides: &[Side]) -> Ring {
    let mut sides = sides.to_vec();
    let is_parallel = |a: &Side, b: &Side| a.0.perp_dot(b.0) < PARALLEL && a.0.dot(b.0) > 0.0;
    sides.dedup_by(|next, last| is_parallel(last, next));
    if sides.len() > 3 && is_parallel(&sides[sides.len() - 1], &sides[0]) {
        sides.pop();
    }
    let corner =
        |((a, along_a), (b, along_b)): (&Side, &Side)| (*along_b * a.perp() - *along_a * b.perp()) / a.perp_dot(*b);
    let mut corners: Vec<DVec2> = sides.iter().zip(sides.iter().cycle().skip(1)).map(corner).collect();
    corners.dedup_by(|a, b| a.distance(*b) < SAME_CORNER);
    if corners.len() > 3 && corners[0].distance(corners[corners.len() - 1]) < SAME_CORNER {
        corners.pop();
    }
    Ring::polygon(corners)
}

/// Of these normals and the points where they touch, in order, the at most `most` that bound the least polygon.
/// Its size is a sum over neighbouring sides, so this is a shortest cycle, found by dynamic programming.
fn best_sides(touches: &[(DVec2, DVec2)], most: usize, objective: Objective) -> Vec<usize> {
    let count = touches.len();
    let origin = touches[0].1;
    let cost = |from: usize, to: usize| {
        let (normal, touch) = touches[from];
        let (next_normal, next_touch) = touches[to];
        let sine = normal.perp_dot(next_normal);
        if sine < 1e-6 {
            return f64::INFINITY;
        }
        let corner = touch + normal.perp() * next_normal.dot(next_touch - touch) / sine;
        CORNER_COST
            + match objective {
                Objective::Perimeter => touch.distance(corner) + corner.distance(next_touch),
                _ => (touch - next_touch).perp_dot(corner - origin) / 2.0,
            }
    };
    let costs: Vec<Vec<f64>> = (0..count).map(|from| (0..count).map(|to| cost(from, to)).collect()).collect();
    let mut best = (f64::INFINITY, Vec::new());
    let starts = if most > FEW_CORNERS { 4 * count / most + 1 } else { count };
    for start in (0..starts).filter(|&start| start == 0 || touches[0].0.perp_dot(touches[start].0) > 0.0) {
        let side = |step: usize| (start + step) % count;
        // For each number of corners and each side, the least cost to get there and the side before it.
        let mut paths = vec![vec![(f64::INFINITY, 0); count + 1]];
        paths[0][0].0 = 0.0;
        for used in 0..most.min(count) {
            let mut next = vec![(f64::INFINITY, 0); count + 1];
            for (from, (so_far, _)) in paths[used].iter().enumerate().filter(|(_, path)| path.0.is_finite()) {
                for (to, path) in next.iter_mut().enumerate().skip(from + 1) {
                    let total = so_far + costs[side(from)][side(to)];
                    if total < path.0 {
                        *path = (total, from);
                    }
                }
            }
            paths.push(next);
            if paths[used + 1][count].0 < best.0 {
                let back =
                    |step: &mut usize, path: &Vec<(f64, usize)>| Some(side(std::mem::replace(step, path[*step].1)));
                let mut sides: Vec<usize> = paths[1..].iter().rev().scan(count, back).collect();
                sides.reverse();
                best = (paths[used + 1][count].0, sides);
            }
        }
    }
    best.1
}
