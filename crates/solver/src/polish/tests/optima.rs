//! Known optima among pins and under the objective clearance, from starts near them.

use std::f64::consts::{SQRT_2, TAU};

use phipack_geometry::{DVec2, DVec3};
use phipack_model::{Layout, Placement, Problem};

use super::{in_frame, parse, place, program};
use crate::polish::Condition;

const ELL: &str = "shape = 'polygon', points = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]";

/// All copies, item by item, at these points.
fn layout_at(problem: &Problem, sizes: &[f64], points: impl IntoIterator<Item = DVec3>) -> Layout {
    Layout::new(sizes.to_vec(), problem.copies().zip(points).map(|(item, at)| place(problem, item, at)).collect())
}

fn flat<const N: usize>(points: [[f64; 2]; N]) -> [DVec3; N] {
    points.map(|point| DVec2::from(point).extend(0.0))
}

fn ring(count: i32, radius: f64) -> impl Iterator<Item = DVec3> {
    (0..count).map(move |step| radius * DVec2::from_angle(0.1 + TAU * f64::from(step) / f64::from(count)).extend(0.0))
}

#[track_caller]
fn assert_polished_to(optimum: f64, problem: &Problem, start: &Layout) {
    let value = in_frame(problem, start, |polisher, layout, run| {
        polisher.polish(layout, Condition::Tight, u64::MAX, run);
        run.frame.restored(&run.best_layout().expect("a valid layout"), problem).value(problem)
    });
    assert!((value / optimum - 1.0).abs() < 1e-7, "{value} instead of {optimum}");
}

#[test]
fn twelve_balls_close_around_a_pinned_one() {
    for (ball, origin) in [("circle", "[0, 0]"), ("sphere", "[0, 0, 0]")] {
        let problem = parse(&format!(
            "container = {{ shape = '{ball}', obstacles = [{{ shape = '{ball}', radius = 3, position = {origin} }}] }}
            items = [{{ shape = '{ball}', radius = 1, count = 12 }}]"
        ));
        assert_polished_to(5.0, &problem, &layout_at(&problem, &[5.2], ring(12, 3.99)));
    }
}

#[test]
fn an_obstacle_keeps_its_size_while_the_copies_grow() {
    let problem = parse(
        "clearance = { wall = 0.25 }
        items = [{ shape = 'box', width = 1, depth = 1, height = 1, rotation = 'none' }]
        [container]
        shape = 'cube'
        side = 4
        obstacles = [{ shape = 'box', width = 9, depth = 9, height = 2, position = [2, 2, 0.5] }]",
    );
    let start = Layout { scale: 1.8, ..layout_at(&problem, &[4.0], [DVec3::new(2.0, 2.0, 2.7)]) };
    assert_polished_to(2.0, &problem, &start);
}

#[test]
fn a_concave_outline_and_its_holes_grow_with_its_scale() {
    let discs = |count: usize| format!("items = [{{ shape = 'circle', radius = 1, count = {count} }}]");
    let problem = parse(&format!("container = {{ {ELL} }}\n{}", discs(3)));
    assert_polished_to(2.0, &problem, &layout_at(&problem, &[2.1], flat([[1.0, 1.0], [3.1, 1.1], [1.1, 3.1]])));

    let annulus = "points = [[5, 0, 1], [-5, 0, 1]], holes = [[[3, 0, 1], [-3, 0, 1]]]";
    let problem = parse(&format!("container = {{ shape = 'polygon', {annulus} }}\n{}", discs(12)));
    assert_polished_to(1.0, &problem, &layout_at(&problem, &[1.05], ring(12, 4.2)));
    let problem = parse(&format!("container = {{ shape = 'polygon', scale = 2, {annulus} }}\n{}", discs(12)));
    assert_polished_to(2.0, &problem, &Layout { scale: 1.9, ..layout_at(&problem, &[2.0], ring(12, 8.05)) });
}

#[test]
fn a_long_outline_adds_only_the_requirements_near_a_copy() {
    let point = |step: i32| {
        let angle = TAU * f64::from(step) / 900.0;
        (DVec2::from_angle(angle) * (100.0 + 3.0 * (30.0 * angle).cos())).to_array()
    };
    let points: Vec<[f64; 2]> = (0..900).map(point).collect();
    let problem = parse(&format!(
        "container = {{ shape = 'polygon', scale = 1, points = {points:?} }}
        max_scale = 1
        items = [{{ shape = 'circle', radius = 1 }}]"
    ));
    let rows_at = |x: f64| {
        in_frame(&problem, &layout_at(&problem, &[1.0], [x * DVec3::X]), |polisher, layout, _| {
            program(polisher.problem, polisher.pins, &layout, 0.01).rows
        })
    };
    assert_eq!(rows_at(50.0), 0);
    assert!((3..40).contains(&rows_at(102.0)), "{}", rows_at(102.0));
}

#[test]
fn mirror_images_are_polished_as_such() {
    let problem = parse(
        "container = { shape = 'rectangle', height = 2 }
        rotation = 'none'
        mirror = true
        items = [
            { shape = 'polygon', points = [[0, 0], [3, 0], [1, 2], [0, 2]], count = 2 },
            { shape = 'polygon', points = [[2, 0], [3, 0], [5, 2], [0, 2]] },
        ]",
    );
    let mut start = layout_at(&problem, &[7.2, 2.0], flat([[0.0, 0.0], [7.2, 0.0], [1.1, 0.0]]));
    start.placements[1] = Placement { mirrored: true, ..start.placements[1] };
    assert_polished_to(7.0, &problem, &start);
}

#[test]
fn the_clearance_is_maximised_from_starts_that_are_a_little_off() {
    let problem = parse(
        "container = { shape = 'square', side = 1.3 }
        objective = 'clearance'
        clearance = { wall = 0.1 }
        items = [{ shape = 'circle', radius = 0.05, count = 5 }]",
    );
    let optimum = 1.0 / SQRT_2 - 0.1;
    for share in [0.0, 0.95, 1.05] {
        let points = flat([[0.14, 0.15], [1.16, 0.17], [0.16, 1.15], [1.13, 1.16], [0.66, 0.63]]);
        let start = Layout { clearance: share * optimum, ..layout_at(&problem, &[1.3], points) };
        assert_polished_to(optimum, &problem, &start);
    }
}

#[test]
fn a_rule_keeps_its_least_distance_while_the_clearance_rises() {
    let tile = "shape = 'rectangle', width = 1, height = 1";
    let cube = "shape = 'box', width = 1, depth = 1, height = 1";
    let cases: [(&str, &str, &[f64]); 2] =
        [("'rectangle'", tile, &[10.0, 1.0]), ("'box', depth = 1", cube, &[10.0, 1.0, 1.0])];
    for (container, shape, sizes) in cases {
        let problem = parse(&format!(
            "container = {{ shape = {container}, width = 10, height = 1 }}
            objective = 'clearance'
            items = [{{ {shape} }}, {{ {shape} }}, {{ {shape} }}]
            distances = [{{ between = ['item1', 'item2'], min = 2 }}]"
        ));
        let points = [0.6, 3.7, 9.4].map(|x| DVec3::new(x, 0.5, 0.5));
        assert_polished_to(5.0, &problem, &Layout { clearance: 4.8, ..layout_at(&problem, sizes, points) });
    }
}

#[test]
fn trimming_leaves_copies_where_they_are_among_pins() {
    let trimmed = |container: &str, sizes: &[f64]| {
        let problem = parse(&format!("container = {{ {container} }}\nitems = [{{ shape = 'circle', radius = 1 }}]"));
        in_frame(&problem, &layout_at(&problem, sizes, flat([[3.0, 1.0]])), |polisher, mut layout, run| {
            polisher.trim(&mut layout);
            assert_eq!(run.offer(&layout), Ok(()));
            run.frame.restored(&layout, &problem).sizes[0]
        })
    };
    let strip = "shape = 'rectangle', height = 2, obstacles = [{ shape = 'circle', radius = 1, position = [1, 1] }]";
    assert!((trimmed(strip, &[9.0, 2.0]) - 4.0).abs() < 1e-12);
    assert!((trimmed(ELL, &[2.5]) - 2.5).abs() < 1e-12);
}
