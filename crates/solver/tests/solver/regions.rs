//! Obstacles, concave containers, mirroring and the objective clearance, against known optima.

use phipack_solver::Options;

use crate::{best_of, problem, reaches};

#[test]
fn circles_close_around_an_obstacle() {
    reaches(
        5.0,
        "container = { shape = 'circle', obstacles = [{ shape = 'circle', radius = 3, position = [0, 0] }] }
         items = [{ shape = 'circle', radius = 1, count = 12 }]",
    );
}

#[test]
fn a_strip_goes_on_behind_an_obstacle_that_blocks_it() {
    reaches(
        4.0,
        "[container]
         shape = 'rectangle'
         height = 2
         obstacles = [{ shape = 'polygon', points = [[0, -1], [1, -1], [1, 3], [0, 3]], position = [1, 0] }]
         [[items]]
         shape = 'polygon'
         points = [[0, 0], [1, 0], [0, 1]]
         count = 12",
    );
}

const ELL: &str = "shape = 'polygon', points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]";

#[test]
fn copies_grow_to_fill_a_concave_outline() {
    let triangles = "items = [{ shape = 'polygon', points = [[0, 0], [2, 0], [0, 2]], count = 6 }]";
    reaches(0.5, &format!("container = {{ {ELL}, scale = 1 }}\n{triangles}"));
}

#[test]
fn a_concave_outline_shrinks_around_its_copies() {
    // Only one circle fits into a narrower outline, at its corner.
    let (value, _) = best_of(
        &problem(&format!("container = {{ {ELL} }}\nitems = [{{ shape = 'circle', radius = 1, count = 3 }}]")),
        Options::default(),
        4,
        2,
    );
    assert!((value - 2.0).abs() < 1e-6, "{value}");
}

#[test]
fn spheres_grow_around_a_pinned_one() {
    // Eight spheres of radius r in the corners touch the obstacle when sqrt(3) (2 - r) = r + 1.5.
    let root = 3_f64.sqrt();
    reaches(
        (2.0 * root - 1.5) / (1.0 + root),
        "container = { shape = 'cube', side = 4, obstacles = [{ shape = 'sphere', radius = 1.5, position = [2, 2, 2] }] }
         items = [{ shape = 'sphere', radius = 1, count = 8 }]",
    );
}

#[test]
fn a_copy_is_mirrored_where_that_pays() {
    // Two right triangles of opposite hands make a rectangle only if one is turned over.
    let text = "container = { shape = 'rectangle', height = 1 }
        rotation = [0, 180]
        items = [
            { shape = 'polygon', points = [[0, 0], [3, 0], [0, 1]] },
            { shape = 'polygon', points = [[0, 0], [3, 0], [3, 1]] },
        ]";
    reaches(3.0, &format!("mirror = true\n{text}"));
    let (value, solution) = best_of(&problem(text), Options::default(), 2, 2);
    assert!(value > 5.9 && solution.layouts[0].placements.iter().all(|placement| !placement.mirrored), "{value}");
}

#[test]
fn five_circles_spread_to_the_corners_and_the_middle() {
    reaches(
        4.0 * 2_f64.sqrt() - 2.0,
        "container = { shape = 'square', side = 10 }
         objective = 'clearance'
         items = [{ shape = 'circle', radius = 1, count = 5 }]",
    );
}

#[test]
fn four_squares_spread_to_the_corners() {
    reaches(
        8.0,
        "container = { shape = 'square', side = 10 }
         objective = 'clearance'
         rotation = 'none'
         items = [{ shape = 'polygon', points = [[0, 0], [1, 0], [1, 1], [0, 1]], count = 4 }]",
    );
}
