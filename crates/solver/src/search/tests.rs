use glam::{Quat, Vec3A};
use phipack_geometry::Shape;
use phipack_model::{Problem, Rotation};
use rand::{RngExt, SeedableRng};

use super::bodies::{Family, with_bodies};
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
fn problems() -> Vec<Problem> {
    let mut random = Random::seed_from_u64(5);
    let mut problems = Vec::new();
    for container in samples::containers() {
        let circles = vec![Shape::Circle { radius: 1.0 }, Shape::Circle { radius: 0.6 }];
        let ellipses = vec![Shape::Ellipse { a: 1.0, b: 0.4 }, Shape::Circle { radius: 0.6 }];
        for shapes in [circles, ellipses, (0..3).map(|_| samples::shape(&mut random)).collect()] {
            let problem = Problem { clearance: 0.05, ..samples::problem(shapes, 5, container.clone()) };
            problems.push(Frame::new(&problem).unwrap().problem);
        }
        let mut listed = problems[problems.len() - 1].clone();
        listed.items.iter_mut().for_each(|item| item.rotation = Rotation::Listed(vec![0.0, 90.0]));
        problems.push(listed);
    }
    problems
}

fn started<'a, B: Bodies>(bodies: &'a mut B, problem: &'a Problem, instructions: Instructions) -> BasinHopper<'a, B> {
    let mut hopper = BasinHopper::new(Scene::new(bodies, problem, false, instructions));
    start::insert_greedily(&mut hopper.scene, 1.0, &mut Random::seed_from_u64(6), &mut || false);
    hopper
}

#[test]
fn forces_and_torques_agree_with_finite_differences() {
    fn errors<B: Bodies>(mut hopper: BasinHopper<B>) -> Vec<f64> {
        const STEP: f32 = 1e-3;
        let everything = CopySet::full(hopper.scene.len());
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
    for problem in problems() {
        with_bodies!(&mut Family::new(&problem).unwrap(), bodies => all.extend(errors(started(bodies, &problem, Instructions::best()))));
    }
    // A step may cross a kink, where two edges cost the same.
    let wrong = all.iter().filter(|error| **error > 0.02).count();
    assert!(all.len() > 150 && wrong * 50 <= all.len(), "{wrong} of {}: {all:?}", all.len());
}

#[test]
fn vector_and_portable_kernels_give_the_same_bits() {
    for problem in problems() {
        let [vector, portable] = [Instructions::best(), Instructions::PORTABLE].map(|instructions| {
            with_bodies!(&mut Family::with(&problem.items, problem.widest_gap(), instructions).unwrap(), bodies => {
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
