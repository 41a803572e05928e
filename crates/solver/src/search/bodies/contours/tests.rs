use glam::{Quat, Vec3A};
use phipack_geometry::planar::Motion;
use rand::{RngExt, SeedableRng};

use super::Contours;
use crate::frame::Frame;
use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::Push;
use crate::search::numeric::pose::Pose;
use crate::{Random, samples};

#[test]
fn contours_touch_where_the_true_shapes_do_and_their_forces_agree_with_finite_differences() {
    const GAP: f32 = 0.05;
    const STEP: f32 = 1e-3;
    let mut random = Random::seed_from_u64(4);
    let (mut touching, mut kinked) = (0, 0);
    for _ in 0..30 {
        let shapes = (0..2).map(|_| samples::shape(&mut random)).collect();
        let problem = Frame::new(&samples::problem(shapes, 1, samples::containers()[0].clone())).unwrap().problem;
        let mut contours = Contours::new(&problem.items, GAP.into()).unwrap();
        contours.populate(&[0, 1]);
        contours.place(1, &Pose::default());
        let fixed = problem.items[1].shape.placed(&Motion::IDENTITY).unwrap();
        for _ in 0..200 {
            let position = Vec3A::new(random.random_range(-1.6..1.6), random.random_range(-1.6..1.6), 0.0);
            let angle: f32 = random.random_range(0.0..6.0);
            let motion = Motion::new(position.truncate().as_dvec2(), angle.into(), 1.0);
            let distance = problem.items[0].shape.placed(&motion).unwrap().gap(&fixed, 1.0, 1e-9) as f32;
            let mut push = Push::new(position, 1);
            let mut energy_at = |shift: f32, push: &mut Push| {
                contours.place(0, &Pose { position: position + shift * Vec3A::X, turn: Quat::from_rotation_z(angle) });
                contours.overlap(0, 1, GAP, &mut (), push)
            };
            let energy = energy_at(0.0, &mut push);
            assert!((energy > 0.0) == (distance < GAP) || (distance - GAP).abs() < 2e-4, "{energy} at {distance}");
            if distance > 0.0 && distance < GAP - 2.0 * STEP {
                let [before, after] = [-STEP, STEP].map(|step| energy_at(step, &mut Push::new(position, 1)));
                let exact = 2.0 * push.wrench.force.x;
                touching += 1;
                kinked += usize::from((exact - (after - before) / (2.0 * STEP)).abs() > 0.02 * (0.05 + exact.abs()));
            }
        }
    }
    assert!(touching > 100 && 30 * kinked < touching, "{kinked} of {touching}");
}
