//! Shapes in the plane.

use phipack_geometry::planar::{Decomposition, Motion, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{DistanceRule, Layout, Objective, Pose, Problem};
use rand::{RngExt, SeedableRng};

use super::{assert_derivatives, layout_of, pin_last, prepared, program, shortfall};
use crate::container::{Boundary, free_circle};
use crate::{Random, samples};

const FLATNESS: f64 = 2e-4;

fn polygons(shape: &Shape, motion: &Motion) -> Vec<Vec<DVec2>> {
    let oval = |a: f64, b: f64| {
        vec![Ring::circle(DVec2::ZERO, 1.0).flattened(FLATNESS).iter().map(|point| point * DVec2::new(a, b)).collect()]
    };
    let rings: Vec<Vec<DVec2>> = match shape {
        Shape::Circle { radius } => oval(*radius, *radius),
        Shape::Ellipse { a, b } => oval(*a, *b),
        Shape::Outline(outline) => outline.rings().map(|ring| ring.flattened(FLATNESS)).collect(),
        _ => unreachable!(),
    };
    rings.iter().map(|ring| ring.iter().map(|point| motion.apply(*point)).collect()).collect()
}

fn edges(rings: &[Vec<DVec2>]) -> impl Iterator<Item = (DVec2, DVec2)> {
    rings.iter().flat_map(|ring| ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)))
}

/// The distance from a point to the boundary, negative inside.
fn signed_distance(rings: &[Vec<DVec2>], point: DVec2) -> f64 {
    let to = |(a, b): (DVec2, DVec2)| {
        point.distance(a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)))
    };
    let crosses = |(a, b): &(DVec2, DVec2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    edges(rings).map(to).fold(f64::MAX, f64::min)
        * if edges(rings).filter(crosses).count() % 2 == 1 { -1.0 } else { 1.0 }
}

/// The distance between two shapes, or minus how deep a point of one's boundary lies in the other.
fn brute_gap(first: &[Vec<DVec2>], second: &[Vec<DVec2>]) -> f64 {
    let least = |own: &[Vec<DVec2>], other: &[Vec<DVec2>]| {
        let along = |(a, b): (DVec2, DVec2)| {
            let steps = (a.distance(b) / 0.02).ceil();
            (0..steps as usize).map(move |step| a.lerp(b, step as f64 / steps))
        };
        edges(own).flat_map(along).map(|point| signed_distance(other, point)).fold(f64::MAX, f64::min)
    };
    least(first, second).min(least(second, first))
}

fn random_layout(problem: &Problem, size: f64, centre: DVec2, random: &mut Random) -> Layout {
    layout_of(problem, size, || {
        let position = centre + DVec2::new(random.random_range(-1.3..1.3), random.random_range(-1.3..1.3));
        Pose::Planar { position, degrees: random.random_range(-180.0..180.0) }
    })
}

#[test]
fn phi_functions_are_negative_exactly_where_shapes_come_too_close() {
    let mut random = Random::seed_from_u64(1);
    let mut verdicts = [0; 2];
    for case in 0..600 {
        let mut problem =
            samples::problem(vec![samples::shape(&mut random), samples::shape(&mut random)], 1, free_circle().shape);
        problem.clearance = if case % 2 == 0 { 0.0 } else { 0.1 };
        let layout = random_layout(&problem, 100.0, DVec2::ZERO, &mut random);
        let [first, second] =
            [0, 1].map(|copy| polygons(&problem.items[copy].shape, &layout.placements[copy].pose.motion(1.0)));
        let room = brute_gap(&first, &second) - problem.clearance;
        let shortfall = shortfall(&problem, &[], &layout);
        if room.abs() > 0.01 {
            assert_eq!(shortfall > 0.0, room < 0.0, "case {case}: room {room}, shortfall {shortfall}");
            verdicts[usize::from(room < 0.0)] += 1;
        }
    }
    assert!(verdicts.iter().all(|count| *count > 100), "{verdicts:?}");
}

#[test]
fn copies_keep_their_wall_clearance_from_pins_at_any_scale() {
    let mut random = Random::seed_from_u64(5);
    let mut verdicts = [0; 2];
    for case in 0..400 {
        let shapes = vec![samples::shape(&mut random).mirrored(), samples::shape(&mut random)];
        let mut problem = samples::problem(shapes, 1, free_circle().shape);
        problem.clearance = 0.5;
        problem.items[0].wall = if case % 2 == 0 { 0.0 } else { 0.1 };
        let mut layout = random_layout(&problem, 100.0, DVec2::ZERO, &mut random);
        layout.scale = random.random_range(0.5..1.3);
        let pins = pin_last(&mut layout, (case % 3 == 0).then_some(70.0));
        let growth = if case % 3 == 0 { 100.0 / 70.0 } else { 1.0 };
        let motion = pins[0].pose.motion(growth);
        let pin = polygons(&problem.items[1].shape, &Motion { position: growth * motion.position, ..motion });
        let copy = polygons(&problem.items[0].shape, &layout.placements[0].pose.motion(layout.scale));
        let room = brute_gap(&copy, &pin) - problem.items[0].wall;
        if room.abs() > 0.01 {
            assert_eq!(shortfall(&problem, &pins, &layout) > 0.0, room < 0.0, "case {case}: room {room}");
            verdicts[usize::from(room < 0.0)] += 1;
        }
    }
    assert!(verdicts.iter().all(|count| *count > 80), "{verdicts:?}");
}

#[test]
fn derivatives_hold_among_pins_and_for_the_clearance() {
    let mut random = Random::seed_from_u64(6);
    for case in 0..60 {
        let mut problem =
            samples::problem((0..3).map(|_| samples::shape(&mut random)).collect(), 1, free_circle().shape);
        problem.items[0].wall = 0.05;
        problem.objective = [Objective::Size, Objective::Scale, Objective::Clearance][case % 3];
        problem.container.sizes[0] = (problem.objective != Objective::Size).then_some(2.0);
        let mut layout = Layout { clearance: 0.1, ..random_layout(&problem, 2.0, DVec2::ZERO, &mut random) };
        let pins = pin_last(&mut layout, (case % 2 == 0).then_some(1.7));
        assert_derivatives(program(&problem, &pins, &layout, 0.2), &mut random, case);
    }
}

#[test]
fn wall_phi_functions_are_negative_exactly_where_a_shape_sticks_out() {
    let mut random = Random::seed_from_u64(2);
    let mut verdicts = [0; 2];
    for (case, container) in samples::containers()[..4].iter().cycle().take(400).enumerate() {
        let is_cornered = Boundary::new(container).unit_extent.x == 0.5;
        let mut problem = samples::problem(vec![samples::shape(&mut random)], 1, container.clone());
        problem.items[0].wall = 0.05;
        let (size, centre) = if is_cornered { (4.0, DVec2::splat(2.0)) } else { (2.2, DVec2::ZERO) };
        let layout = random_layout(&problem, size, centre, &mut random);
        let wall = [layout.boundary(&problem).flattened(FLATNESS)];
        let corners = polygons(&problem.items[0].shape, &layout.placements[0].pose.motion(1.0)).concat();
        let room = corners.iter().map(|corner| -signed_distance(&wall, *corner)).fold(f64::MAX, f64::min) - 0.05;
        if room.abs() > 0.002 {
            assert_eq!(shortfall(&problem, &[], &layout) > 0.0, room < 0.0, "case {case}: room {room}");
            verdicts[usize::from(room < 0.0)] += 1;
        }
    }
    assert!(verdicts.iter().all(|count| *count > 80), "{verdicts:?}");
}

#[test]
fn derivatives_agree_with_finite_differences() {
    let mut random = Random::seed_from_u64(3);
    for (case, container) in samples::containers().iter().cycle().take(72).enumerate() {
        let mut problem = samples::problem((0..3).map(|_| samples::shape(&mut random)).collect(), 1, container.clone());
        problem.clearance = 0.05;
        problem.distances.push(DistanceRule { between: [0, 1], min: None, max: Some(0.06) });
        problem.objective = [Objective::Area, Objective::Perimeter, Objective::Scale][case / 6 % 3];
        if problem.objective == Objective::Scale {
            problem.container.sizes.fill(Some(2.0));
        }
        let mut layout = random_layout(&problem, 2.0, DVec2::ZERO, &mut random);
        prepared(&problem).wrap(&problem, &mut layout);
        assert_derivatives(program(&problem, &[], &layout, 0.2), &mut random, case);
    }
}

#[test]
fn pieces_and_slivers_make_up_the_shape() {
    let mut random = Random::seed_from_u64(4);
    for case in 0..300 {
        let shape = samples::shape(&mut random);
        let Shape::Outline(outline) = &shape else { continue };
        let Decomposition { pieces, hollows, .. } = shape.decomposition().unwrap();
        let slivers = hollows.iter().map(|edge| {
            edge.start.distance_squared(edge.end) * (edge.sweep().abs() / 2.0).tan() / 4.0 + edge.segment_area()
        });
        let area = pieces.iter().map(|piece| piece.boundary.area()).chain(slivers).sum::<f64>();
        assert!((area - outline.area()).abs() < 1e-9, "case {case}: {area} against {}", outline.area());

        let whole = polygons(&shape, &Motion::IDENTITY);
        let parts: Vec<[Vec<DVec2>; 1]> = pieces.iter().map(|piece| [piece.boundary.flattened(FLATNESS)]).collect();
        for _ in 0..100 {
            let point = DVec2::new(random.random_range(-1.5..1.5), random.random_range(-1.5..1.5));
            let covers = parts.iter().filter(|part| signed_distance(&part[..], point) < -2.0 * FLATNESS).count();
            assert!(
                covers <= usize::from(signed_distance(&whole, point) < 0.0),
                "case {case}: {point} lies in {covers} pieces"
            );
        }
    }
}
