//! The first packing of stock, and of containers with pins.

use phipack_model::{Problem, Solution, check};
use phipack_solver::{Options, Solver};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::first_packing::{planar_item, ring, solid_item};
use crate::problem;

const ELL: &str = "shape = 'polygon', points = [[0, 0], [8, 0], [8, 4], [4, 4], [4, 8], [0, 8]]";
pub const PLANAR: [&str; 7] = [
    "shape = 'rectangle', width = 9, height = 5",
    "shape = 'square', side = 7, obstacles = [{ shape = 'circle', radius = 0.7, position = [2, 5] }]",
    "shape = 'circle', radius = 4",
    "shape = 'circle', radius = 6, obstacles = [{ shape = 'ellipse', a = 2, b = 0.3, position = [3, 1], angle = 70 }]",
    "shape = 'polygon', points = [[20, 0], [30, 1], [27, 8], [21, 6]]",
    "shape = 'polygon', points = [[0, 0], [9, 0, 0.4], [9, 5, -0.3], [5, 9], [0, 9]], holes = [[[1, 7], [2, 7], [2, 8]]]",
    ELL,
];
pub const SPATIAL: [&str; 5] = [
    "shape = 'box', width = 4, depth = 3, height = 3.5",
    "shape = 'cube', side = 4, obstacles = [{ shape = 'sphere', radius = 0.6, position = [1, 1, 2] }]",
    "shape = 'cylinder', radius = 2.5, height = 3",
    "shape = 'sphere', radius = 2.5",
    "shape = 'sphere', radius = 3, obstacles = [{ shape = 'box', width = 1, depth = 2, height = 1, position = [2, 0, 0] }]",
];

fn tables(entries: &[impl AsRef<str>]) -> String {
    let entries: Vec<String> = entries.iter().map(|entry| format!("{{ {} }}", entry.as_ref())).collect();
    format!("[{}]", entries.join(",\n"))
}

pub fn job(stock: &[impl AsRef<str>], rules: &str, items: &[impl AsRef<str>]) -> String {
    format!("stock = {}\n{rules}\nitems = {}", tables(stock), tables(items))
}

#[track_caller]
fn first(text: &str) -> (Problem, Solution, f64) {
    let problem = problem(text);
    let solution = Solver::new(&problem, Options::default()).unwrap().first_solution();
    let solution = solution.unwrap_or_else(|| panic!("no packing of\n{text}"));
    let value = check(&problem, &solution).unwrap();
    (problem, solution, value)
}

#[track_caller]
fn is_optimal(optimum: f64, stock: &[&str], rules: &str, items: &[&str]) {
    let (.., value) = first(&job(stock, rules, items));
    assert!((value / optimum - 1.0).abs() < 1e-8, "{value} instead of {optimum}");
}

pub fn copies_placed(problem: &Problem, solution: &Solution) -> Vec<usize> {
    let placements = || solution.layouts.iter().flat_map(|layout| &layout.placements);
    (0..problem.items.len()).map(|item| placements().filter(|placement| placement.item == item).count()).collect()
}

pub fn random_rules(random: &mut Random, is_planar: bool) -> String {
    let [gap, wall] = [0; 2].map(|_| *[0.0, 0.0, 0.03, 0.2].choose(random).unwrap());
    let mirror = if is_planar && random.random() { "mirror = true" } else { "" };
    format!("clearance = {{ items = {gap}, wall = {wall} }}\n{mirror}")
}

fn random_items(random: &mut Random, is_planar: bool, most: usize, more: &str) -> Vec<String> {
    let item = if is_planar { planar_item } else { solid_item };
    let one = |_| {
        let family = random.random_range(0..7);
        let own_wall = ["", "", "", ", wall = 0.1"].choose(random).unwrap();
        format!("{}, count = {}{own_wall}{more}", item(random, family), random.random_range(1..most))
    };
    [(); 4].map(one).into()
}

/// Some priced and counted kinds, and last the one of this round without a limit.
pub fn random_stock(random: &mut Random, shapes: &[&str], round: usize) -> Vec<String> {
    let counted =
        |_| format!("{}, count = 1, cost = {}", shapes.choose(random).unwrap(), random.random_range(0.1..2.0));
    let mut stock: Vec<String> = (0..round % 3).map(counted).collect();
    stock.push(shapes[round % shapes.len()].into());
    stock
}

#[test]
fn every_copy_is_placed_exactly_once() {
    let mut random = Random::seed_from_u64(1);
    for (shapes, is_planar) in [(&PLANAR[..], true), (&SPATIAL[..], false)] {
        for round in 0..2 * shapes.len() {
            let stock = random_stock(&mut random, shapes, round);
            let rules = random_rules(&mut random, is_planar);
            let (problem, solution, _) = first(&job(&stock, &rules, &random_items(&mut random, is_planar, 25, "")));
            assert!(copies_placed(&problem, &solution).into_iter().eq(problem.items.iter().map(|item| item.count)));
        }
    }
}

#[test]
fn required_copies_come_before_dearer_ones() {
    let mut random = Random::seed_from_u64(2);
    for (shapes, is_planar) in [(&PLANAR[..], true), (&SPATIAL[..], false)] {
        for round in 0..shapes.len() {
            let stock = random_stock(&mut random, shapes, round);
            let rules = format!("objective = 'value'\n{}", random_rules(&mut random, is_planar));
            let mut items = random_items(&mut random, is_planar, 9, ", value = 0.01, required = 1");
            let ball = if is_planar { "circle" } else { "sphere" };
            items.push(format!("shape = '{ball}', radius = 0.4, count = 'any', value = 1"));
            let (problem, solution, value) = first(&job(&stock, &rules, &items));
            assert!(copies_placed(&problem, &solution).iter().all(|count| *count >= 1));
            assert!(value > 3.0, "{value}");
        }
    }
}

#[test]
fn exact_fits_are_kept() {
    let sheet = "shape = 'rectangle', width = 10, height = 6";
    is_optimal(2.5, &[sheet], "", &["shape = 'rectangle', width = 3, height = 5, count = 10"]);
    let spaced = "clearance = { items = 1, wall = 0.5 }";
    is_optimal(2.5, &[sheet], spaced, &["shape = 'rectangle', width = 2, height = 4, count = 10"]);
    is_optimal(2.0, &[ELL], "", &["shape = 'rectangle', width = 4, height = 2, count = 12"]);
    let clamped = format!("{sheet}, obstacles = [{{ shape = 'rectangle', width = 2, height = 2, position = [5, 3] }}]");
    is_optimal(2.0, &[&clamped], "", &["shape = 'rectangle', width = 2, height = 2, count = 28"]);
    let cartons = "shape = 'box', width = 3, depth = 2, height = 1, count = 90";
    is_optimal(2.5, &["shape = 'cube', side = 6"], "", &[cartons]);
    is_optimal(3.0, &["shape = 'circle', radius = 2"], "", &["shape = 'circle', radius = 2, count = 3"]);
}

#[test]
fn cheaper_kinds_are_used_where_they_suffice() {
    let stock =
        ["shape = 'rectangle', width = 12, height = 6, cost = 10", "shape = 'square', side = 6, cost = 3, count = 2"];
    let corners = "shape = 'polygon', points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]], count = 48";
    is_optimal(16.0, &stock, "", &[corners]);
    let stock = ["shape = 'circle', radius = 3, cost = 5", "shape = 'circle', radius = 1, cost = 1"];
    is_optimal(6.0, &stock, "", &["shape = 'circle', radius = 1, count = 8"]);
}

#[test]
fn a_counted_kind_is_kept_for_the_parts_that_need_it() {
    let stock =
        ["shape = 'rectangle', width = 10, height = 2, count = 1, cost = 0.1", "shape = 'square', side = 2, cost = 1"];
    let items =
        ["shape = 'rectangle', width = 2, height = 2, count = 5", "shape = 'rectangle', width = 9, height = 0.4"];
    let (.., value) = first(&job(&stock, "", &items));
    assert!(value < 5.1, "{value}");
}

#[test]
fn equal_discs_lie_in_the_best_rows() {
    let discs = "shape = 'circle', radius = 0.5, count = 'any', value = 1";
    is_optimal(106.0, &["shape = 'square', side = 10"], "objective = 'value'", &[discs]);
    is_optimal(16.0, &["shape = 'square', side = 4"], "objective = 'value'", &[discs]);
}

#[test]
fn the_dearest_copies_are_chosen() {
    let items =
        ["shape = 'rectangle', width = 4, height = 4, value = 5", "shape = 'circle', radius = 1, count = 9, value = 2"];
    is_optimal(8.0, &["shape = 'square', side = 4"], "objective = 'value'", &items);
}

#[test]
fn parts_go_into_holes() {
    let rings = [10.0, 8.9, 7.8].map(|outer| format!("{}, count = 5", ring(outer, outer - 1.0)));
    is_optimal(2.5, &["shape = 'rectangle', width = 40, height = 20"], "", &rings.each_ref().map(String::as_str));
}

#[test]
fn a_part_may_fit_only_aslant_or_mirrored() {
    let rod = "shape = 'rectangle', width = 12.7, height = 0.2, count = 2";
    let tiles = "shape = 'rectangle', width = 1, height = 1, count = 30";
    let (_, solution, _) = first(&job(&["shape = 'rectangle', width = 12, height = 5"], "", &[rod, tiles]));
    assert_eq!(solution.layouts.len(), 2);
    let rod = "shape = 'box', width = 12.3, depth = 0.2, height = 0.2";
    first(&job(&["shape = 'box', width = 10, depth = 6, height = 5.5"], "", &[rod]));
    let wedge = "shape = 'polygon', points = [[0, 0], [-5, 0], [0, 2]], count = 2";
    let remnant = "shape = 'polygon', points = [[0, 0], [5, 0], [0, 2]]";
    let (_, solution, _) = first(&job(&[remnant], "mirror = true", &[wedge]));
    assert!(solution.layouts.iter().all(|layout| layout.placements[0].mirrored));
}

#[test]
fn one_container_with_pins_gets_a_valid_packing() {
    let disc = "obstacles = [{ shape = 'circle', radius = 1.5, position = [2, 1] }]";
    let ball = "obstacles = [{ shape = 'sphere', radius = 1, position = [1, 1, 1] }]";
    let planar = ["'rectangle'", "'rectangle', height = 5", "'square'", "'circle'", "'square', side = 8"];
    let spatial = ["'box'", "'box', width = 4, depth = 4", "'cylinder', height = 4", "'sphere'", "'cube', side = 5"];
    let outlines = [ELL.into(), format!("{ELL}, scale = 1"), format!("{ELL}, {disc}"), PLANAR[5].into()];
    let planar = planar.map(|shape| format!("shape = {shape}, {disc}")).into_iter().chain(outlines);
    let spatial = spatial.map(|shape| (format!("shape = {shape}, {ball}"), false));
    let mut random = Random::seed_from_u64(3);
    for (container, is_planar) in planar.map(|container| (container, true)).chain(spatial) {
        for _ in 0..3 {
            let rules = random_rules(&mut random, is_planar);
            let items = tables(&random_items(&mut random, is_planar, 8, ""));
            first(&format!("container = {{ {container} }}\n{rules}\nitems = {items}"));
        }
    }
}

#[test]
fn a_sparse_layout_is_spread_out() {
    let spread = |container: &str, items: String| {
        first(&format!("container = {{ {container} }}\nobjective = 'clearance'\nitems = {items}")).2
    };
    // Nine discs are best on a square grid, where they are 3 apart.
    let clearance = spread("shape = 'square', side = 9", tables(&["shape = 'circle', radius = 0.5, count = 9"]));
    assert!(clearance > 2.95, "{clearance}");
    let mut random = Random::seed_from_u64(4);
    for container in [PLANAR[0], PLANAR[3], &format!("{ELL}, scale = 1"), SPATIAL[1], SPATIAL[2]] {
        let items = random_items(&mut random, !SPATIAL.contains(&container), 2, "");
        assert!(spread(container, tables(&items)) > 0.0);
    }
}
