//! Whole runs on 3D problems with known optima.

use phipack_model::check;
use phipack_solver::{Options, Solver, Strategy, Task, Unwatched};

const CUBE: &str = "shape = 'box', width = 1, depth = 1, height = 1";
const BALL: &str = "shape = 'sphere', radius = 0.5";
/// Three unit cubes in a bend.
const BEND: &str = "shape = 'polyhedron', parts = [
    [[0, 0, 0], [2, 0, 0], [0, 1, 0], [2, 1, 0], [0, 0, 1], [2, 0, 1], [0, 1, 1], [2, 1, 1]],
    [[0, 0, 0], [1, 0, 0], [0, 2, 0], [1, 2, 0], [0, 0, 1], [1, 0, 1], [0, 2, 1], [1, 2, 1]]]";

/// The checked values of some short runs.
fn values(container: &str, rules: &str, items: &[(&str, usize)], strategy: Strategy) -> impl Iterator<Item = f64> {
    let items: String = items.iter().map(|(shape, count)| format!("{{ count = {count}, {shape} }},")).collect();
    let text = format!("container = {{ {container} }}\n{rules}\nitems = [{items}]");
    let problem = crate::problem(&text);
    let mut solver = Solver::new(&problem, Options { strategy, ..Options::default() }).unwrap();
    (0..12).filter_map(move |seed| {
        let solution = solver.run(&Task { seed, work: 200_000, ..Task::default() }, &mut Unwatched).solution?;
        Some(check(&problem, &solution).unwrap())
    })
}

#[track_caller]
fn assert_finds(optimum: f64, container: &str, rules: &str, items: &[(&str, usize)]) {
    let mut seen = Vec::new();
    let mut found = values(container, rules, items, Strategy::Search).inspect(|value| seen.push(*value));
    assert!(found.any(|value| (value / optimum - 1.0).abs() < 1e-6), "{rules}: {seen:?} instead of {optimum}");
}

#[test]
fn bends_interlock_under_every_rule_that_lets_them_turn() {
    assert_finds(6.0, "shape = 'box'", "", &[(BEND, 2)]);
    for rule in ["free", "axes", "upright"] {
        assert_finds(3.0, "shape = 'box', width = 2, height = 1", &format!("rotation = '{rule}'"), &[(BEND, 2)]);
    }
    assert_finds(3.0, "shape = 'box', width = 2, height = 1", "rotation = 'none'", &[(BEND, 1), (CUBE, 3)]);
}

#[test]
fn round_containers_close_in() {
    assert_finds(3f64.sqrt() / 2.0, "shape = 'sphere'", "", &[(CUBE, 1)]);
    assert_finds(0.5 + 0.375f64.sqrt(), "shape = 'sphere'", "", &[(BALL, 4)]);
    assert_finds(3.0, "shape = 'cylinder', radius = 0.75", "", &[(CUBE, 3)]);
}

#[test]
fn a_ball_sits_in_a_bend() {
    assert_finds(4.0, "shape = 'box'", "rotation = 'axes'", &[(BEND, 1), (BALL, 1)]);
}

#[test]
fn clearances_do_not_scale() {
    let clearance = "clearance = { items = 0.5, wall = 0.25 }";
    assert_finds(2.0, "shape = 'box', width = 5, depth = 2.5, height = 2.5", clearance, &[(CUBE, 2)]);
}

#[test]
fn distances_between_pairs_hold() {
    let rule = "distances = [{ between = ['item1', 'item2'], min = 1.5, max = 1.5001 }]";
    assert_finds(3.5, "shape = 'box', width = 1, depth = 1", rule, &[(CUBE, 1), (BALL, 1)]);
}

#[test]
fn the_multistage_method_packs_pairs() {
    // The bounding boxes alone take 16.
    assert!(values("shape = 'box'", "", &[(BEND, 4)], Strategy::Classic).any(|volume| volume < 16.0 + 1e-6));
}
