//! Spheres, and solids made of turned boxes, whose distance from a point has a closed form.

use phipack_geometry::spatial::Solid;
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{DistanceRule, Layout, Objective, Pose, Problem, Rotation};
use rand::{RngExt, SeedableRng};

use super::{assert_derivatives, layout_of, pin_last, program, shortfall};
use crate::container::free_box;
use crate::{Random, samples};

/// Each edge is sampled at this many steps, which are under 0.02 long.
const STEPS: i32 = 100;

/// The points within `rounding` of a box. A sphere is a box without sides.
#[derive(Clone, Copy)]
pub(super) struct Block {
    centre: DVec3,
    turn: DQuat,
    half: DVec3,
    rounding: f64,
}

impl Block {
    fn moved(self, pose: &Pose) -> Self {
        let (position, rotation) = pose.in_space();
        Self { centre: position + rotation * self.centre, turn: rotation * self.turn, ..self }
    }

    fn corner(&self, index: usize) -> DVec3 {
        let signs = DVec3::from([1, 2, 4].map(|bit| if index & bit == 0 { -1.0 } else { 1.0 }));
        self.centre + self.turn * (signs * self.half)
    }

    fn edge_points(&self) -> impl Iterator<Item = DVec3> {
        let ends = (0..8).flat_map(|from| [1, 2, 4].map(|bit| (from, from | bit))).filter(|(from, to)| from != to);
        let edges = ends.map(|(from, to)| (self.corner(from), self.corner(to)));
        edges.flat_map(|(from, to)| (0..=STEPS).map(move |step| from.lerp(to, f64::from(step) / f64::from(STEPS))))
    }

    fn signed_distance(&self, point: DVec3) -> f64 {
        let beyond = (self.turn.inverse() * (point - self.centre)).abs() - self.half;
        beyond.max(DVec3::ZERO).length() + beyond.max_element().min(0.0) - self.rounding
    }
}

fn random_point(random: &mut Random) -> DVec3 {
    2.0 * DVec3::from(random.random::<[f64; 3]>()) - 1.0
}

fn random_turn(random: &mut Random) -> DQuat {
    DQuat::from_scaled_axis(3.0 * random_point(random))
}

/// A sphere, a box, or two boxes that cross.
pub(super) fn random_shape(random: &mut Random) -> (Shape, Vec<Block>) {
    let count = random.random_range(0..3);
    if count == 0 {
        let radius = random.random_range(0.2..0.8);
        let ball = Block { centre: DVec3::ZERO, turn: DQuat::IDENTITY, half: DVec3::ZERO, rounding: radius };
        return (Shape::Sphere { radius }, vec![ball]);
    }
    let block = |_| Block {
        centre: 0.1 * random_point(random),
        turn: random_turn(random),
        half: 0.45 + 0.25 * random_point(random),
        rounding: 0.0,
    };
    let blocks: Vec<Block> = (0..count).map(block).collect();
    let parts = blocks.iter().map(|block| (0..8).map(|index| block.corner(index)).collect());
    (Shape::Solid(Solid::from_parts(parts.collect()).unwrap()), blocks)
}

pub(super) fn random_layout(problem: &Problem, size: f64, centre: DVec3, random: &mut Random) -> Layout {
    layout_of(problem, size, || Pose::Spatial {
        position: centre + 1.1 * random_point(random),
        rotation: random_turn(random),
    })
}

/// The distance between two shapes, or minus how deep an edge of one lies in the other. Two convex polyhedra are
/// nearest on an edge of one of them.
fn brute_gap(first: &[Block], second: &[Block]) -> f64 {
    let least = |own: &Block, other: &Block| {
        own.edge_points().map(|point| other.signed_distance(point)).fold(f64::MAX, f64::min) - own.rounding
    };
    first.iter().flat_map(|a| second.iter().map(|b| least(a, b).min(least(b, a)))).fold(f64::MAX, f64::min)
}

/// Two random shapes in a large box, and their distance by brute force.
fn random_pair(random: &mut Random) -> (Problem, Layout, f64) {
    let (shapes, blocks): (Vec<Shape>, Vec<Vec<Block>>) = (0..2).map(|_| random_shape(random)).unzip();
    let problem = samples::problem(shapes, 1, free_box().shape);
    let layout = random_layout(&problem, 100.0, DVec3::splat(50.0), random);
    let [first, second] = [0, 1]
        .map(|copy| blocks[copy].iter().map(|block| block.moved(&layout.placements[copy].pose)).collect::<Vec<_>>());
    (problem, layout, brute_gap(&first, &second))
}

#[test]
fn phi_functions_are_negative_exactly_where_solids_come_too_close() {
    let mut random = Random::seed_from_u64(1);
    let mut verdicts = [0; 2];
    for case in 0..600 {
        let (mut problem, layout, gap) = random_pair(&mut random);
        problem.clearance = if case % 2 == 0 { 0.0 } else { 0.3 };
        let room = gap - problem.clearance;
        if room.abs() > 0.01 {
            let shortfall = shortfall(&problem, &[], &layout);
            assert_eq!(shortfall > 0.0, room < 0.0, "case {case}: room {room}, shortfall {shortfall}");
            verdicts[usize::from(room < 0.0)] += 1;
        }
    }
    assert!(verdicts.iter().all(|count| *count > 150), "{verdicts:?}");
}

#[test]
fn solids_keep_their_wall_clearance_from_pins_at_any_scale() {
    let mut random = Random::seed_from_u64(4);
    let mut verdicts = [0; 2];
    for case in 0..400 {
        let (shapes, blocks): (Vec<Shape>, Vec<Vec<Block>>) = (0..2).map(|_| random_shape(&mut random)).unzip();
        let mut problem = samples::problem(shapes, 1, free_box().shape);
        problem.items[0].wall = if case % 2 == 0 { 0.0 } else { 0.3 };
        let scale = random.random_range(0.5..1.3);
        let mut layout = Layout { scale, ..random_layout(&problem, 100.0, DVec3::splat(50.0), &mut random) };
        let pins = pin_last(&mut layout, None);
        let scaled = |block: &Block| Block {
            centre: scale * block.centre,
            half: scale * block.half,
            rounding: scale * block.rounding,
            ..*block
        };
        let copy: Vec<Block> = blocks[0].iter().map(|block| scaled(block).moved(&layout.placements[0].pose)).collect();
        let pin: Vec<Block> = blocks[1].iter().map(|block| block.moved(&pins[0].pose)).collect();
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
    let mut random = Random::seed_from_u64(5);
    for case in 0..40 {
        let mut problem = samples::problem((0..3).map(|_| random_shape(&mut random).0).collect(), 1, free_box().shape);
        problem.items[0].wall = 0.05;
        problem.objective = [Objective::Scale, Objective::Clearance][case % 2];
        problem.container.sizes.fill(Some(4.0));
        let mut layout = Layout { clearance: 0.1, ..random_layout(&problem, 4.0, DVec3::splat(2.0), &mut random) };
        let pins = pin_last(&mut layout, None);
        assert_derivatives(program(&problem, &pins, &layout, 0.2), &mut random, case);
    }
}

#[test]
fn wall_phi_functions_are_negative_exactly_where_a_solid_sticks_out() {
    // Each container, its centre, and how far inside it a point lies.
    type Room = fn(DVec3) -> f64;
    let cases: [(&[f64], DVec3, Room); 4] = [
        (&[3.6, 4.0, 3.2], DVec3::new(1.8, 2.0, 1.6), |at| at.min(DVec3::new(3.6, 4.0, 3.2) - at).min_element()),
        (&[3.6], DVec3::splat(1.8), |at| at.min(3.6 - at).min_element()),
        (&[2.0], DVec3::ZERO, |at| 2.0 - at.length()),
        (&[1.9, 3.4], 1.7 * DVec3::Z, |at| (1.9 - at.truncate().length()).min(at.z).min(3.4 - at.z)),
    ];
    let mut random = Random::seed_from_u64(2);
    for (container, (sizes, centre, room_at)) in samples::solid_containers().into_iter().zip(cases) {
        let mut verdicts = [0; 2];
        for case in 0..150 {
            let (shape, blocks) = random_shape(&mut random);
            let mut problem = samples::problem(vec![shape], 1, container.clone());
            problem.items[0].wall = 0.05;
            let layout = Layout { sizes: sizes.to_vec(), ..random_layout(&problem, 0.0, centre, &mut random) };
            let moved = blocks.iter().map(|block| block.moved(&layout.placements[0].pose));
            let rooms = moved.flat_map(|block| (0..8).map(move |index| room_at(block.corner(index)) - block.rounding));
            let room = rooms.fold(f64::MAX, f64::min) - 0.05;
            assert_eq!(shortfall(&problem, &[], &layout) > 0.0, room < 0.0, "{container:?}, case {case}: room {room}");
            verdicts[usize::from(room < 0.0)] += 1;
        }
        assert!(verdicts.iter().all(|count| *count > 20), "{container:?}: {verdicts:?}");
    }
}

#[test]
fn derivatives_agree_with_finite_differences() {
    let mut random = Random::seed_from_u64(3);
    for (case, container) in samples::solid_containers().iter().cycle().take(64).enumerate() {
        let mut problem = samples::problem((0..3).map(|_| random_shape(&mut random).0).collect(), 1, container.clone());
        problem.items[1].rotation = Rotation::Upright;
        problem.clearance = [0.05, 0.0][case / 4 % 2];
        problem.distances.push(DistanceRule { between: [0, 1], min: None, max: Some(1.2 * problem.clearance) });
        problem.objective = [Objective::Volume, Objective::Scale][case / 8 % 2];
        if problem.objective == Objective::Scale {
            problem.container.sizes.fill(Some(2.0));
        }
        let layout = random_layout(&problem, 2.0, DVec3::ZERO, &mut random);
        assert_derivatives(program(&problem, &[], &layout, 0.2), &mut random, case);
    }
}
