//! The check and validation in 3D.

use phipack_geometry::spatial::Solid;
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::{Container, ContainerShape, Layout, Placement, Pose, Problem, Rotation};

use crate::check;

const BALL: Shape = Shape::Sphere { radius: 1.0 };

fn block(x: f64, y: f64, z: f64) -> Shape {
    Shape::Solid(Solid::cuboid(DVec3::new(x, y, z)).unwrap())
}

fn problem(shape: ContainerShape, sizes: &[Option<f64>], items: &[(Shape, usize)]) -> Problem {
    Problem { container: Container::new(shape, sizes.to_vec()), ..super::strip(1.0, items) }
}

fn layout(sizes: &[f64], poses: &[([f64; 3], DQuat)]) -> Layout {
    let poses = poses.iter().map(|&(position, rotation)| Pose::Spatial { position: position.into(), rotation });
    Layout::new(sizes.to_vec(), poses.map(|pose| Placement::new(0, pose)).collect())
}

/// The amount of the worst violation; 0 if there is none.
fn miss(problem: &Problem, layout: &Layout) -> f64 {
    check(problem, layout).map_or_else(|violations| violations[0].amount, |_| 0.0)
}

#[test]
fn touching_is_valid_and_an_overlap_is_measured() {
    let items = [(block(2.0, 2.0, 2.0), 2), (BALL, 1)];
    let mut problem = problem(ContainerShape::Box, &[None, Some(2.0), Some(2.0)], &items);
    let row = |xs: [f64; 3]| layout(&[6.0, 2.0, 2.0], &xs.map(|x| ([x, 1.0, 1.0], DQuat::IDENTITY)));
    assert_eq!(check(&problem, &row([1.0, 3.0, 5.0])), Ok(6.0));
    for xs in [[1.0, 3.0 - 1e-6, 5.0], [1.0, 3.0, 5.0 - 1e-6], [1.0 - 1e-6, 3.0, 5.0], [1.0, 3.0, 5.0 + 1e-6]] {
        assert!((miss(&problem, &row(xs)) - 1e-6).abs() < 1e-12, "{xs:?}");
    }
    problem.clearance = 0.25;
    assert!((miss(&problem, &row([1.0, 3.0, 5.0])) - 0.25).abs() < 1e-12);
}

#[test]
fn round_walls_hold_corners() {
    let cube = [(block(2.0, 2.0, 2.0), 1)];
    let in_sphere = problem(ContainerShape::Sphere, &[None], &cube);
    let short = miss(&in_sphere, &layout(&[1.5], &[([0.0; 3], DQuat::IDENTITY)]));
    assert!((short - (3f64.sqrt() - 1.5)).abs() < 1e-12);
    let in_cylinder = problem(ContainerShape::Cylinder, &[None, Some(2.0)], &cube);
    let at = |z: f64| layout(&[2f64.sqrt(), 2.0], &[([0.0, 0.0, z], DQuat::from_rotation_z(0.3))]);
    assert_eq!(miss(&in_cylinder, &at(1.0)), 0.0);
    assert!((miss(&in_cylinder, &at(0.9)) - 0.1).abs() < 1e-12);
}

#[test]
fn each_rule_allows_only_its_rotations() {
    let turns = [
        DQuat::IDENTITY,
        DQuat::from_rotation_x(90f64.to_radians()),
        DQuat::from_rotation_z(0.3),
        DQuat::IDENTITY * 2.0,
    ];
    let rules = [
        (Rotation::None, [true, false, false, false]),
        (Rotation::Axes, [true, true, false, false]),
        (Rotation::Upright, [true, false, true, false]),
        (Rotation::Free, [true, true, true, false]),
    ];
    for (rule, allowed) in rules {
        let mut problem = problem(ContainerShape::Cube, &[None], &[(block(1.0, 2.0, 3.0), 1)]);
        problem.items[0].rotation = rule;
        assert_eq!(turns.map(|turn| check(&problem, &layout(&[9.0], &[([4.0; 3], turn)])).is_ok()), allowed);
    }
}

#[test]
fn a_solid_is_refused_only_if_no_allowed_rotation_fits() {
    let fits = |rule: Rotation, depth: f64, height: f64| {
        let mut problem =
            problem(ContainerShape::Box, &[None, Some(depth), Some(height)], &[(block(1.0, 2.0, 3.0), 1)]);
        problem.items[0].rotation = rule;
        problem.validate().is_ok()
    };
    assert!(fits(Rotation::None, 2.0, 3.0) && !fits(Rotation::None, 1.0, 3.0));
    assert!(
        fits(Rotation::Upright, 1.0, 3.0) && !fits(Rotation::Upright, 3.0, 2.0) && !fits(Rotation::Upright, 0.9, 3.0)
    );
    assert!(fits(Rotation::Axes, 3.0, 1.0) && fits(Rotation::Free, 3.0, 1.0) && !fits(Rotation::Free, 3.0, 0.9));
}

#[test]
fn a_vast_container_does_not_widen_the_tolerance() {
    for shape in [BALL, block(2.0, 2.0, 2.0)] {
        let problem = problem(ContainerShape::Box, &[None, Some(2.0), Some(2.0)], &[(shape, 2)]);
        let pair = |x: f64| layout(&[1e10, 2.0, 2.0], &[1.0, x].map(|x| ([x, 1.0, 1.0], DQuat::IDENTITY)));
        assert_eq!(check(&problem, &pair(3.0)), Ok(1e10));
        assert!(check(&problem, &pair(3.0 - 1e-6)).is_err());
        assert!(check(&problem, &pair(1.0)).is_err());
    }
}
