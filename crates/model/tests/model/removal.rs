//! Removals, against sweeps in small steps.

use phipack_geometry::spatial::{Bounds, Mesh, Motion, Smooth, Solid};
use phipack_geometry::{DQuat, DVec3, Shape};
use phipack_model::removal::Pull;
use phipack_model::{Container, ContainerShape, Layout, Placement, Pose, Problem, check, check_layout};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const MIDDLE: DVec3 = DVec3::splat(20.0);

fn boxes(corners: &[[[f64; 3]; 2]]) -> Solid {
    let part = |&[low, high]: &[[f64; 3]; 2]| Bounds { low: low.into(), high: high.into() }.corners().to_vec();
    Solid::from_parts(corners.iter().map(part).collect()).unwrap()
}

/// A square ring about z, with a hole of 2 by 2.
fn ring(as_mesh: bool) -> Shape {
    let bars = [[-1.5, -1.5, 1.5, -1.0], [-1.5, 1.0, 1.5, 1.5], [-1.5, -1.25, -1.0, 1.25], [1.0, -1.25, 1.5, 1.25]];
    let solid = boxes(&bars.map(|[x, y, u, v]| [[x, y, -0.25], [u, v, 0.25]]));
    let Mesh { vertices, triangles } = solid.triangles().into_owned();
    let faces: Vec<Vec<usize>> = triangles.iter().map(|corners| corners.map(|at| at as usize).to_vec()).collect();
    Shape::Solid(if as_mesh { Solid::from_faces(&vertices, &faces).unwrap().0 } else { solid })
}

/// One copy of each shape, at these places about the middle of a large cube.
fn case(shapes: &[Shape], poses: &[(DVec3, DQuat)]) -> (Problem, Layout) {
    let items: Vec<_> = shapes.iter().map(|shape| (shape.clone(), 1)).collect();
    let container = Container::new(ContainerShape::Cube, vec![None]);
    let place = |(item, &(at, rotation))| Placement::new(item, Pose::Spatial { position: MIDDLE + at, rotation });
    let layout = Layout::new(vec![40.0], poses.iter().enumerate().map(place).collect());
    (Problem { container, separable: true, ..super::strip(1.0, &items) }, layout)
}

fn verdict(problem: &Problem, layout: &Layout, removal: &[(usize, DVec3)]) -> Result<f64, String> {
    let removal = removal.iter().map(|&(placement, direction)| Pull { placement, direction }).collect();
    check(problem, &Layout { removal, ..layout.clone() }.into()).map_err(|violations| violations[0].message.clone())
}

fn point(random: &mut Random) -> DVec3 {
    2.0 * DVec3::from(random.random::<[f64; 3]>()) - 1.0
}

fn turn(random: &mut Random) -> DQuat {
    DQuat::from_scaled_axis(3.0 * point(random))
}

/// The least gap to the `others` that a copy meets on its way out.
fn sweep(problem: &Problem, layout: &Layout, pull: Pull, others: &[usize]) -> f64 {
    let motion = |copy: usize, shift: DVec3| {
        let (position, rotation) = layout.placements[copy].pose.in_space();
        Motion::new(position + shift, rotation)
    };
    let gap = |step: i32, other: usize| {
        let own = motion(pull.placement, 0.02 * f64::from(step) * pull.direction);
        let view = motion(other, DVec3::ZERO).seen_from(&own);
        problem.items[pull.placement].shape.solid_gap(&problem.items[other].shape, &view, 0.05)
    };
    (0..400).flat_map(|step| others.iter().map(move |other| gap(step, *other))).fold(f64::MAX, f64::min)
}

/// Shapes of every kind, as close as they happen to fall without overlapping.
fn heap(count: usize, random: &mut Random) -> (Problem, Layout) {
    let smooth = [Smooth::ellipsoid(DVec3::new(1.2, 0.5, 0.3)), Smooth::cylinder(0.4, 2.0), Smooth::capsule(0.3, 2.0)];
    let mut kinds = vec![ring(true), ring(false), ring(true), Shape::Sphere { radius: 0.6 }];
    kinds.extend(smooth.map(|smooth| Shape::Solid(Solid::from_smooth(smooth).unwrap())));
    let (mut shapes, mut poses) = (Vec::new(), Vec::new());
    while shapes.len() < count {
        shapes.push(kinds[random.random_range(0..kinds.len())].clone());
        poses.push((1.6 * point(random), turn(random)));
        let (problem, layout) = case(&shapes, &poses);
        if check_layout(&problem, &layout).is_err() {
            shapes.pop();
            poses.pop();
        }
    }
    case(&shapes, &poses)
}

#[test]
fn a_pull_is_accepted_just_where_a_sweep_finds_it_free() {
    let mut random = Random::seed_from_u64(1);
    let mut verdicts = [0; 2];
    for case in 0..150 {
        let (problem, layout) = heap(2, &mut random);
        let direction = point(&mut random).normalize();
        let is_accepted = verdict(&problem, &layout, &[(0, direction), (1, direction)]).is_ok();
        let gap = sweep(&problem, &layout, Pull { placement: 0, direction }, &[1]);
        assert!(if is_accepted { gap > -1e-7 } else { gap < 0.011 }, "case {case}: {is_accepted} at {gap}");
        verdicts[usize::from(is_accepted)] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 30), "{verdicts:?}");
}

#[test]
fn a_removal_that_is_found_passes_the_check_and_a_sweep() {
    let mut random = Random::seed_from_u64(2);
    let mut found = 0;
    for case in 0..20 {
        let (problem, mut layout) = heap(6, &mut random);
        let Ok(removal) = layout.find_removal(&problem) else { continue };
        for (done, pull) in removal.iter().enumerate() {
            let others: Vec<usize> = removal[done + 1..].iter().map(|later| later.placement).collect();
            assert!(sweep(&problem, &layout, *pull, &others) > -1e-7, "case {case}");
        }
        layout.removal = removal;
        check(&problem, &layout.into()).unwrap();
        found += 1;
    }
    assert!(found >= 12, "{found}");
}

#[test]
fn linked_rings_never_get_a_removal() {
    let mut random = Random::seed_from_u64(3);
    for index in 0..30 {
        let whole = if index < 4 { DQuat::IDENTITY } else { turn(&mut random) };
        let offset = DVec3::new(random.random_range(0.6..2.0), 0.0, 0.0) + 0.3 * point(&mut random).with_x(0.0);
        let poses = [(DVec3::ZERO, whole), (whole * offset, whole * DQuat::from_rotation_x(90_f64.to_radians()))];
        let (problem, layout) = case(&[ring(index % 2 == 0), ring(index % 4 < 2)], &poses);
        check_layout(&problem, &layout).unwrap();
        assert_eq!(layout.find_removal(&problem).unwrap_err().len(), 2);
        for direction in [point(&mut random).normalize(), whole * DVec3::X, whole * DVec3::Z] {
            assert!(verdict(&problem, &layout, &[(1, direction), (0, direction)]).unwrap_err().contains("in its way"));
        }
    }
}

#[test]
fn a_peg_slides_out_of_a_hole_that_it_fills_but_not_through_a_lid() {
    let whole = DQuat::from_scaled_axis(DVec3::new(0.3, 0.7, -0.2));
    let up = whole * DVec3::Z;
    for as_mesh in [false, true] {
        let peg = Shape::Solid(boxes(&[[[-1.0; 3], [1.0; 3]]]));
        let poses = [DVec3::ZERO, DVec3::ZERO, 2.0 * up].map(|at| (at, whole));
        let (problem, layout) = case(&[ring(as_mesh), peg.clone(), peg], &poses);
        assert!(layout.find_removal(&problem).is_ok());
        assert!(verdict(&problem, &layout, &[(1, -up), (0, up), (2, up)]).is_ok());
        for (removal, cause) in [
            (vec![(1, up), (0, up), (2, up)], "\"c\" is in its way"),
            (vec![(1, (-up + 1e-5 * DVec3::X).normalize()), (0, up), (2, up)], "\"a\" is in its way"),
            (vec![(2, up), (1, up)], "leaves out \"a\""),
            (vec![(2, up), (2, up)], "removed twice"),
            (vec![(2, DVec3::ZERO)], "length is not 1"),
            (vec![(3, up)], "does not exist"),
        ] {
            let message = verdict(&problem, &layout, &removal).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
    }
}
