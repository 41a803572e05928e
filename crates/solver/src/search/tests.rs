use glam::{Quat, Vec3A};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Container, ContainerShape, Objective, Obstacle, Polygon, Pose as ModelPose, Problem, Rotation};
use rand::{RngExt, SeedableRng};

use super::bodies::{Family, with_bodies};
use super::container::SoftContainer;
use super::energy::Scene;
use super::start;
use crate::frame::Frame;
use crate::search::bodies::Bodies;
use crate::search::energy::CopySet;
use crate::search::hopping::BasinHopper;
use crate::search::numeric::grid::Grid;
use crate::search::numeric::lanes::Instructions;
use crate::search::numeric::pose::{Bounds, Pose};
use crate::{Random, samples};

/// Circles, ellipses, and mixed shapes at free and at listed angles, in every container.
fn problems() -> Vec<Frame> {
    let mut random = Random::seed_from_u64(5);
    let mut problems = Vec::new();
    for container in samples::containers() {
        let circles = vec![Shape::Circle { radius: 1.0 }, Shape::Circle { radius: 0.6 }];
        let ellipses = vec![Shape::Ellipse { a: 1.0, b: 0.4 }, Shape::Circle { radius: 0.6 }];
        for shapes in [circles, ellipses, (0..3).map(|_| samples::shape(&mut random)).collect()] {
            let problem = Problem { clearance: 0.05, ..samples::problem(shapes, 5, container.clone()) };
            problems.push(Frame::new(&problem).unwrap());
        }
        let mut listed = problems[problems.len() - 1].clone();
        listed.problem.items.iter_mut().for_each(|item| item.rotation = Rotation::Listed(vec![0.0, 90.0]));
        problems.push(listed);
    }
    problems
}

fn started<'a, B: Bodies>(bodies: &'a mut B, frame: &'a Frame, instructions: Instructions) -> BasinHopper<'a, B> {
    let mut hopper = BasinHopper::new(Scene::new(bodies, frame, SoftContainer::with_pins(frame, false), instructions));
    start::insert_greedily(&mut hopper.scene, 1.0, &mut Random::seed_from_u64(6), &mut || false);
    hopper
}

#[test]
fn forces_and_torques_agree_with_finite_differences() {
    fn errors<B: Bodies>(mut hopper: BasinHopper<B>) -> Vec<f64> {
        const STEP: f32 = 1e-3;
        let everything = CopySet::full(hopper.scene.len());
        // A start comes to lie just where contacts begin, and the slope has kinks there.
        for copy in everything.iter() {
            let pose = hopper.scene.poses[copy];
            let shift = 0.05 * (Quat::from_rotation_z(copy as f32) * Vec3A::X);
            hopper.scene.put(copy, Pose { position: pose.position + shift, ..pose });
        }
        let mut errors = Vec::new();
        for (copy, (shift, turn)) in
            everything.iter().zip([(Vec3A::X, 0.0), (Vec3A::Y, 0.0), (Vec3A::ZERO, 1.0)].into_iter().cycle())
        {
            let (pose, turn) = (hopper.scene.poses[copy], turn * B::TURNS as f32);
            let [before, after, _] = [-STEP, STEP, 0.0].map(|step| {
                let turn = Quat::from_rotation_z(step * turn) * pose.turn;
                hopper.scene.put(copy, Pose { position: pose.position + step * shift, turn });
                hopper.scene.evaluate(&everything, Some(0.0))
            });
            let wrench = hopper.scene.gradient.wrenches[copy];
            let exact = f64::from(wrench.force.dot(shift) + wrench.torque.z * turn);
            errors.push((exact - (after - before) / f64::from(2.0 * STEP)).abs() / (0.05 + exact.abs()));
        }
        errors
    }
    let mut all = Vec::new();
    for problem in problems().into_iter().chain(pinned_problems()) {
        with_bodies!(&mut Family::new(&problem, Instructions::best()).unwrap(), bodies => all.extend(errors(started(bodies, &problem, Instructions::best()))));
    }
    // A step may cross a kink, where two edges cost the same.
    let wrong = all.iter().filter(|error| **error > 0.02).count();
    assert!(all.len() > 150 && wrong * 50 <= all.len(), "{wrong} of {}: {all:?}", all.len());
}

#[test]
fn a_symmetric_scene_has_half_the_energy_of_the_whole_and_the_same_forces() {
    fn compare<B: Bodies>(bodies: &mut B, whole: &Frame) -> usize {
        let best = Instructions::best();
        let container = || SoftContainer::with_pins(whole, false);
        let symmetries = Scene::new(bodies, whole, container(), best).symmetries();
        let half = whole.with_counts(&whole.problem.items.iter().map(|item| item.count / 2).collect::<Vec<_>>());
        let involutions: Vec<_> = symmetries.into_iter().filter(|symmetry| symmetry.is_involution()).take(3).collect();
        for symmetry in &involutions {
            let mut tied = container();
            tied.symmetry = Some(*symmetry);
            let mut scene = Scene::new(bodies, &half, tied, best);
            start::insert_greedily(&mut scene, 1.0, &mut Random::seed_from_u64(6), &mut || false);
            let energy = scene.evaluate(&CopySet::full(scene.len()), Some(0.0));
            let forces: Vec<_> =
                (0..scene.len()).map(|copy| (scene.poses[copy], scene.gradient.wrenches[copy])).collect();
            let unfolded = scene.unfolded(&scene.snapshot());

            let mut scene = Scene::new(bodies, whole, container(), best);
            start::Origin::Recount(unfolded).arrange(&mut scene, &mut Random::seed_from_u64(6), &mut || false);
            let twice = scene.evaluate(&CopySet::full(scene.len()), Some(0.0));
            assert!((twice - 2.0 * energy).abs() <= 0.01 * twice + 1e-6, "{twice} and {energy}");
            for (pose, wrench) in forces {
                let copy = scene.poses.iter().position(|own| own.position.abs_diff_eq(pose.position, 1e-4)).unwrap();
                let force = scene.gradient.wrenches[copy].force;
                assert!(force.abs_diff_eq(wrench.force, 0.02), "{force} and {}", wrench.force);
            }
        }
        involutions.len()
    }
    let mut random = Random::seed_from_u64(5);
    let mut compared = 0;
    for container in [ContainerShape::Square, ContainerShape::Circle] {
        let round = vec![Shape::Ellipse { a: 1.0, b: 0.4 }, Shape::Circle { radius: 0.6 }];
        for shapes in [round, (0..2).map(|_| samples::shape(&mut random)).collect()] {
            let frame = Frame::new(&samples::problem(shapes, 6, container.clone())).unwrap();
            compared += with_bodies!(&mut Family::new(&frame, Instructions::best()).unwrap(), bodies => compare(bodies, &frame));
        }
    }
    assert!(compared >= 4);
}

/// Circles and mixed shapes around obstacles, in containers that are resized in each of the ways there are.
fn pinned_problems() -> Vec<Frame> {
    let mut random = Random::seed_from_u64(9);
    let ell = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [1.0, 1.0], [1.0, 2.0], [0.0, 2.0]].map(DVec2::from);
    let ell = ContainerShape::Polygon(Polygon::new(ell.to_vec()).unwrap());
    let containers = [
        (Container::new(ContainerShape::Rectangle, vec![None, Some(5.0)]), Objective::Size),
        (Container::new(ContainerShape::Square, vec![Some(6.0)]), Objective::Scale),
        (Container::new(ell.clone(), vec![None]), Objective::Size),
        (Container::new(ell, vec![Some(4.0)]), Objective::Scale),
    ];
    let mut frames = Vec::new();
    for (container, objective) in containers {
        for are_round in [true, false, true, false] {
            let mut shape = |radius| if are_round { Shape::Circle { radius } } else { samples::shape(&mut random) };
            let mut problem = samples::problem(vec![shape(0.8), shape(0.5)], 8, container.shape.clone());
            problem.items.iter_mut().for_each(|item| item.wall = 0.1);
            let pose = ModelPose::Planar { position: DVec2::new(2.0, 2.5), degrees: 40.0 };
            let obstacles = vec![Obstacle { shape: samples::shape(&mut random), pose }];
            let container = Container { obstacles, ..container.clone() };
            frames.push(Frame::new(&Problem { container, objective, ..problem }).unwrap());
        }
    }
    frames
}

#[test]
fn the_load_on_a_container_with_pins_agrees_with_finite_differences() {
    fn error<B: Bodies>(mut hopper: BasinHopper<B>) -> f64 {
        const STEP: f32 = 3e-4;
        let scene = &mut hopper.scene;
        let everything = CopySet::full(scene.len());
        let (extent, axes) = (0.93 * scene.container.size.extent, scene.container.stretches[0]);
        let [before, after, _] = [-STEP, STEP, 0.0].map(|step| {
            scene.container.set_extent(extent * (1.0 + step * axes));
            scene.evaluate(&everything, Some(0.0))
        });
        let exact = f64::from(scene.gradient.extent.dot(extent * axes));
        assert!(exact.abs() > 0.01, "nothing presses on the container");
        (exact - (after - before) / f64::from(2.0 * STEP)).abs() / exact.abs()
    }
    let best = Instructions::best();
    let errors: Vec<f64> = pinned_problems()
        .iter()
        .map(
            |frame| with_bodies!(&mut Family::new(frame, best).unwrap(), bodies => error(started(bodies, frame, best))),
        )
        .collect();
    // A step may cross a kink.
    assert!(errors.iter().filter(|error| **error > 0.01).count() <= 1, "{errors:?}");
}

#[test]
fn vector_and_portable_kernels_give_the_same_bits() {
    for problem in problems() {
        let [vector, portable] = [Instructions::best(), Instructions::PORTABLE].map(|instructions| {
            with_bodies!(&mut Family::new(&problem, instructions).unwrap(), bodies => {
                let (mut hopper, mut random) = (started(bodies, &problem, instructions), Random::seed_from_u64(7));
                hopper.rest(0.02, 50, 0.0);
                (0..10).for_each(|_| _ = hopper.step(0.1, &mut random));
                (hopper.energy, hopper.kept)
            })
        });
        assert_eq!(vector, portable);
    }
}

#[test]
fn the_grid_finds_what_brute_force_finds() {
    let mut random = Random::seed_from_u64(8);
    for (copies, dimension) in [(150, 2), (150, 3), (700, 2), (700, 3)] {
        let mut random_box = || {
            let mut draw = |most: f32| {
                Vec3A::from([0, 1, 2].map(|axis| if axis < dimension { random.random_range(0.0..most) } else { 0.0 }))
            };
            Bounds::around(draw(80.0) - draw(20.0), draw(3.0) * draw(3.0))
        };
        let mut grid = Grid::new(copies, dimension, &Bounds::around(Vec3A::splat(30.0), Vec3A::splat(35.0)));
        (0..3 * copies).for_each(|step| grid.set(step % copies, random_box()));
        let mut total = 0;
        for _ in 0..200 {
            let query = random_box();
            let (mut found, meets) = (Vec::new(), |copy: &usize| grid.get(*copy).meets(&query));
            grid.visit(&query, &mut Vec::new(), |copy| {
                found.push(copy);
                true
            });
            assert!(found.len() < copies / 2);
            found.retain(meets);
            assert_eq!(found, (0..copies).filter(meets).collect::<Vec<usize>>());
            total += found.len();
        }
        assert!(total > 20);
    }
}
