//! The solver through its public interface.

mod anytime;
mod breeding;
mod families;
mod first_packing;
mod first_stock;
mod optima;
mod printing;
mod quality;
mod regions;
mod repacking;
mod resuming;
mod rules;
mod sheets;
mod smooth;
mod solids;
mod tasks;
mod tilings;

use std::path::Path;

use phipack_model::{Problem, Solution, check};
use phipack_solver::{Options, Solver, Task, Unwatched};

fn problem(text: &str) -> Problem {
    phipack_formats::parse_problem(text, Path::new("test.toml")).unwrap()
}

/// The best of some starts, each of this many units of work, with its checked value.
fn best_of(problem: &Problem, options: Options, starts: u64, units: u64) -> (f64, Solution) {
    let mut solver = Solver::new(problem, options).unwrap();
    let work = units * Solver::unit_of_work(problem);
    let solutions =
        (0..starts).filter_map(|seed| solver.run(&Task { seed, work, ..Task::default() }, &mut Unwatched).solution);
    let valued = solutions.map(|solution| (check(problem, &solution).unwrap(), solution));
    valued.min_by(|a, b| problem.objective.cost(a.0).total_cmp(&problem.objective.cost(b.0))).expect("a valid packing")
}

/// Asserts that the default search reaches the known optimum.
#[track_caller]
fn reaches(optimum: f64, text: &str) {
    let (value, _) = best_of(&problem(text), Options::default(), 4, 2);
    assert!((value / optimum - 1.0).abs() < 1e-7, "{value} instead of {optimum}");
}
