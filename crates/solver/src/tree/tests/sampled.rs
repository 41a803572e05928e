//! Packings of two items in their hull, by random sampling and hill climbing. None of the tree's code is used.

use std::f64::consts::{PI, TAU};

use phipack_geometry::planar::{Motion, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Item, Objective, Problem, Rotation};
use rand::{RngExt, SeedableRng};

use crate::Random;

const SAMPLES: usize = 300;
/// This many of the best samples are improved, each by this many random steps.
const CLIMBS: usize = 4;
const STEPS: usize = 400;
/// Arcs are followed this closely while climbing, and for the result.
const COARSE: f64 = 1e-3;
const FINE: f64 = 1e-7;
/// No two items of the tests touch from this far apart.
const FAR: f64 = 5.0;

/// The angle of each item, and the direction in which the second lies from the first, all in radians.
type Angles = [f64; 3];

/// The cost of a valid packing, or a hair more. Both items must keep the same distance from the wall.
pub fn hull_cost(problem: &Problem, seed: u64) -> f64 {
    let mut random = Random::seed_from_u64(seed);
    let items: Vec<&Item> = problem.copies().map(|item| &problem.items[item]).collect();
    let rate = |angles: Angles| (cost(problem, &items, angles, COARSE), angles);
    let mut samples = Vec::new();
    for _ in 0..SAMPLES {
        let [first, second] = [0, 1].map(|copy| random_angle(&items[copy].rotation, &mut random));
        samples.push(rate([first, second, random.random_range(0.0..TAU)]));
    }
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    let climb = |mut best: (f64, Angles)| {
        for _ in 0..STEPS {
            let length = 10_f64.powf(random.random_range(-4.0..0.0));
            let mut angles = best.1.map(|angle| angle + length * random.random_range(-1.0..1.0));
            for (copy, item) in items.iter().enumerate() {
                angles[copy] = match item.rotation {
                    Rotation::Free => angles[copy],
                    Rotation::Range { min, max } => angles[copy].clamp(min.to_radians(), max.to_radians()),
                    _ => best.1[copy],
                };
            }
            let trial = rate(angles);
            best = if trial.0 < best.0 { trial } else { best };
        }
        cost(problem, &items, best.1, FINE)
    };
    samples.into_iter().take(CLIMBS).map(climb).fold(f64::INFINITY, f64::min)
}

fn random_angle(rule: &Rotation, random: &mut Random) -> f64 {
    let degrees = match rule {
        Rotation::Free => random.random_range(0.0..360.0),
        Rotation::Range { min, max } => random.random_range(*min..=*max),
        Rotation::Listed(angles) => angles[random.random_range(0..angles.len())],
        _ => 0.0,
    };
    degrees.to_radians()
}

/// Moves the second item in from afar, by no more at a time than the gap allows, and measures the hull.
fn cost(problem: &Problem, items: &[&Item], angles: Angles, flatness: f64) -> f64 {
    let rings = [0, 1].map(|copy| match &items[copy].shape {
        Shape::Outline(outline) => outline.outer.clone(),
        Shape::Circle { radius } => Ring::circle(DVec2::ZERO, *radius),
        other => panic!("{other:?} has no outline"),
    });
    let middles = rings.each_ref().map(Ring::bounds).map(|(low, high)| low.midpoint(high));
    let motion = |copy: usize, distance: f64| {
        let turned_middle = DVec2::from_angle(angles[copy]).rotate(middles[copy]);
        Motion::new(distance * DVec2::from_angle(angles[2]) - turned_middle, angles[copy], 1.0)
    };
    let placed = |copy: usize, distance: f64| items[copy].shape.placed(&motion(copy, distance)).unwrap();
    let first = placed(0, 0.0);
    let mut distance = FAR;
    for _ in 0..30 {
        let room = first.gap(&placed(1, distance), 2.0 * FAR, 1e-12) - problem.clearance;
        if room < 1e-6 {
            break;
        }
        distance -= room - 1e-7;
    }
    let points = [(0, 0.0), (1, distance)].map(|(copy, at)| rings[copy].moved(&motion(copy, at)).flattened(flatness));
    let (area, perimeter) = measure_hull(points.concat());
    // Steiner's formula, for a hull grown by the wall clearance and by what the polygons cut off the arcs.
    let rim = items[0].wall + flatness;
    match problem.objective {
        Objective::Perimeter => perimeter + TAU * rim,
        _ => area + rim * perimeter + PI * rim * rim,
    }
}

/// The area and the perimeter of the points' convex hull, by quickhull.
fn measure_hull(points: Vec<DVec2>) -> (f64, f64) {
    let by_x = |a: &&DVec2, b: &&DVec2| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y));
    let left = *points.iter().min_by(by_x).unwrap();
    let right = *points.iter().max_by(by_x).unwrap();
    let mut chords = vec![(left, right, points.clone()), (right, left, points)];
    let (mut area, mut perimeter) = (0.0, 0.0);
    while let Some((from, to, mut beyond)) = chords.pop() {
        let height = |point: &DVec2| (point - from).perp_dot(to - from);
        beyond.retain(|point| height(point) > 1e-15);
        match beyond.iter().copied().max_by(|a, b| height(a).total_cmp(&height(b))) {
            Some(apex) => chords.extend([(from, apex, beyond.clone()), (apex, to, beyond)]),
            None => {
                area += from.perp_dot(to) / 2.0;
                perimeter += from.distance(to);
            }
        }
    }
    (area, perimeter)
}
