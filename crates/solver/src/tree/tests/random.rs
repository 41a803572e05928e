//! Seeded random problems of every kind that the tree covers.

use std::f64::consts::TAU;

use phipack_model::{Problem, check};
use rand::{RngExt, SeedableRng};

use super::{Random, parse, prove, sampled};
use crate::{Options, Solver, Task, Unwatched};

/// A triangle or a quadrilateral inside the unit circle.
pub fn convex_polygon(random: &mut Random) -> String {
    let count = random.random_range(3..=4);
    let squash = random.random_range(0.5..1.0);
    let corner = |index: i32| {
        let angle = TAU * (f64::from(index) + random.random_range(0.0..0.7)) / f64::from(count);
        [angle.cos(), squash * angle.sin()]
    };
    format!("shape = \"polygon\", points = {:?}", (0..count).map(corner).collect::<Vec<_>>())
}

/// A shape at most 2 wide. In a hull it may have a concave arc, and elsewhere it may be an ellipse.
fn shape(random: &mut Random, in_hull: bool) -> String {
    let [a, b] = [(); 2].map(|()| random.random_range(0.4..1.0));
    match random.random_range(0..5) {
        0 => format!("shape = \"circle\", radius = {a}"),
        1 if in_hull => {
            format!("shape = \"polygon\", points = [[0, 0], [{a}, 0, 0.3], [{a}, 1.5], [0, 1.5, {}]]", -0.4 * b)
        }
        1 => format!("shape = \"ellipse\", a = {a}, b = {b}"),
        2 => format!("shape = \"segment\", radius = {a}, from = 10, to = {}", 300.0 * b),
        3 => {
            format!("shape = \"polygon\", points = [[9, 0], [10.3, 0], [10.3, {a}], [9.5, {b}], [9.4, 1.4], [9, 1.4]]")
        }
        _ => convex_polygon(random),
    }
}

fn problem(seed: u64) -> String {
    let random = &mut Random::seed_from_u64(seed);
    let container = [
        r#"{ shape = "rectangle", height = 2.8 }"#,
        r#"{ shape = "square" }"#,
        r#"{ shape = "circle" }"#,
        r#"{ shape = "polygon", points = [[1, 1], [1, 3], [4, 2]] }"#,
        r#"{ shape = "rectangle", width = 40, height = 30 }"#,
        r#"{ shape = "circle", radius = 2 }"#,
        r#"{ shape = "hull" }"#,
        "{ shape = \"hull\" }\nobjective = \"perimeter\"",
    ][seed as usize % 8];
    let in_hull = container.contains("hull");
    let counts: &[usize] =
        [&[1, 1][..], &[2], &[2, 1], &[1, 1, 1]][random.random_range(0..if in_hull { 2 } else { 4 })];
    let rotations = [r#""none""#, "[35]", "[0, 180]", r#""free""#, "{ min = -20, max = 50 }"];
    let mut item = |count: &usize| {
        let rotation = rotations[random.random_range(0..if in_hull { 5 } else { 3 })];
        format!("{{ {}, count = {count}, rotation = {rotation} }}", shape(random, in_hull))
    };
    let items = counts.iter().map(&mut item).collect::<Vec<_>>().join(", ");
    let [between, wall] = [(); 2].map(|()| random.random_range(-0.3..0.3_f64).max(0.0));
    format!("container = {container}\nclearance = {{ items = {between}, wall = {wall} }}\nitems = [{items}]")
}

/// The cost of what a short start finds; infinite if it finds nothing.
fn searched(problem: &Problem, seed: u64) -> f64 {
    let task = Task { seed, work: 20_000, ..Task::default() };
    let solution = Solver::new(problem, Options::default()).unwrap().run(&task, &mut Unwatched).solution;
    solution.map_or(f64::INFINITY, |solution| problem.objective.cost(check(problem, &solution).unwrap()))
}

/// Proves each problem with the multistart off, and then more finely from the best packing known.
/// `other_method` gives the cost of a packing that it finds without the tree.
fn assert_no_bound_cuts_off_a_packing(seeds: &[u64], other_method: fn(&Problem, u64) -> f64) {
    const GAP: f64 = 1e-3;
    let mut near_optima = 0;
    for &seed in seeds {
        let text = problem(seed);
        let problem = parse(&text);
        let other = other_method(&problem, seed);
        let alone = prove(&problem, GAP, None, seed);
        let known = problem.objective.cost(other.min(alone.best));
        let helped = prove(&problem, GAP / 10.0, Some(known), seed);
        alone.assert_sound(GAP, helped.best, &text);
        helped.assert_sound(GAP / 10.0, other, &text);
        near_optima += usize::from(other - helped.bound <= GAP * helped.bound.abs());
    }
    // A method that seldom came near the optimum would test little.
    assert!(3 * near_optima > 2 * seeds.len(), "{near_optima} of {}", seeds.len());
}

fn seeds(in_hull: bool) -> Vec<u64> {
    (0..240).filter(|seed| problem(*seed).contains("hull") == in_hull).collect()
}

#[test]
fn no_bound_between_walls_cuts_off_a_packing_of_the_search() {
    assert_no_bound_cuts_off_a_packing(&seeds(false), searched);
}

#[test]
fn no_bound_in_a_hull_cuts_off_a_sampled_packing() {
    assert_no_bound_cuts_off_a_packing(&seeds(true), sampled::hull_cost);
}
