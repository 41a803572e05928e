//! The kernels against exact distances and finite differences.

use glam::{Quat, Vec3A};
use phipack_geometry::spatial::{Motion, Solid};
use phipack_geometry::{DVec3, Shape};
use phipack_model::{Container, ContainerShape, Item, Objective, Problem, Rotation};
use rand::{RngExt, SeedableRng};

use super::Polyhedra;
use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::{Push, Wrench};
use crate::search::numeric::lanes::Instructions;
use crate::search::numeric::pose::Pose;
use crate::{Random, samples};

fn point(random: &mut Random) -> Vec3A {
    2.0 * Vec3A::from(random.random::<[f32; 3]>()) - 1.0
}

/// A solid of two parts, a sphere or another solid, the second's pose, and their true distance.
fn case(index: usize, random: &mut Random) -> (Problem, Pose, f32) {
    let mut part = |count: usize| (0..count).map(|_| 0.7 * point(random).as_dvec3()).collect::<Vec<DVec3>>();
    let [first, second] =
        [vec![part(5), part(7)], vec![part(4 + index % 20)]].map(|parts| Solid::from_parts(parts).unwrap());
    let pose = Pose { position: 0.9 * point(random), turn: Quat::from_scaled_axis(3.0 * point(random).to_vec3()) };
    let motion = Motion::new(pose.position.as_dvec3(), pose.turn.as_dquat());
    let (distance, second) = match index % 3 {
        0 => (first.gap_to_point(motion.position, 9.0) - 0.3, Shape::Sphere { radius: 0.3 }),
        _ => (first.gap(&second, &motion, 9.0), Shape::Solid(second)),
    };
    let item = |shape: Shape| Item {
        name: String::new(),
        shape,
        count: 1,
        rotation: Rotation::Free,
        wall: 0.0,
        mirror: false,
        demand: Default::default(),
    };
    let problem = Problem {
        name: String::new(),
        container: Container::new(ContainerShape::Cube, vec![None]),
        objective: Objective::Size,
        max_scale: None,
        clearance: 0.0,
        items: vec![item(Shape::Solid(first)), item(second)],
        distances: Vec::new(),
        separable: false,
        stock: Vec::new(),
    };
    (problem, pose, distance as f32)
}

fn populated(problem: &Problem, instructions: Instructions) -> Polyhedra {
    let mut bodies = Polyhedra::new(&problem.items, instructions).unwrap();
    bodies.populate(&[0, 1]);
    bodies
}

/// The energy and the push on the second copy, once the planes have settled.
fn press(bodies: &mut Polyhedra, pose: &Pose, gap: f32) -> (f32, Wrench) {
    bodies.place(0, &Pose::default());
    bodies.place(1, pose);
    let mut last = (0.0, Wrench::default());
    // A plane that has far to tilt takes many evaluations to get there.
    for _ in 0..40 {
        let mut push = Push::new(pose.position, 3);
        last = (bodies.overlap(1, 0, gap, &mut (), &mut push), push.wrench);
    }
    last
}

#[test]
fn the_energy_is_zero_exactly_where_solids_keep_their_distance() {
    let mut random = Random::seed_from_u64(1);
    for index in 0..600 {
        let ((problem, pose, distance), gap) = (case(index, &mut random), [0.0, 0.1][index % 2]);
        let [energy, portable] = [Instructions::best(), Instructions::PORTABLE]
            .map(|instructions| press(&mut populated(&problem, instructions), &pose, gap).0);
        assert_eq!(energy, portable);
        assert!(
            (distance - gap).abs() < 1e-3 || (energy > 1e-9) == (distance < gap),
            "{index}: {energy} at {distance}"
        );
    }
}

/// By central differences, along a random shift and turn.
fn assert_forces_are_slopes(bodies: &mut Polyhedra, pose: &Pose, gap: f32, index: usize, random: &mut Random) {
    let (wrench, shift, turn) = (press(bodies, pose, gap).1, point(random), point(random));
    let [ahead, behind] = [2e-3, -2e-3].map(|step| {
        let turn = Quat::from_scaled_axis(step * turn.to_vec3()) * pose.turn;
        press(bodies, &Pose { position: pose.position + step * shift, turn }, gap).0
    });
    let slope = 2.0 * (wrench.force.dot(shift) + wrench.torque.dot(turn));
    assert!(((ahead - behind) / 4e-3 - slope).abs() < 0.2 * wrench.force.length(), "{index}");
}

#[test]
fn forces_agree_with_finite_differences() {
    let (mut random, mut tested) = (Random::seed_from_u64(2), 0);
    for index in 0..600 {
        let ((problem, pose, distance), gap) = (case(index, &mut random), [0.0, 0.1][index % 2]);
        if !(0.01..0.05).contains(&(gap - distance)) {
            continue;
        }
        let mut bodies = populated(&problem, Instructions::best());
        assert_forces_are_slopes(&mut bodies, &pose, gap, index, &mut random);
        tested += 1;
    }
    assert!(tested > 20);
}

#[test]
fn smooth_solids_have_the_energy_and_the_forces_of_their_true_gaps() {
    let (mut random, mut tested) = (Random::seed_from_u64(3), 0);
    for index in 0..900 {
        let ((mut problem, pose, _), gap) = (case(index, &mut random), [0.0, 0.1][index % 2]);
        problem.items[0].shape = samples::smooth(index / 2, &mut random);
        if index % 5 < 3 {
            problem.items[1].shape = samples::smooth(index / 7, &mut random);
        }
        let motion = Motion::new(pose.position.as_dvec3(), pose.turn.as_dquat());
        let depth = gap - problem.items[0].shape.solid_gap(&problem.items[1].shape, &motion, 9.0) as f32;
        let mut bodies = populated(&problem, Instructions::best());
        let energy = press(&mut bodies, &pose, gap).0;
        // A cylinder's ends are domed.
        assert!(depth.abs() < 7e-3 || (energy > 1e-9) == (depth > 0.0), "{index}: {energy} at {depth}");
        if (0.01..0.05).contains(&depth) {
            assert_forces_are_slopes(&mut bodies, &pose, gap, index, &mut random);
            tested += 1;
        }
    }
    assert!(tested > 20);
}
