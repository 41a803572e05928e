//! Packings that come apart, and thin meshes that nest.

use std::f64::consts::TAU;

use phipack_geometry::spatial::Solid;
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Problem, check};
use phipack_solver::{Options, Solver, Task, Unwatched};

use crate::resuming::assert_resumes;
use crate::{best_of, problem};

/// A solid of revolution about z, from a ring of radii and heights.
fn turned(profile: &[[f64; 2]], sides: usize) -> Shape {
    let count = profile.len();
    let at = |side: usize| {
        profile.iter().map(move |[radius, z]| (radius * DVec2::from_angle(TAU * side as f64 / sides as f64)).extend(*z))
    };
    let corner = |side: usize, point: usize| side % sides * count + point % count;
    let quad = |side, point| {
        vec![corner(side, point), corner(side + 1, point), corner(side + 1, point + 1), corner(side, point + 1)]
    };
    let faces: Vec<_> = (0..sides).flat_map(|side| (0..count).map(move |point| quad(side, point))).collect();
    Shape::Solid(Solid::from_faces(&(0..sides).flat_map(at).collect::<Vec<_>>(), &faces).unwrap().0)
}

fn job(room: &str, shape: Shape, count: usize) -> Problem {
    let mut problem = problem(&format!("{room}\nitems = [{{ shape = 'sphere', radius = 1, count = {count} }}]"));
    problem.items[0].shape = shape;
    problem
}

fn frames(room: &str) -> Problem {
    job(room, turned(&[[4.2, 0.0], [5.0, 0.0], [5.0, 0.6], [4.2, 0.6]], 4), 6)
}

#[test]
fn frames_link_unless_they_must_come_apart() {
    let free = frames("container = { shape = 'box', width = 11, depth = 11 }\nclearance = { items = 0.3 }");
    let separable = Problem { separable: true, ..free.clone() };
    assert!(best_of(&free, Options::default(), 3, 4).1.first_layout().find_removal(&free).is_err());

    let first = Solver::new(&separable, Options::default()).unwrap().first_solution().unwrap();
    let (value, solution) = best_of(&separable, Options::default(), 3, 4);
    assert_eq!(solution.first_layout().removal.len(), 6);
    assert!(value < first.value(&separable), "{value}");
}

#[test]
fn each_chamber_comes_apart() {
    let problem = frames(
        "separable = true\nstock = [{ shape = 'box', width = 11, depth = 11, height = 2.5 }]\nclearance = { items = 0.3 }",
    );
    let (_, solution) = best_of(&problem, Options::default(), 1, 4);
    assert!(solution.layouts.len() > 1);
    assert!(solution.layouts.iter().all(|layout| layout.removal.len() == layout.placements.len()));
}

#[test]
fn a_separable_task_resumes() {
    assert_resumes(&frames("separable = true\ncontainer = { shape = 'box', width = 11, depth = 11 }"), 100_000);
}

#[test]
fn funnels_stack_as_closely_as_their_true_walls_allow() {
    let funnel = turned(&[[10.0, 0.0], [11.0, 0.0], [21.0, 30.0], [20.0, 30.0]], 72);
    assert!(matches!(&funnel, Shape::Solid(solid) if solid.added_volume() > 0.01 * solid.volume()));
    let problem = job("container = { shape = 'box', width = 43, depth = 43 }", funnel, 3);
    // The wall is 1 wide and leans by a third, so each lies 3 above the last.
    let (_, mut solution) = best_of(&problem, Options::default(), 6, 8);
    let mut solver = Solver::new(&problem, Options::default()).unwrap();
    for seed in 0..8 {
        let task = Task { seed, work: 600_000, from: Some(solution.clone()), ..Task::default() };
        let next = solver.run(&task, &mut Unwatched).solution;
        solution = next.filter(|next| next.value(&problem) < solution.value(&problem)).unwrap_or(solution);
    }
    let height = check(&problem, &solution).unwrap();
    assert!((36.0 - 1e-6..36.3).contains(&height), "{height}");
}
