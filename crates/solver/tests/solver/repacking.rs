//! The combinatorial searches for stock: boxes, polyominoes and jigsaws.

use phipack_model::{Solution, check};
use phipack_solver::{Options, Solver, Task, Unwatched};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::first_stock::{PLANAR, SPATIAL, copies_placed, job, random_rules, random_stock};
use crate::problem;

const SHEET: &str = "shape = 'rectangle', width = 100, height = 60";

/// The checked value of the first packing, if there is one, and of a task.
#[track_caller]
fn solve(text: &str, work: u64) -> (Option<f64>, f64, Solution) {
    let problem = problem(text);
    let mut solver = Solver::new(&problem, Options::default()).unwrap();
    let first = solver.first_solution();
    let task = Task { seed: 1, work, from: first.clone(), ..Task::default() };
    let solution = solver.run(&task, &mut Unwatched).solution.unwrap_or_else(|| panic!("no packing of\n{text}"));
    (first.map(|first| first.value(&problem)), check(&problem, &solution).unwrap(), solution)
}

/// The pieces of a box that is cut in two, again and again, at whole numbers.
fn cut_up<const AXES: usize>(sides: [u32; AXES], count: usize, random: &mut Random) -> Vec<[u32; AXES]> {
    let mut pieces = vec![sides];
    while pieces.len() < count {
        pieces.sort_by_key(|piece| piece.iter().product::<u32>());
        let piece = pieces.pop().unwrap();
        let axis = (0..AXES).max_by_key(|axis| piece[*axis]).unwrap();
        let [mut first, mut second] = [piece; 2];
        first[axis] = random.random_range(piece[axis] / 4..piece[axis] / 2);
        second[axis] -= first[axis];
        pieces.extend([first, second]);
    }
    pieces
}

/// Rectangles that fill so many sheets. They are 1 % too small, and so no jigsaw.
fn rectangles(sheets: usize, more: &str) -> Vec<String> {
    let mut random = Random::seed_from_u64(1);
    let pieces = (0..sheets).flat_map(|_| cut_up([100, 60], 6, &mut random));
    let item = |[width, height]: [f64; 2]| format!("shape = 'rectangle', width = {width}, height = {height}{more}");
    pieces.map(|piece| item(piece.map(|side| 0.995 * f64::from(side)))).collect()
}

#[test]
fn rectangles_go_back_onto_their_sheets() {
    let (first, cost, _) = solve(&job(&[SHEET], "", &rectangles(4, "")), 2_000_000);
    assert!(first.unwrap() > 4.0 && cost <= 4.0, "{first:?} to {cost}");
}

#[test]
fn scarce_stock_is_made_to_suffice() {
    let (first, cost, _) = solve(&job(&[format!("{SHEET}, count = 3")], "", &rectangles(3, "")), 2_000_000);
    assert!(cost <= 3.0, "{first:?} to {cost}");
}

#[test]
fn cartons_go_back_into_their_chambers() {
    let mut random = Random::seed_from_u64(1);
    let pieces = (0..2).flat_map(|_| cut_up([40, 30, 50], 6, &mut random));
    let items: Vec<String> =
        pieces.map(|[x, y, z]| format!("shape = 'box', width = {x}, depth = {y}, height = {z}")).collect();
    let (first, cost, _) = solve(&job(&["shape = 'box', width = 40, depth = 30, height = 50"], "", &items), 1_000_000);
    assert!(cost < 2.0 + 1e-9, "{first:?} to {cost}");
}

#[test]
fn the_most_valuable_rectangles_are_found() {
    // The decoy is dearest for its area, but leaves room for little else.
    let mut items = rectangles(1, ", value = 10");
    items.push("shape = 'rectangle', width = 70, height = 50, value = 36".into());
    let (first, value, _) = solve(&job(&[SHEET], "objective = 'value'", &items), 500_000);
    assert!(value >= 60.0, "{first:?} to {value}");
}

#[test]
fn a_jigsaw_is_solved() {
    let polygon = |points: &str| format!("shape = 'polygon', points = {points}");
    let pieces = [
        "[[0, 0], [37, 0], [52, 31], [0, 18]]",
        "[[37, 0], [100, 0], [100, 43], [52, 31]]",
        "[[0, 18], [52, 31], [41, 60], [0, 60]]",
        "[[52, 31], [100, 43], [100, 60], [41, 60]]",
        "[[0, 0], [71, 0], [30, 22], [44, 60], [0, 60]]",
        "[[71, 0], [100, 0], [100, 60], [30, 22]]",
        "[[30, 22], [100, 60], [44, 60]]",
    ];
    for rules in ["", "rotation = [0, 90, 180, 270]\nmirror = true"] {
        let (_, cost, _) = solve(&job(&[SHEET], rules, &pieces.map(polygon)), 100_000);
        assert!((cost - 2.0).abs() < 1e-9, "{cost}");
    }
}

#[test]
fn repacking_keeps_every_copy_and_gains() {
    let mut random = Random::seed_from_u64(2);
    let mut gains = 0;
    for (shapes, is_planar) in [(&PLANAR[..], true), (&SPATIAL[..3], false)] {
        for round in 0..shapes.len() {
            let item = |index: usize| {
                let [a, b, c] = [0; 3].map(|_| random.random_range(0.6..if is_planar { 3.0 } else { 1.7 }));
                let shape = match index {
                    _ if !is_planar => format!("'box', width = {a}, depth = {b}, height = {c}"),
                    0 => format!("'polygon', points = [[0, 0], [{a}, 0], [{a}, 0.5, -0.2], [0.5, {b}], [0, {b}]]"),
                    _ => format!("'rectangle', width = {a}, height = {b}"),
                };
                let rotation = ["free", "none"].choose(&mut random).unwrap();
                format!("shape = {shape}, rotation = '{rotation}', count = {}", random.random_range(1..7))
            };
            let items: Vec<String> = (0..12).map(item).collect();
            let text = job(&random_stock(&mut random, shapes, round), &random_rules(&mut random, is_planar), &items);
            let (first, cost, solution) = solve(&text, 200_000);
            let problem = problem(&text);
            assert!(copies_placed(&problem, &solution).into_iter().eq(problem.items.iter().map(|item| item.count)));
            gains += usize::from(cost < first.unwrap() - 1e-6);
        }
    }
    assert!(gains >= 5, "{gains}");
}
