use std::f64::consts::PI;

use phipack_geometry::planar::{Ring, Vertex};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{
    Container, ContainerShape, DistanceRule, Layout, Objective, Placement, Pose, Problem, Rotation, Solution,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{DISC, check, polygon, rectangle, strip};

fn layout(sizes: &[f64], poses: &[[f64; 3]]) -> Layout {
    let poses = poses.iter().map(|&[x, y, degrees]| Pose::Planar { position: DVec2::new(x, y), degrees });
    Layout::new(sizes.to_vec(), poses.map(|pose| Placement::new(0, pose)).collect())
}

fn worst(problem: &Problem, layout: &Layout) -> String {
    check(problem, layout).unwrap_err().remove(0).message
}

#[test]
fn the_tolerance_is_a_billionth_of_the_extent() {
    for (shape, x, y) in
        [(DISC, 1.0, 1.0), (rectangle(2.0, 2.0), 0.0, 0.0), (Shape::Ellipse { a: 1.0, b: 0.5 }, 1.0, 1.0)]
    {
        let problem = strip(2.0, &[(shape, 2)]);
        let shifted = |by: f64| layout(&[4.0, 2.0], &[[x, y, 0.0], [x + 2.0 + by, y, 0.0]]);
        for within in [0.0, 3.5e-9, -3.5e-9] {
            assert_eq!(check(&problem, &shifted(within)), Ok(4.0));
        }
        assert!(worst(&problem, &shifted(-4.5e-9)).starts_with(r#""a" (copy 1) overlaps "a" (copy 2) by 4."#));
        assert!(worst(&problem, &shifted(4.5e-9)).starts_with(r#""a" (copy 2) sticks out of the container by 4."#));
    }
}

#[test]
fn distances_hold_for_their_pairs() {
    let mut problem = strip(4.0, &[(DISC, 1), (DISC, 1)]);
    let apart = |gap: f64| layout(&[20.0, 4.0], &[[2.0, 2.0, 0.0], [4.0 + gap, 2.0, 0.0]]);
    problem.clearance = 1.0;
    assert_eq!(worst(&problem, &apart(0.75)), r#""a" is 0.75 from "b", 0.25 less than their least distance of 1"#);
    problem.distances = vec![DistanceRule { between: [1, 0], min: Some(0.5), max: Some(3.0) }];
    assert!([0.5, 0.75, 3.0].iter().all(|&gap| check(&problem, &apart(gap)).is_ok()));
    assert_eq!(worst(&problem, &apart(5.0)), r#""b" is 5 from "a", 2 more than their greatest distance of 3"#);
    problem.distances[0].min = Some(2.5);
    assert!(check(&problem, &apart(2.0)).is_err());
    problem.items[1].wall = 1.5;
    assert_eq!(worst(&problem, &apart(3.0)), r#""b" is 1 from the wall, 0.5 less than the clearance of 1.5"#);
}

#[test]
fn rotation_rules_hold_modulo_a_turn() {
    let cases = [
        (Rotation::None, [0.0, -360.0], 0.001),
        (Rotation::Listed(vec![0.0, 270.0]), [-90.0, 360.0], 90.0),
        (Rotation::Range { min: -5.0, max: 5.0 }, [355.0, 5.0], 5.001),
    ];
    for (rotation, allowed, forbidden) in cases {
        let mut problem = strip(2.0, &[(DISC, 1)]);
        problem.items[0].rotation = rotation;
        let turned = |degrees: f64| layout(&[2.0, 2.0], &[[1.0, 1.0, degrees]]);
        assert!(allowed.iter().all(|&degrees| check(&problem, &turned(degrees)).is_ok()));
        assert!(worst(&problem, &turned(forbidden)).contains("its rotation forbids"));
    }
}

#[test]
fn a_layout_of_the_wrong_form_is_refused() {
    let mut problem = strip(2.0, &[(DISC, 1)]);
    let good = layout(&[2.0, 2.0], &[[1.0, 1.0, 0.0]]);
    for (bad, words) in [
        (layout(&[2.0, 2.0], &[]), "0 placements for 1 copies"),
        (layout(&[2.0], &[[1.0, 1.0, 0.0]]), "1 sizes instead of 2"),
        (layout(&[2.0, 3.0], &[[1.0, 1.0, 0.0]]), "fixed at 2"),
        (layout(&[f64::INFINITY, 2.0], &[[1.0, 1.0, 0.0]]), "not a positive length"),
        (layout(&[2.0, 2.0], &[[f64::NAN, 1.0, 0.0]]), "no number"),
        (layout(&[2.0, 2.0], &[[1.0, 1.0, f64::NAN]]), "no number"),
        (Layout { scale: 0.5, ..good.clone() }, "scaled by 0.5"),
    ] {
        assert!(worst(&problem, &bad).contains(words), "{words}");
    }
    (problem.container.sizes[0], problem.objective, problem.max_scale) = (Some(2.0), Objective::Scale, Some(0.75));
    assert_eq!(check(&problem, &Layout { scale: 0.75, ..good.clone() }), Ok(0.75));
    assert!(worst(&problem, &good).contains("above max_scale"));
    assert!(worst(&problem, &Layout { scale: f64::NAN, ..good }).contains("not a positive number"));
}

#[test]
fn round_and_polygonal_walls_are_exact() {
    let mut problem = strip(1.0, &[(rectangle(6.0, 8.0), 1)]);
    problem.container = Container::new(ContainerShape::Circle, vec![None]);
    assert_eq!(check(&problem, &layout(&[5.0], &[[-3.0, -4.0, 0.0]])), Ok(5.0));
    assert!(worst(&problem, &layout(&[4.9], &[[-3.0, -4.0, 0.0]])).ends_with("by 0.1"));
    let triangle = phipack_model::Polygon::new(vec![DVec2::ZERO, DVec2::Y, DVec2::X, DVec2::ZERO]).unwrap();
    problem.container.shape = ContainerShape::Polygon(triangle);
    assert_eq!(check(&problem, &layout(&[14.0], &[[0.0, 0.0, 0.0]])), Ok(14.0));
    assert!(check(&problem, &layout(&[13.999_999], &[[0.0, 0.0, 0.0]])).is_err());
}

#[test]
fn a_hull_is_convex_and_keeps_to_its_cap() {
    let mut problem = strip(1.0, &[(DISC, 2)]);
    problem.container = Container::new(ContainerShape::Hull { vertices: None }, vec![]);
    problem.objective = Objective::Area;
    let within = |hull: Ring| Layout { hull, ..layout(&[], &[[0.0, 0.0, 0.0], [2.0, 0.0, 0.0]]) };
    let stadium = |bulge: f64| {
        let points = [(0.0, -1.0, 0.0), (2.0, -1.0, bulge), (2.0, 1.0, 0.0), (0.0, 1.0, 1.0)];
        within(Ring(points.map(|(x, y, bulge)| Vertex { point: DVec2::new(x, y), bulge }).to_vec()))
    };
    assert!((check(&problem, &stadium(1.0)).unwrap() - 4.0 - PI).abs() < 1e-12);
    assert!(worst(&problem, &stadium(0.99)).contains("sticks out"));
    assert_eq!(worst(&problem, &stadium(1.05)), "the hull is not convex");
    let corners = [[-1.0, -1.0], [3.0, -1.0], [3.0, 2.0], [1.0, 1.9], [1.0, 1.9], [-1.0, 2.0]];
    assert_eq!(worst(&problem, &within(polygon(&corners))), "the hull is not convex");
    let frame = [[-1.0, -1.0], [3.0, -1.0], [3.0, 1.0], [-1.0, 1.0]];
    assert_eq!(worst(&problem, &within(polygon(&frame.repeat(3)))), "the hull is not convex");

    problem.container.shape = ContainerShape::Hull { vertices: Some(4) };
    assert_eq!(check(&problem, &within(polygon(&frame))), Ok(8.0));
    assert!(worst(&problem, &stadium(1.0)).contains("must be a polygon"));
    assert!(worst(&problem, &within(polygon(&corners))).contains("6 corners"));
}

#[test]
fn no_close_pair_escapes_among_many() {
    let mut random = Random::seed_from_u64(3);
    let mut problem = strip(200.0, &[(DISC, 500), (Shape::Circle { radius: 6.0 }, 20)]);
    problem.clearance = 0.5;
    let poses: Vec<[f64; 3]> =
        (0..520).map(|_| [random.random_range(6.0..194.0), random.random_range(6.0..194.0), 0.0]).collect();
    let radius = |copy: usize| if copy < 500 { 1.0 } else { 6.0 };
    let is_close = |&(a, b): &(usize, usize)| {
        (poses[a][0] - poses[b][0]).hypot(poses[a][1] - poses[b][1]) < radius(a) + radius(b) + 0.5
    };
    let expected = (0..520).flat_map(|a| (0..a).map(move |b| (a, b))).filter(is_close).count();
    let violations = check(&problem, &layout(&[200.0, 200.0], &poses)).unwrap_err();
    assert_eq!(violations.len(), expected);
    assert!(violations.is_sorted_by(|first, second| first.amount >= second.amount));
}

#[test]
fn a_heap_of_items_gives_a_bounded_list() {
    let heap = layout(&[2.0, 2.0], &vec![[1.0, 1.0, 0.0]; 50_000]);
    assert_eq!(check(&strip(2.0, &[(DISC, 50_000)]), &heap).unwrap_err().len(), 1000);
}

#[test]
fn a_vast_container_does_not_widen_the_tolerance() {
    for shape in [DISC, rectangle(2.0, 2.0), Shape::Ellipse { a: 1.0, b: 0.5 }] {
        let mut problem = strip(4.0, &[(shape, 2)]);
        for width in [1e4, 1e10, 1e18] {
            let pair = |x: f64, apart: f64| layout(&[width, 4.0], &[[x, 1.0, 0.0], [x + apart, 1.0, 0.0]]);
            assert_eq!(check(&problem, &pair(1.0, 2.0)), Ok(width));
            for (x, apart) in [(1.0, 0.0), (1.0, 2.0 - 1e-6), (width / 2.0, 1.0)] {
                assert!(check(&problem, &pair(x, apart)).is_err(), "{width} {x} {apart}");
            }
        }
        problem.container.sizes[1] = None;
        problem.objective = Objective::Area;
        assert!(check(&problem, &layout(&[1e10, 1e-12], &[[0.0, 0.0, 0.0], [5.0, 0.0, 0.0]])).is_err());
    }
}

#[test]
fn a_giant_item_does_not_let_small_ones_overlap() {
    let problem = strip(2e9, &[(Shape::Circle { radius: 1e9 }, 1), (DISC, 2)]);
    let with = |x: f64| layout(&[2e9, 2e9], &[[1e9, 1e9, 0.0], [1.0, 1.0, 0.0], [x, 1.0, 0.0]]);
    assert_eq!(check(&problem, &with(3.0)), Ok(2e9));
    assert!(worst(&problem, &with(2.99)).contains("overlaps"));
}

#[test]
fn a_long_spike_does_not_excuse_a_dent_in_a_hull() {
    let mut problem = strip(1.0, &[(rectangle(1.0, 1.0), 1)]);
    problem.container = Container::new(ContainerShape::Hull { vertices: None }, Vec::new());
    problem.objective = Objective::Area;
    let hull = polygon(&[[0.0, 0.0], [1e10, 0.0], [1.0, 1e-12], [1.0, 1.0], [0.0, 1.0]]);
    assert_eq!(worst(&problem, &Layout { hull, ..layout(&[], &[[0.0; 3]]) }), "the hull is not convex");
}

#[test]
fn placements_name_their_items_in_any_order() {
    let problem = strip(4.0, &[(DISC, 2), (Shape::Circle { radius: 2.0 }, 1)]);
    let with = |items: [usize; 3]| {
        let mut layout = layout(&[6.0, 4.0], &[[1.0, 1.0, 0.0], [4.0, 2.0, 0.0], [1.0, 3.0, 0.0]]);
        layout.placements.iter_mut().zip(items).for_each(|(placement, item)| placement.item = item);
        Solution::from(layout)
    };
    let fault = |solution: &Solution| phipack_model::check(&problem, solution).unwrap_err().remove(0).message;
    assert_eq!(phipack_model::check(&problem, &with([0, 1, 0])), Ok(6.0));
    assert!(fault(&with([0, 0, 1])).starts_with("\"b\" sticks out"));
    assert_eq!(fault(&with([0, 0, 0])), "item \"a\" has 3 placements, but its count is 2");
    assert_eq!(fault(&with([0, 2, 0])), "placement 2 is of an item that does not exist");
    let mut solution = with([0, 1, 0]);
    solution.layouts[0].placements[2].mirrored = true;
    assert!(fault(&solution).starts_with("\"a\" (copy 2) is mirrored"));
    assert_eq!(fault(&Solution { layouts: Vec::new() }), "there are 0 layouts for one container");
}

#[test]
fn a_lesser_score_is_better_under_every_objective() {
    assert!(Objective::Area.score(1.0) < Objective::Area.score(2.0));
    assert!(Objective::Scale.score(2.0) < Objective::Scale.score(1.0));
    let score = |cost: f64, tie_break: f64| phipack_model::Score { cost, tie_break };
    assert!(score(1.0, 5.0) < score(1.0, 6.0) && score(1.0, 6.0) < score(2.0, 0.0));
}
