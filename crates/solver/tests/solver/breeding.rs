//! The operators by which a task comes by its layout.

use std::f64::consts::SQRT_2;

use phipack_model::{Problem, Solution, check};
use phipack_solver::{Operator, Options, Solver, Task, Watch};

use crate::resuming::assert_task_resumes;
use crate::{families, problem};

/// Knows of a poor packing, so that no first packing is constructed: what a task finds is its operator's.
struct Poor;

impl Watch for Poor {
    fn best(&self) -> Option<f64> {
        Some(1e6)
    }
}

fn solver(problem: &Problem) -> Solver {
    Solver::new(problem, Options::default()).unwrap()
}

fn task(operator: Operator, work: u64) -> Task {
    Task { operator: Some(operator), work, ..Task::default() }
}

/// The best of some seeds, with its checked value.
fn best(problem: &Problem, task: &Task, seeds: u64) -> (f64, Solution) {
    let mut solver = solver(problem);
    let solutions = (0..seeds).filter_map(|seed| solver.run(&Task { seed, ..task.clone() }, &mut Poor).solution);
    let valued = solutions.map(|solution| (check(problem, &solution).unwrap(), solution));
    valued.min_by(|first, second| first.0.total_cmp(&second.0)).expect("a valid packing")
}

#[test]
fn every_family_is_crossed_and_resumes() {
    let problems = [
        families::equal_circles(20),
        families::ellipses(10),
        families::free_polygons(6),
        families::polygons_at_listed_angles(12),
        families::spheres(12),
        families::polyhedra(4),
    ];
    for problem in problems {
        let mut solver = solver(&problem);
        let [from, mate] =
            [1, 2].map(|seed| solver.run(&Task { seed, ..task(Operator::Random, 100_000) }, &mut Poor).solution);
        let host = check(&problem, from.as_ref().unwrap()).unwrap();
        let child =
            assert_task_resumes(&problem, &mut solver, &Task { from, mate, ..task(Operator::Crossover, 100_000) });
        assert!(check(&problem, &child.solution.unwrap()).unwrap() < 1.1 * host);
    }
}

#[test]
fn crossed_sheets_hold_every_copy_once() {
    let problem = families::polygons_on_sheets(20);
    let mut solver = solver(&problem);
    let [from, mate] =
        [1, 2].map(|seed| solver.run(&Task { seed, ..task(Operator::Random, 200_000) }, &mut Poor).solution);
    let (_, child) = best(&problem, &Task { from, mate, ..task(Operator::Crossover, 200_000) }, 2);
    assert_eq!(child.left_over(&problem), [0; 20]);
}

#[test]
fn a_packing_of_a_nearby_count_leads_to_the_optimum() {
    let optimum = 1.0 + SQRT_2 + 6_f64.sqrt();
    for count in [17, 21] {
        let (_, parent) = best(&families::equal_circles(count), &task(Operator::Random, 40_000), 1);
        let recount = Task { from: Some(parent), ..task(Operator::Recount, 40_000) };
        let (value, _) = best(&families::equal_circles(19), &recount, 3);
        assert!((value - optimum).abs() < 1e-6, "{value} from {count}");
    }
}

#[test]
fn a_symmetric_start_finds_a_symmetric_optimum() {
    let triangles = problem(
        "container = { shape = 'square' }
        items = [{ shape = 'polygon', points = [[0, 0], [1, 0], [0, 1]], count = 8 }]",
    );
    // The odd circle has no partner, and comes in on release.
    for (problem, optimum) in [(triangles, 2.0), (families::equal_circles(19), 1.0 + SQRT_2 + 6_f64.sqrt())] {
        let (value, _) = best(&problem, &task(Operator::Symmetric, 100_000), 6);
        assert!((value - optimum).abs() < 1e-6, "{value} instead of {optimum}");
    }
}

#[test]
fn a_symmetric_start_resumes_before_and_after_its_release() {
    let mirrored = problem(
        "container = { shape = 'rectangle', height = 5 }\nmirror = true
        items = [{ shape = 'polygon', points = [[0, 0], [3, 0], [3, 1], [1, 1], [1, 2], [0, 2]], count = 10 }]",
    );
    for problem in [mirrored, families::equal_circles(21)] {
        for (seed, operator) in (0..4).zip([Operator::Symmetric, Operator::SymmetricLattice].into_iter().cycle()) {
            assert_task_resumes(&problem, &mut solver(&problem), &Task { seed, ..task(operator, 60_000) });
        }
    }
}

#[test]
fn equal_spheres_are_cut_from_a_close_packing() {
    // The points of a cubic grid of 5 by 5 by 5 whose coordinates have an even sum.
    let problem = problem("container = { shape = 'cube' }\nitems = [{ shape = 'sphere', radius = 1, count = 63 }]");
    let (value, _) = best(&problem, &task(Operator::Lattice, 100_000), 3);
    assert!(value < 2.0 + 4.0 * SQRT_2 + 1e-6, "{value}");
}

#[test]
fn a_polish_closes_the_gaps_of_a_packing() {
    let problem = families::equal_circles(7);
    let (_, mut loose) = best(&problem, &task(Operator::Random, 20_000), 1);
    loose.layouts[0].sizes[0] += 0.001;
    let (value, _) = best(&problem, &Task { from: Some(loose), ..task(Operator::Polish, 100_000) }, 1);
    assert!((value - 3.0).abs() < 1e-7, "{value}");
}

#[test]
fn a_polish_that_is_far_beyond_its_task_is_not_begun() {
    let problem = families::free_polygons(30);
    let mut solver = solver(&problem);
    let from = solver.first_solution();
    let outcome = solver.run(&Task { from: from.clone(), ..task(Operator::Polish, 100) }, &mut Poor);
    let value = from.unwrap().value(&problem);
    assert!(outcome.work < 200 && (outcome.value.unwrap() - value).abs() < 1e-9, "{outcome:?}");
}
