//! A task resumes from its checkpoints to the very same outcome, in every family.

use phipack_model::Problem;
use phipack_solver::{Options, Outcome, Solver, Task, Unwatched, Watch};

use crate::families;

/// Besides the last checkpoint, this many are tried, evenly spread from the first on.
const TRIED: usize = 3;

#[derive(Default)]
struct Checkpoints(Vec<Vec<u8>>);

impl Watch for Checkpoints {
    fn checkpoint(&mut self, state: &[u8]) {
        self.0.push(state.to_vec());
    }
}

fn solver(problem: &Problem) -> Solver {
    Solver::new(problem, Options::default()).unwrap()
}

/// Runs the task on a solver that may have run others, and resumes it on fresh ones.
#[track_caller]
pub fn assert_task_resumes(problem: &Problem, used: &mut Solver, task: &Task) -> Outcome {
    let mut watch = Checkpoints::default();
    let outcome = used.run(task, &mut watch);
    let all = watch.0;
    assert!(outcome.finished && outcome.solution.is_some() && all.len() >= TRIED, "{} checkpoints", all.len());
    for index in (0..all.len() - 1).step_by(all.len().div_ceil(TRIED)).chain([all.len() - 1]) {
        let mut later = Checkpoints::default();
        let resumed = solver(problem).run(&Task { checkpoint: Some(all[index].clone()), ..task.clone() }, &mut later);
        assert_eq!(resumed, outcome, "from checkpoint {index}");
        // A run that ignored its checkpoint would reach the same outcome, but would write the earlier ones again.
        assert!(later.0 == all[index + 1..], "the checkpoints after {index} differ");
    }
    outcome
}

/// A fresh start resumes, and so does a run that goes on from its result.
#[track_caller]
pub fn assert_resumes(problem: &Problem, work: u64) {
    let mut used = solver(problem);
    let start = Task { seed: 3, work, ..Task::default() };
    let from = assert_task_resumes(problem, &mut used, &start).solution;
    assert_task_resumes(problem, &mut used, &Task { seed: 4, from, ..start });
}

#[test]
fn equal_circles() {
    assert_resumes(&families::equal_circles(20), 100_000);
}

#[test]
fn unequal_circles() {
    assert_resumes(&families::unequal_circles(12), 100_000);
}

#[test]
fn ellipses() {
    assert_resumes(&families::ellipses(10), 100_000);
}

#[test]
fn free_polygons() {
    assert_resumes(&families::free_polygons(6), 100_000);
}

#[test]
fn polygons_at_listed_angles() {
    assert_resumes(&families::polygons_at_listed_angles(12), 100_000);
}

#[test]
fn outlines_with_arcs() {
    assert_resumes(&families::outlines_with_arcs(6), 100_000);
}

#[test]
fn spheres() {
    assert_resumes(&families::spheres(12), 100_000);
}

#[test]
fn polyhedra() {
    assert_resumes(&families::polyhedra(4), 100_000);
}

#[test]
fn polygons_on_sheets() {
    assert_resumes(&families::polygons_on_sheets(14), 600_000);
}

#[test]
fn a_layout_so_large_that_moves_are_judged_by_their_surroundings() {
    assert_resumes(&families::unequal_circles(150), 100_000);
}

#[test]
fn a_run_long_enough_to_report_on_the_way() {
    let problem = families::unequal_circles(12);
    assert_task_resumes(&problem, &mut solver(&problem), &Task { work: 1_100_000, ..Task::default() });
}

#[test]
fn a_damaged_checkpoint_starts_the_task_again() {
    let problem = families::ellipses(10);
    let task = Task { work: 50_000, ..Task::default() };
    let damaged = Task { checkpoint: Some(b"not a checkpoint".to_vec()), ..task.clone() };
    assert_eq!(solver(&problem).run(&damaged, &mut Unwatched), solver(&problem).run(&task, &mut Unwatched));
}
