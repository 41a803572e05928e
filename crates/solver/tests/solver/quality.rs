//! A fixed seed and fixed counted work reach a stated density, in every family.
//!
//! Each density is a little under the worst of the seeds 0 to 11, so that another random stream passes too. With a
//! twentieth of the work all of those seeds fall short, except for three with equal circles and one with spheres.

use phipack_model::{Problem, check};
use phipack_solver::{Options, Solver, Task, Unwatched};

use crate::families;

#[track_caller]
fn assert_reaches(least_density: f64, problem: &Problem, work: u64) {
    let task = Task { seed: 0, work, ..Task::default() };
    let solution = Solver::new(problem, Options::default()).unwrap().run(&task, &mut Unwatched).solution.unwrap();
    check(problem, &solution).unwrap();
    let density = solution.density(problem);
    assert!(density >= least_density, "a density of {density}, under {least_density}");
}

#[test]
fn equal_circles() {
    assert_reaches(0.7985, &families::equal_circles(59), 600_000);
}

#[test]
fn unequal_circles() {
    assert_reaches(0.867, &families::unequal_circles(50), 1_000_000);
}

#[test]
fn ellipses() {
    assert_reaches(0.845, &families::ellipses(30), 600_000);
}

#[test]
fn free_polygons() {
    assert_reaches(0.855, &families::free_polygons(32), 1_000_000);
}

#[test]
fn polygons_at_listed_angles() {
    assert_reaches(0.842, &families::polygons_at_listed_angles(36), 1_000_000);
}

#[test]
fn outlines_with_arcs() {
    assert_reaches(0.878, &families::outlines_with_arcs(30), 1_000_000);
}

#[test]
fn spheres() {
    assert_reaches(0.578, &families::spheres(60), 1_000_000);
}

#[test]
fn polyhedra() {
    assert_reaches(0.66, &families::polyhedra(30), 1_500_000);
}
