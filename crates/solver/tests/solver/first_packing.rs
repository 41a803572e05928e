//! The first packing: valid under every rule, and as dense as a person would make it.

use std::f64::consts::{PI, TAU};

use phipack_model::check;
use phipack_solver::{Options, Solver};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::problem;

/// The checked value and the density of the first packing.
#[track_caller]
fn first(container: &str, rules: &str, items: &[String]) -> (f64, f64) {
    let text = format!("container = {{ {container} }}\n{rules}\nitems = [{{ {} }}]", items.join(" },\n{ "));
    let problem = problem(&text);
    let solution = Solver::new(&problem, Options::default()).unwrap().first_solution();
    let solution = solution.unwrap_or_else(|| panic!("no packing of\n{text}"));
    (check(&problem, &solution).unwrap(), solution.density(&problem))
}

#[track_caller]
fn is_optimal(optimum: f64, container: &str, rules: &str, item: &str) {
    let (value, _) = first(container, rules, &[item.into()]);
    assert!((value / optimum - 1.0).abs() < 1e-9, "{value} instead of {optimum}");
}

#[track_caller]
fn is_denser(least: f64, container: &str, items: &[String]) {
    let (_, density) = first(container, "", items);
    assert!(density > least, "{container}: {density}");
}

fn many(count: usize, mut item: impl FnMut(&mut Random) -> String) -> Vec<String> {
    let mut random = Random::seed_from_u64(1);
    (0..count).map(|_| item(&mut random)).collect()
}

fn star(random: &mut Random, least_radius: f64, bulge: f64) -> String {
    let corners = random.random_range(5..9);
    let size = random.random_range(0.5..1.2);
    let corner = |index: i32| {
        let angle = TAU * (f64::from(index) + random.random_range(0.0..0.5)) / f64::from(corners);
        let radius = size * random.random_range(least_radius..1.0);
        [3.0 + radius * angle.cos(), radius * angle.sin(), bulge * random.random_range(-1.0..1.0)]
    };
    format!("shape = 'polygon', points = {:?}", (0..corners).map(corner).collect::<Vec<_>>())
}

pub fn ring(outer: f64, inner: f64) -> String {
    format!(
        "shape = 'polygon', points = [[-{outer}, 0, 1], [{outer}, 0, 1]], holes = [[[-{inner}, 0, 1], [{inner}, 0, 1]]]"
    )
}

pub fn planar_item(random: &mut Random, family: usize) -> String {
    let [a, b] = [0; 2].map(|_| random.random_range(0.15..1.2));
    let shape = match family {
        0 => format!("shape = 'circle', radius = {a}"),
        1 => format!("shape = 'ellipse', a = {a}, b = {b}"),
        2 => format!("shape = 'rectangle', width = {a}, height = {b}"),
        3 => star(random, 0.5, 0.0),
        4 => star(random, 0.7, 0.1),
        5 => ring(a, 0.85 * a),
        _ => "shape = 'polygon', points = [[0, 0], [3, 0], [3, 2], [0, 2]], \
            holes = [[[0.2, 0.1], [2.8, 0.2], [2.5, 1.2, -0.2], [2.8, 1.8, 0.05], [0.2, 1.8]]]"
            .into(),
    };
    let rules = ["'free'", "'none'", "[0, 90, 180, 270]", "[30, 210]", "{ min = 20, max = 50 }"];
    format!("{shape}, rotation = {}", rules.choose(random).unwrap())
}

pub fn solid_item(random: &mut Random, family: usize) -> String {
    let [a, b, c] = [0; 3].map(|_| random.random_range(0.3..1.2));
    let shape = match family % 3 {
        0 => format!("shape = 'sphere', radius = {a}"),
        1 => format!("shape = 'box', width = {a}, depth = {b}, height = {c}"),
        _ => format!("shape = 'polyhedron', parts = [[[0, 0, 0], [{a}, 0.1, 0], [0.2, {b}, 0.1], [0.3, 0.1, {c}]]]"),
    };
    format!("{shape}, rotation = '{}'", ["free", "none", "axes", "upright"].choose(random).unwrap())
}

const PLANAR: [&str; 11] = [
    "shape = 'rectangle'",
    "shape = 'rectangle', width = 4.5",
    "shape = 'rectangle', height = 7",
    "shape = 'rectangle', width = 9, height = 30",
    "shape = 'square'",
    "shape = 'circle'",
    "shape = 'circle', radius = 5",
    "shape = 'polygon', points = [[1, 1], [3, 1.2], [4, 3], [1, 2.5]]",
    "shape = 'polygon', points = [[0, 0], [8, 9], [-7, 8]], scale = 1",
    "shape = 'hull'",
    "shape = 'hull', vertices = 5",
];
const SPATIAL: [&str; 11] = [
    "shape = 'box'",
    "shape = 'box', height = 3.5",
    "shape = 'box', depth = 4, height = 3.5",
    "shape = 'box', width = 9, depth = 4, height = 5",
    "shape = 'cube'",
    "shape = 'sphere'",
    "shape = 'sphere', radius = 4",
    "shape = 'cylinder'",
    "shape = 'cylinder', radius = 3",
    "shape = 'cylinder', height = 3.5",
    "shape = 'cylinder', radius = 3, height = 8",
];

fn is_always_valid(containers: &[&str], item: fn(&mut Random, usize) -> String) {
    let mut random = Random::seed_from_u64(2);
    for container in containers {
        for round in 0..28 {
            let [gap, wall] = [0; 2].map(|_| *[0.0, 0.0, 0.03, 0.3].choose(&mut random).unwrap());
            let items = (0..random.random_range(1..5)).map(|_| {
                let family = if round < 14 { round % 7 } else { random.random_range(0..7) };
                let count = random.random_range(1..if round % 9 == 0 { 40 } else { 9 });
                let own_wall = ["", "", "", ", wall = 0.2"].choose(&mut random).unwrap();
                format!("{}, count = {count}{own_wall}", item(&mut random, family))
            });
            let rules = format!("clearance = {{ items = {gap}, wall = {wall} }}");
            first(container, &rules, &items.collect::<Vec<_>>());
        }
    }
}

#[test]
fn every_planar_problem_gets_a_valid_one() {
    is_always_valid(&PLANAR, planar_item);
}

#[test]
fn every_spatial_problem_gets_a_valid_one() {
    is_always_valid(&SPATIAL, solid_item);
}

#[test]
fn an_item_keeps_only_its_own_distance_from_the_wall() {
    let items = ["shape = 'rectangle', width = 5, height = 4".into(), "shape = 'circle', radius = 1, wall = 1".into()];
    let (length, _) = first("shape = 'rectangle', height = 4", "", &items);
    assert!(length < 9.0 + 1e-8, "{length}");
}

#[test]
fn exact_fits_are_kept() {
    let rods = "shape = 'box', width = 100, depth = 1, height = 1, count = 25";
    is_optimal(100.0, "shape = 'box', width = 5, depth = 5", "", rods);
    is_optimal(101.0, "shape = 'box', width = 7, depth = 7", "clearance = { items = 0.25, wall = 0.5 }", rods);
    for rule in ["rotation = 'axes'", "rotation = 'free'"] {
        let cartons = "shape = 'box', width = 3, depth = 2, height = 1, count = 36";
        is_optimal(6.0, "shape = 'box', width = 6, depth = 6", rule, cartons);
    }
    let sticks = "shape = 'rectangle', width = 100, height = 0.1, count = 50";
    is_optimal(200.0, "shape = 'rectangle', height = 2.5", "", sticks);
    let tilted = "shape = 'polygon', points = [[0, 0], [4, 3], [1, 7], [-3, 4]], count = 9";
    is_optimal(15.0, "shape = 'square'", "", tilted);
}

#[test]
fn equal_circles_lie_in_hexagonal_rows() {
    let circles = |count: usize| format!("shape = 'circle', radius = 1, count = {count}");
    is_optimal(3.0, "shape = 'circle'", "", &circles(7));
    is_optimal(1.0 + 28.0_f64.sqrt(), "shape = 'circle'", "", &circles(31));
    let triangle = format!("shape = 'polygon', points = [[0, 0], [1, 0], [0.5, {}]]", 0.75_f64.sqrt());
    is_optimal(8.0 + 12.0_f64.sqrt(), &triangle, "", &circles(15));
    // They zigzag from wall to wall.
    is_optimal(2.0 + 9.0 * 3.0_f64.sqrt(), "shape = 'rectangle', height = 3", "", &circles(10));
    is_denser(0.88, "shape = 'circle'", &[circles(5000)]);
}

#[test]
fn ellipses_and_spheres_are_close_packed() {
    is_denser(0.87, "shape = 'square'", &["shape = 'ellipse', a = 2, b = 1, count = 2000".into()]);
    for container in ["shape = 'cube'", "shape = 'sphere'", "shape = 'cylinder'"] {
        is_denser(0.85 * PI / 18.0_f64.sqrt(), container, &["shape = 'sphere', radius = 1, count = 5000".into()]);
    }
}

#[test]
fn small_circles_fill_the_gaps() {
    let circles = many(500, |random| format!("shape = 'circle', radius = {}", random.random_range(0.2..1.0)));
    is_denser(0.82, "shape = 'circle'", &circles);
    let giant = ["shape = 'circle', radius = 1000".into(), "shape = 'circle', radius = 1, count = 300".into()];
    let (radius, _) = first("shape = 'circle'", "", &giant);
    assert!(radius < 1001.05, "{radius}");
}

#[test]
fn unequal_boxes_fill_their_shelves() {
    let side = |random: &mut Random| random.random_range(1.0..5.0);
    let rectangles =
        many(500, |random| format!("shape = 'rectangle', width = {}, height = {}", side(random), side(random)));
    is_denser(0.95, "shape = 'rectangle', height = 60", &rectangles);
    is_denser(0.88, "shape = 'circle'", &rectangles);
    let boxes = many(500, |random| {
        format!("shape = 'box', width = {}, depth = {}, height = {}", side(random), side(random), side(random))
    });
    is_denser(0.78, "shape = 'box', width = 20, depth = 20", &boxes);
}

#[test]
fn true_shapes_beat_their_boxes() {
    // A triangle fills at most half of a box.
    is_denser(0.7, "shape = 'square'", &["shape = 'polygon', points = [[0, 0], [3, 0], [1, 2]], count = 200".into()]);
    is_denser(0.7, "shape = 'rectangle', height = 20", &many(300, |random| star(random, 0.7, 0.0)));
    // This tetrahedron fills a sixth of its cube.
    let tetrahedra = "shape = 'polyhedron', parts = [[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]], count = 200";
    is_denser(0.3, "shape = 'box', width = 5, depth = 5", &[tetrahedra.into()]);
}

#[test]
fn small_parts_go_under_an_overhang() {
    let hook = "shape = 'polygon', points = [[9, 0], [10, 0], [10, 10], [0, 10], [0, 9], [9, 9]]";
    let items = [hook.into(), "shape = 'rectangle', width = 2, height = 2, count = 12".into()];
    let (height, _) = first("shape = 'rectangle', width = 10", "rotation = 'none'", &items);
    assert!(height < 10.001, "{height}");
}

#[test]
fn a_long_rod_lies_from_corner_to_corner() {
    let rod = "shape = 'box', width = 13, depth = 1, height = 1".into();
    let (height, _) = first("shape = 'box', width = 10, depth = 10", "rotation = 'upright'", &[rod]);
    assert!(height < 1.001, "{height}");
}

#[test]
fn parts_go_into_holes() {
    let rings = [10.0, 8.9, 7.8, 6.7].map(|outer| format!("{}, count = 2", ring(outer, outer - 1.0)));
    let (length, _) = first("shape = 'rectangle', height = 20", "", &rings);
    assert!((length / 40.0 - 1.0).abs() < 1e-9, "{length}");
    let frame =
        "shape = 'polygon', points = [[0, 0], [8, 0], [8, 6], [0, 6]], holes = [[[1, 1], [7, 1], [7, 5], [1, 5]]]";
    let tiles = "shape = 'rectangle', width = 3, height = 2, count = 12";
    let (length, _) =
        first("shape = 'rectangle', height = 6", "rotation = [0, 90]", &[format!("{frame}, count = 3"), tiles.into()]);
    assert!((length - 24.0).abs() < 1e-8, "{length}");
}
