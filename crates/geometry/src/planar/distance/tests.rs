use std::f64::consts::{PI, TAU};

use glam::DVec2;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{PlacedShape, Region};
use crate::Shape;
use crate::planar::{Motion, Outline, Ring, Vertex};

const TOLERANCE: f64 = 1e-8;

fn ring(points: &[[f64; 3]]) -> Ring {
    Ring(points.iter().map(|&[x, y, bulge]| Vertex { point: DVec2::new(x, y), bulge }).collect())
}

fn outline(outer: Ring, holes: Vec<Ring>) -> Shape {
    Shape::Outline(Outline::new(outer, holes).unwrap())
}

fn rectangle(width: f64, height: f64) -> Shape {
    outline(ring(&[[0.0, 0.0, 0.0], [width, 0.0, 0.0], [width, height, 0.0], [0.0, height, 0.0]]), vec![])
}

/// The gap with `second` shifted, which must be the same in both orders and however the pair is turned.
fn assert_gap(first: &Shape, second: &Shape, shift: [f64; 2], expected: std::ops::RangeInclusive<f64>) {
    for radians in [0.0, 0.3, PI / 2.0, 2.0, PI] {
        let whole = Motion::new(DVec2::new(3.7, -1.1), radians, 1.0);
        let a = first.placed(&whole).unwrap();
        let b = second.placed(&Motion { position: whole.apply(shift.into()), ..whole }).unwrap();
        for gap in [a.gap(&b, f64::INFINITY, TOLERANCE), b.gap(&a, f64::INFINITY, TOLERANCE)] {
            assert!(expected.contains(&gap), "{gap} is not in {expected:?} at {shift:?}, turned by {radians}");
        }
    }
}

/// The shapes touch at `shift`, and moving `second` along `away` opens the gap one for one.
fn assert_contact(first: &Shape, second: &Shape, shift: [f64; 2], away: [f64; 2], steps: &[f64]) {
    for &step in steps {
        let moved = DVec2::from(shift) + step * DVec2::from(away);
        let slack = if step < 0.0 { 3e-10 - step / 100.0 } else { 3e-10 };
        assert_gap(first, second, moved.into(), step - slack..=step + slack);
    }
}

#[test]
fn flush_faces_touch() {
    let steps = [0.0, 5e-9, -5e-9, 2e-8, -2e-8, 0.25, -1e-6];
    assert_contact(&rectangle(2.0, 1.0), &rectangle(2.0, 1.0), [2.0, 0.0], [1.0, 0.0], &steps);
    assert_contact(&rectangle(2.0, 1.0), &rectangle(2.0, 1.0), [0.7, 1.0], [0.0, 1.0], &steps);
    assert_contact(&rectangle(2.0, 1.0), &Shape::Ellipse { a: 2.0, b: 1.0 }, [1.0, 2.0], [0.0, 1.0], &steps);
    assert_contact(&Shape::Circle { radius: 1.0 }, &Shape::Ellipse { a: 2.0, b: 1.0 }, [3.0, 0.0], [1.0, 0.0], &steps);
}

#[test]
fn arcs_seat_in_arcs_and_discs_fill_holes() {
    let steps = [0.0, -5e-9, -2e-8, -1e-6];
    let washer = outline(Ring::circle(DVec2::ZERO, 3.0), vec![Ring::circle(DVec2::ZERO, 2.0)]);
    let disc = outline(Ring::circle(DVec2::ZERO, 2.0), vec![]);
    for plug in [disc, Shape::Circle { radius: 2.0 }, Shape::Ellipse { a: 2.0, b: 1.0 }] {
        assert_contact(&washer, &plug, [0.0, 0.0], [1.0, 0.0], &steps);
    }
    let tile = outline(ring(&[[0.0, 0.0, 0.0], [2.0, 0.0, 0.4], [2.0, 1.0, 0.0], [0.0, 1.0, -0.4]]), vec![]);
    assert_contact(&tile, &tile, [2.0, 0.0], [1.0, 0.0], &steps);
    assert_gap(&washer, &Shape::Circle { radius: 0.5 }, [1.0, 0.0], 0.4999999..=0.5000001);
}

#[test]
fn a_nearly_flat_arc_keeps_its_digits() {
    for bulge in [1e-4, 1e-7, 1e-10] {
        let bowed = outline(ring(&[[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 1.0, bulge], [0.0, 1.0, 0.0]]), vec![]);
        assert_gap(&bowed, &rectangle(4.0, 1.0), [-1.0, 1.5], 0.5 - bulge - 1e-14..=0.5 - bulge + 1e-14);
    }
}

#[test]
fn overlaps_without_a_crossing_are_found() {
    let washer = outline(Ring::circle(DVec2::ZERO, 3.0), vec![Ring::circle(DVec2::ZERO, 2.0)]);
    for shape in [rectangle(1.0, 1.0), washer, Shape::Ellipse { a: 0.9, b: 0.5 }, Shape::Circle { radius: 0.5 }] {
        assert_gap(&shape, &shape, [0.0, 0.0], -1.81..=-0.5);
        assert_gap(&rectangle(10.0, 10.0), &shape, [5.0, 5.0], -8.1..=-3.0);
    }
    assert_gap(&rectangle(4.0, 1.0), &rectangle(1.0, 1.0), [0.0, 0.0], -1.01..=-0.5);
    assert_gap(&Shape::Ellipse { a: 9.0, b: 5.0 }, &rectangle(1.0, 1.0), [1.0, 1.0], -5.1..=-2.0);
}

#[test]
fn a_wall_is_the_outside_of_a_ring() {
    let wall = PlacedShape::Region(Region::outside(&Ring::circle(DVec2::ZERO, 5.0)));
    let gap = |shape: Shape, x: f64| {
        shape.placed(&Motion::new(DVec2::new(x, 0.0), 0.0, 1.0)).unwrap().gap(&wall, 9.0, TOLERANCE)
    };
    assert!(gap(rectangle(2.0, 3.0), 2.0).abs() < 1e-12);
    assert!((gap(Shape::Ellipse { a: 2.0, b: 1.0 }, 1.0) - 2.0).abs() < 1e-9);
    assert!((gap(Shape::Circle { radius: 1.0 }, 20.0) + 16.0).abs() < 1e-12);
    assert!(gap(rectangle(1.0, 1.0), 20.0) < -16.0);
    assert!(gap(outline(Ring::circle(DVec2::ZERO, 5.0), vec![]), 0.0).abs() < 1e-12);
}

fn random_shape(random: &mut Random) -> Shape {
    match random.random_range(0..5) {
        0 => Shape::Circle { radius: random.random_range(0.1..1.5) },
        1 => Shape::Ellipse { a: random.random_range(0.1..2.0), b: random.random_range(0.1..1.0) },
        kind => loop {
            let count = random.random_range(2..8);
            let vertices = (0..count).map(|index| Vertex {
                point: DVec2::from_angle(TAU * f64::from(index) / f64::from(count)) * random.random_range(0.7..2.0),
                bulge: if random.random_bool(0.5) { random.random_range(-0.6..1.3) } else { 0.0 },
            });
            let holes = if kind == 2 { vec![Ring::circle(DVec2::ZERO, 0.6)] } else { vec![] };
            if let Ok(outline) = Outline::new(Ring(vertices.collect()), holes) {
                break Shape::Outline(outline);
            }
        },
    }
}

/// The sides of a polygon within 1e-3 of the shape.
fn sides(shape: &Shape, motion: &Motion) -> Vec<[DVec2; 2]> {
    let oval = |a: f64, b: f64| {
        vec![(0..128).map(|k| DVec2::from_angle(TAU * f64::from(k) / 128.0) * DVec2::new(a, b)).collect()]
    };
    let rings: Vec<Vec<DVec2>> = match shape {
        Shape::Circle { radius } => oval(*radius, *radius),
        Shape::Ellipse { a, b } => oval(*a, *b),
        Shape::Outline(outline) => outline.rings().map(|ring| ring.flattened(1e-3)).collect(),
        _ => unreachable!(),
    };
    let rings = rings.into_iter().map(|points| Ring::polygon(points).moved(motion));
    rings.flat_map(|ring| ring.edges().map(|edge| [edge.start, edge.end]).collect::<Vec<_>>()).collect()
}

/// The least signed distance from points along `ours` to the polygon `theirs`.
fn brute_force(ours: &[[DVec2; 2]], theirs: &[[DVec2; 2]]) -> f64 {
    let signed_distance = |point: DVec2| {
        let to_side = |&[a, b]: &[DVec2; 2]| {
            point.distance(a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)))
        };
        let crosses = |&&[a, b]: &&[DVec2; 2]| {
            (a.y > point.y) != (b.y > point.y) && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y)
        };
        let distance = theirs.iter().map(to_side).fold(f64::INFINITY, f64::min);
        if theirs.iter().filter(crosses).count() % 2 == 1 { -distance } else { distance }
    };
    let along = |&[a, b]: &[DVec2; 2]| {
        let steps = (a.distance(b) / 0.02).ceil();
        (0..steps as usize).map(move |step| a.lerp(b, step as f64 / steps))
    };
    ours.iter().flat_map(along).map(signed_distance).fold(f64::INFINITY, f64::min)
}

fn random_pair(random: &mut Random) -> [(Shape, Motion); 2] {
    [(); 2].map(|()| {
        let position = DVec2::new(random.random_range(-2.5..2.5), random.random_range(-2.5..2.5));
        (random_shape(random), Motion::new(position, random.random_range(0.0..TAU), random.random_range(0.2..1.2)))
    })
}

#[test]
fn gaps_agree_with_brute_force() {
    let (mut random, mut apart, mut overlapping) = (Random::seed_from_u64(1), 0, 0);
    for case in 0..600 {
        let pair = random_pair(&mut random);
        let [a, b] = pair.each_ref().map(|(shape, motion)| shape.placed(motion).unwrap());
        let [ours, theirs] = pair.each_ref().map(|(shape, motion)| sides(shape, motion));
        let expected = brute_force(&ours, &theirs).min(brute_force(&theirs, &ours));
        let gap = a.gap(&b, f64::INFINITY, TOLERANCE);
        if expected > 0.02 {
            apart += 1;
            assert!((gap - expected).abs() < 3e-3, "case {case}: {gap} against {expected}");
            assert!((a.gap(&b, gap / 2.0, TOLERANCE) - gap / 2.0).abs() < 1e-12, "case {case}");
        } else if expected < -0.005 {
            overlapping += 1;
            assert!(a.gap(&b, 0.0, TOLERANCE) < expected / 3.0, "case {case}: {gap} against {expected}");
        }
    }
    assert!(apart > 200 && overlapping > 100);
}

#[test]
fn the_gap_passes_through_zero_at_a_contact() {
    let mut random = Random::seed_from_u64(2);
    for case in 0..500 {
        let [(first, place), (second, motion)] = random_pair(&mut random);
        let fixed = first.placed(&place).unwrap();
        let gap = |x: f64| {
            let moved = second.placed(&Motion { position: place.position + DVec2::new(x, 0.0), ..motion });
            fixed.gap(&moved.unwrap(), 1.0, TOLERANCE)
        };
        // Advancing by the gap never steps past the contact.
        let Some(x) = std::iter::successors(Some(12.0), |&x| Some(x - gap(x))).take(400).find(|&x| gap(x) < 1e-9)
        else {
            continue;
        };
        assert!(gap(x) > -1e-9, "case {case}: {}", gap(x));
        assert!((-1.01e-6..-TOLERANCE).contains(&gap(x - 1e-6)), "case {case}: {}", gap(x - 1e-6));
    }
}
