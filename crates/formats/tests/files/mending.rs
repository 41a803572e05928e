//! Small flaws are mended on the safe side, and real doubt is refused.

use std::f64::consts::PI;

use phipack_formats::{Input, layout_dxf};
use phipack_geometry::DVec2;
use phipack_geometry::planar::{Motion, Region};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::dxf::{file, square};
use crate::export::spread;
use crate::{assert_noted, assert_refused, assert_totals, options, outline, read, read_with, totals};

/// A LINE from each point to the next.
fn lines(points: &[[f64; 2]]) -> String {
    points
        .windows(2)
        .map(|ends| format!("0 LINE 10 {} 20 {} 11 {} 21 {} ", ends[0][0], ends[0][1], ends[1][0], ends[1][1]))
        .collect()
}

fn loose(x: f64, y: f64, right: f64, top: f64) -> String {
    lines(&[[x, y], [right, y], [right, top], [x, top], [x, y]])
}

fn polygon(points: &[[f64; 2]]) -> String {
    points.iter().fold("0 LWPOLYLINE 70 1 ".to_owned(), |text, [x, y]| text + &format!("10 {x} 20 {y} "))
}

fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("0 CIRCLE 10 {x} 20 {y} 40 {radius} ")
}

fn drawn(entities: &[String]) -> Input {
    read("a.dxf", file("", &entities.concat())).unwrap()
}

pub fn sample() -> String {
    let knotted = polygon(&[[0.0, 50.0], [40.2, 50.0], [40.0, 49.8], [40.0, 90.0], [0.0, 90.0]]);
    let overshot = lines(&[[50.0, 50.0], [91.0, 50.0]]) + &lines(&[[90.0, 49.0], [90.0, 90.0], [50.0, 50.05]]);
    let holes = circle(20.0, 70.0, 6.0) + &circle(27.0, 70.0, 3.0);
    file("", &[loose(0.0, 0.0, 40.0, 40.0), loose(40.0, 0.0, 70.0, 30.0), knotted, overshot, holes].concat())
}

#[test]
fn loose_lines_that_overshoot_overlap_or_fall_short_still_enclose_their_part() {
    let corners = [[0.0, 0.0], [80.0, 0.0], [80.0, 30.0], [40.0, 30.0], [40.0, 60.0], [0.0, 60.0]].map(DVec2::from);
    for seed in 0..60 {
        let mut random = Random::seed_from_u64(seed);
        let turn = DVec2::from_angle(random.random_range(0.0..PI));
        let mut entities = vec![circle(turn.rotate(DVec2::splat(15.0)).x, turn.rotate(DVec2::splat(15.0)).y, 5.0)];
        for (index, &start) in corners.iter().enumerate() {
            let (start, end) = (turn.rotate(start), turn.rotate(corners[(index + 1) % corners.len()]));
            let along = (end - start).normalize();
            let mut slip = || along * [0.0, 0.0, -0.02, 0.05, 0.4, 1.5][random.random_range(0..6)];
            let (start, middle, end) = (start - slip(), start.midpoint(end), end + slip());
            entities.push(lines(&[start.into(), (middle + slip()).into()]));
            entities.push(lines(&[end.into(), middle.into()]));
        }
        entities.shuffle(&mut random);
        let input = read("a.dxf", file("", &entities.concat())).unwrap_or_else(|error| panic!("{seed}: {error}"));
        assert_totals(&input, (1, 1, 3600.0 - 25.0 * PI));
    }
}

#[test]
fn parts_that_share_an_edge_are_separate_unless_it_may_be_a_fold() {
    let ring = (0..9).filter(|&cell| cell != 4).map(|cell| [cell % 3, cell / 3].map(|step| f64::from(10 * step)));
    let ring: String = ring.map(|[x, y]| loose(x, y, x + 10.0, y + 10.0)).collect();
    let annex = lines(&[[10.0, 0.0], [30.0, 0.0], [30.0, 10.0], [10.0, 10.0]]);
    for (entities, expected) in [
        (loose(0.0, 0.0, 10.0, 10.0) + &loose(10.0, 0.0, 30.0, 5.0), (2, 0, 200.0)),
        (loose(0.0, 0.0, 10.0, 10.0) + &loose(10.0, 10.0, 20.0, 20.0), (2, 0, 200.0)),
        (loose(0.0, 0.0, 10.0, 10.0) + &annex, (2, 0, 300.0)),
        (square(0.0, 0.0, 10.0) + &annex, (2, 0, 300.0)),
        (ring, (8, 0, 800.0)),
        (loose(0.0, 0.0, 30.0, 10.0) + &lines(&[[10.0, 0.0], [10.0, 10.0]]), (1, 0, 300.0)),
    ] {
        assert_totals(&read("a.dxf", file("", &entities)).unwrap(), expected);
    }
    for neighbour in [loose(0.0, 0.0, 10.0, 10.0), square(0.0, 0.0, 10.0)] {
        let together = options(|options| options.keep_together = true);
        assert_totals(&read_with("a.dxf", file("", &(neighbour + &annex)), &together).unwrap(), (1, 0, 300.0));
    }
}

#[test]
fn knots_are_covered() {
    for seed in 0..40 {
        let mut random = Random::seed_from_u64(seed);
        let mut points = Vec::new();
        for corner in [[0.0, 0.0], [80.0, 0.0], [80.0, 30.0], [40.0, 30.0], [40.0, 60.0], [0.0, 60.0]] {
            points.extend((0..4).map(|_| corner.map(|value| value + random.random_range(-0.03..0.03))));
        }
        let input = drawn(&[polygon(&points)]);
        assert_eq!(input.problem.items.len(), 1);
        crate::assert_near(input.problem.content(), 3600.0, 3e-3);
        let region = Region::new(outline(&input, 0).rings(), &Motion::IDENTITY);
        assert!(points.iter().all(|&point| region.signed_distance(point.into(), 1.0) < 1e-6), "{seed}");
    }
}

#[test]
fn overlapping_holes_are_cut_as_one_so_that_nothing_nested_in_them_is_hit() {
    let input =
        drawn(&[square(0.0, 0.0, 40.0), square(5.0, 5.0, 10.0), square(10.0, 10.0, 10.0), circle(30.0, 30.0, 4.0)]);
    assert_totals(&input, (1, 2, 1600.0 - 175.0 - 16.0 * PI));
    assert!(outline(&input, 0).holes.iter().any(|hole| hole.0.len() == 2), "the circle stays exact");
    let back = read("b.dxf", layout_dxf(&input.problem, &spread(&input.problem), &input.sources)).unwrap();
    assert_totals(&back, totals(&input));
    assert!(!back.notes.concat().contains("overlap"), "{:?}", back.notes);
}

#[test]
fn a_small_outline_across_the_edge_stays_with_its_part() {
    assert_totals(&drawn(&[square(0.0, 0.0, 40.0), square(35.0, 10.0, 10.0)]), (1, 0, 1650.0));
    assert_totals(
        &drawn(&[square(0.0, 0.0, 40.0), square(0.02, 0.0, 40.0), circle(9.0, 9.0, 1.0)]),
        (1, 1, 1600.8 - PI),
    );
    assert_totals(&drawn(&[square(0.0, 0.0, 40.0), square(39.9, 0.0, 40.0)]), (2, 0, 3200.0));
}

#[test]
fn an_inlay_is_a_part_and_a_hole_drawn_twice_is_not() {
    let twice = [square(0.0, 0.0, 100.0), circle(50.0, 50.0, 20.0), circle(50.0, 50.0, 19.9)];
    assert_totals(&drawn(&twice), (1, 1, 1e4 - 400.0 * PI));
    assert_totals(&drawn(&[twice.concat(), circle(50.0, 50.0, 2.0)]), (2, 2, 1e4 - (400.0 - 396.01 + 4.0) * PI));
}

#[test]
fn a_line_past_the_edge_ends_there_and_skips_holes() {
    let input = drawn(&[square(0.0, 0.0, 40.0), circle(20.0, 20.0, 5.0), lines(&[[20.0, -3.0], [20.0, 43.0]])]);
    assert_noted(&input, "run past the edge");
    let back = read("b.dxf", layout_dxf(&input.problem, &spread(&input.problem), &input.sources)).unwrap();
    assert_noted(&back, "(2): from (220, 200) to (220, 21");
    assert!(!back.notes.concat().contains("past the edge"), "{:?}", back.notes);
}

#[test]
fn an_open_outline_never_turns_its_holes_into_parts() {
    let sides = [
        [[1.0, 0.0], [39.0, 0.0]],
        [[40.0, 1.0], [40.0, 39.0]],
        [[39.0, 40.0], [1.0, 40.0]],
        [[0.0, 39.0], [0.0, 1.0]],
    ];
    let one_gap = lines(&[[0.0, 0.0], [40.0, 0.0], [40.0, 40.0], [0.0, 40.0], [0.0, 1.0]]);
    let side_missing = lines(&[[0.0, 0.0], [40.0, 0.0], [40.0, 40.0], [0.0, 40.0]]);
    for open in [one_gap, side_missing, sides.map(|side| lines(&side)).concat()] {
        let text = file("", &[open, circle(20.0, 20.0, 5.0), square(100.0, 0.0, 30.0)].concat());
        assert_refused(read("a.dxf", &text), "is open");
        let input = read_with("a.dxf", &text, &options(|options| options.skip_bad = true)).unwrap();
        assert_totals(&input, (1, 0, 900.0));
        assert_noted(&input, "as --skip-bad asks: an outline on layer \"0\" is open");
    }
    assert_noted(&drawn(&[square(0.0, 0.0, 40.0), lines(&[[50.0, 0.0], [90.0, 7.0]])]), "left out strokes");
}

#[test]
fn piles_of_curves_are_refused_at_the_limits() {
    let stacked: String = (0..300).map(|step| square(0.01 * f64::from(step), 0.01 * f64::from(step), 10.0)).collect();
    assert_refused(read("a.dxf", file("", &stacked)), "the limit of 20000 pairs");
    let scribble: Vec<_> = (0..301).map(|step| DVec2::from_angle(f64::from(step) * 2.9).into()).collect();
    assert_refused(read("a.dxf", file("", &polygon(&scribble))), "20000 times, the limit");
}
