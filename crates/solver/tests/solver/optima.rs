//! Problems whose optimum is known.

use std::f64::consts::{PI, SQRT_2, TAU};

use phipack_solver::{Backend, Options, Strategy};

use crate::{best_of, problem, reaches};

const SEVEN_CIRCLES: &str = r#"container = { shape = "circle" }
    items = [{ shape = "circle", radius = 1, count = 7 }]"#;
const FIVE_SQUARES: &str = r#"container = { shape = "square" }
    items = [{ shape = "rectangle", width = 1, height = 1, count = 5 }]"#;

#[test]
fn circles() {
    reaches(3.0, SEVEN_CIRCLES);
    reaches(
        2.0 + 2.0 * SQRT_2,
        r#"container = { shape = "square" }
        items = [{ shape = "circle", radius = 1, count = 5 }]"#,
    );
    reaches(
        16.0,
        r#"container = { shape = "rectangle" }
        objective = "perimeter"
        items = [{ shape = "circle", radius = 1, count = 4 }]"#,
    );
}

#[test]
fn scale_leaves_clearances_as_they_are_and_stops_at_its_limit() {
    let text = r#"container = { shape = "circle", radius = 10 }
        clearance = { items = 2, wall = 1 }
        items = [{ shape = "circle", radius = 1, count = 2 }]"#;
    reaches(4.0, text);
    reaches(2.5, &format!("max_scale = 2.5\n{text}"));
}

#[test]
fn ellipses() {
    reaches(
        3.0,
        r#"container = { shape = "circle" }
        items = [{ shape = "ellipse", a = 1, b = 3 }]"#,
    );
    // Side by side, each is farthest from the centre at b^2 + (a^2 - b^2) cos^2 + 2 b^2 sin + b^2, which peaks at 16 / 3.
    reaches(
        (16.0_f64 / 3.0).sqrt(),
        r#"container = { shape = "circle" }
        items = [{ shape = "ellipse", a = 2, b = 1, count = 2 }]"#,
    );
}

#[test]
fn squares_meet_flush_and_turn() {
    reaches(2.0 + SQRT_2 / 2.0, FIVE_SQUARES);
}

#[test]
fn exact_fits() {
    reaches(
        6.0,
        r#"container = { shape = "rectangle", height = 2 }
        items = [{ shape = "circle", radius = 1, count = 3 }]"#,
    );
    reaches(
        1.0,
        r#"container = { shape = "circle" }
        items = [{ shape = "segment", radius = 1, from = 0, to = 180, count = 2 }]"#,
    );
    reaches(
        11.0,
        r#"container = { shape = "rectangle", height = 2 }
        distances = [{ between = ["left", "right"], min = 5, max = 5.5 }]
        items = [
            { name = "left", shape = "circle", radius = 1 },
            { name = "right", shape = "circle", radius = 1 },
            { shape = "circle", radius = 1, count = 3 },
        ]"#,
    );
}

#[test]
fn a_convex_arc_seats_in_a_concave_one_of_the_same_radius() {
    reaches(
        4.0,
        r#"container = { shape = "rectangle", height = 2 }
        items = [
            { shape = "polygon", points = [[0, 0], [2, 0, 0.4], [2, 2], [0, 2]] },
            { shape = "polygon", points = [[2, 0], [4, 0], [4, 2], [2, 2, -0.4]] },
        ]"#,
    );
    reaches(
        2.0,
        r#"container = { shape = "circle" }
        items = [
            { shape = "polygon", points = [[2, 0, 1], [-2, 0, 1]], holes = [[[1, 0, 1], [-1, 0, 1]]] },
            { shape = "circle", radius = 1 },
        ]"#,
    );
}

#[test]
fn hulls() {
    let circles = r#"items = [{ shape = "circle", radius = 1, count = 3 }]"#;
    reaches(6.0 + TAU, &format!("container = {{ shape = \"hull\" }}\nobjective = \"perimeter\"\n{circles}"));
    reaches(3.0_f64.sqrt() + 6.0 + PI, &format!("container = {{ shape = \"hull\" }}\n{circles}"));
    reaches(6.0 + 4.0 * 3.0_f64.sqrt(), &format!("container = {{ shape = \"hull\", vertices = 3 }}\n{circles}"));
}

#[test]
fn a_scaled_polygon_need_not_hold_its_origin() {
    // The incircle of the 3-4-5 triangle has radius 1.
    reaches(
        2.0,
        r#"container = { shape = "polygon", points = [[10, 10], [10, 13], [14, 10]] }
        items = [{ shape = "circle", radius = 2 }]"#,
    );
}

#[test]
fn units_and_origin_do_not_matter() {
    reaches(3e-6, &SEVEN_CIRCLES.replace("radius = 1", "radius = 1e-6"));
    reaches(
        2000.0,
        r#"container = { shape = "square" }
        items = [{ shape = "polygon", count = 4, points = [[5e5, 7e5], [501000, 7e5], [501000, 701000], [5e5, 701000]] }]"#,
    );
}

#[test]
fn classic_reaches_small_optima() {
    let classic = Options { strategy: Strategy::Classic, ..Options::default() };
    let two_squares = FIVE_SQUARES.replace("count = 5", "count = 2");
    for (optimum, text) in [(3.0, SEVEN_CIRCLES), (2.0, &two_squares)] {
        let (value, _) = best_of(&problem(text), classic, 6, 1);
        assert!((value / optimum - 1.0).abs() < 1e-7, "{value} instead of {optimum}");
    }
}

#[test]
fn classic_takes_pins_mirror_images_and_the_clearance_but_no_stock() {
    let classic = Options { strategy: Strategy::Classic, ..Options::default() };
    let around = "container = { shape = 'circle', obstacles = [{ shape = 'circle', radius = 3, position = [0, 0] }] }
        items = [{ shape = 'circle', radius = 1, count = 12 }]";
    let ell = "container = { shape = 'polygon', points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]] }
        items = [{ shape = 'circle', radius = 1, count = 3 }]";
    let spread = "container = { shape = 'square', side = 1.1 }
        objective = 'clearance'
        items = [{ shape = 'circle', radius = 0.05, count = 4 }]";
    // Only its mirror image has the shape of the container.
    let mirrored = "container = { shape = 'polygon', points = [[0, 0], [2, 0], [0, 1]] }
        items = [{ shape = 'polygon', points = [[0, 0], [-2, 0], [0, 1]], mirror = true, rotation = 'none' }]";
    let slab = "{ shape = 'box', width = 9, depth = 9, height = 2, position = [1, 1, 0] }";
    let raised = format!(
        "container = {{ shape = 'box', width = 2.1, depth = 2.1, obstacles = [{slab}] }}
        items = [{{ shape = 'box', width = 1, depth = 1, height = 1, count = 3, rotation = 'none' }}]"
    );
    for (optimum, text) in [(5.0, around), (2.0, ell), (0.9, spread), (1.0, mirrored), (2.0, &raised)] {
        let (value, _) = best_of(&problem(text), classic, 6, 1);
        assert!((value / optimum - 1.0).abs() < 1e-7, "{value} instead of {optimum}");
    }
    let stock = problem("stock = [{ shape = 'square', side = 3 }]\nitems = [{ shape = 'circle', radius = 1 }]");
    assert!(phipack_solver::Solver::new(&stock, classic).is_err_and(|error| error.to_string().contains("stock")));
}

#[test]
#[ignore = "needs the system's Ipopt"]
fn both_back_ends_agree() {
    let ellipses = r#"container = { shape = "rectangle" }
        items = [{ shape = "ellipse", a = 2, b = 1, count = 3 }, { shape = "ellipse", a = 1, b = 0.7, count = 2 }]"#;
    for text in [SEVEN_CIRCLES, FIVE_SQUARES, ellipses] {
        let [embedded, ipopt] = [Backend::Embedded, Backend::Ipopt]
            .map(|backend| best_of(&problem(text), Options { backend, ..Options::default() }, 3, 2).0);
        assert!((embedded / ipopt - 1.0).abs() < 1e-7, "{embedded} and {ipopt}");
    }
}

#[test]
fn a_polygon_container_may_be_drawn_untidily() {
    let [a, b, c] = ["[0, 0]", "[1, 0]", "[0.5, 0.8660254037844386]"];
    for points in [[a, b, c, a], [a, c, b, a], [a, b, b, c], [a, "[0.25, 0]", b, c]] {
        let container = format!("container = {{ shape = 'polygon', points = [{}] }}", points.join(", "));
        reaches(6.0 + 12_f64.sqrt(), &format!("{container}\nitems = [{{ shape = 'circle', radius = 1, count = 10 }}]"));
    }
}
