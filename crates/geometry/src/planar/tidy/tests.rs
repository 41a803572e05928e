use std::f64::consts::{PI, TAU};

use glam::DVec2;

use super::OutlineError;
use crate::planar::{Motion, Outline, Ring, Vertex};

fn ring(points: &[[f64; 3]]) -> Ring {
    Ring(points.iter().map(|&[x, y, bulge]| Vertex { point: DVec2::new(x, y), bulge }).collect())
}

fn polygon(points: &[[f64; 2]]) -> Ring {
    Ring::polygon(points.iter().map(|&point| point.into()))
}

fn square(side: f64) -> Ring {
    polygon(&[[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]])
}

#[test]
fn untidy_rings_become_the_plain_one() {
    let repeated =
        polygon(&[[0.0, 0.0], [0.0, 0.0], [1.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 2.0], [0.0, 0.0]]);
    let tiny = polygon(&[[0.0, 0.0], [4.0, 0.0], [4.0, 1e-12], [4.0, 4.0], [0.0, 4.0]]);
    let knotted = polygon(&[[0.0, 0.0], [4.0, 0.0], [4.0 - 1e-7, -1e-7], [4.0, 4.0], [0.0, 4.0]]);
    for untidy in [repeated, tiny, knotted, square(4.0).reversed()] {
        assert_eq!(Outline::new(untidy, vec![]).unwrap().outer, square(4.0));
    }
}

#[test]
fn holes_run_clockwise_and_coordinates_stay() {
    let far = Motion::new(DVec2::new(5e6, -7e6), 0.0, 1.0);
    let hole = Ring::circle(DVec2::splat(2.0), 1.0).moved(&far);
    let outline = Outline::new(square(4.0).moved(&far), vec![hole]).unwrap();
    assert_eq!(outline.outer, square(4.0).moved(&far));
    assert!((outline.area() - (16.0 - PI)).abs() < 1e-12);
}

#[test]
fn cusps_are_no_crossings_even_when_rounded() {
    let quarter = (PI / 8.0).tan();
    for error in [0.0, 1e-9, 1e-4, -1e-4] {
        let bulge = -quarter - error;
        let astroid = ring(&[[1.0, 0.0, bulge], [0.0, 1.0, bulge], [-1.0, 0.0, bulge], [0.0, -1.0, bulge]]);
        assert!((Outline::new(astroid, vec![]).unwrap().area() - (4.0 - PI)).abs() < 1e-3);
        assert!(Outline::new(ring(&[[0.0, 0.0, 0.0], [1.0, 0.0, bulge], [0.0, 1.0, 0.0]]), vec![]).is_ok());
    }
}

#[test]
fn thousands_of_vertices_are_kept() {
    let star = (0..5000).map(|k| DVec2::from_angle(TAU * f64::from(k) / 5000.0) * (1.0 + 0.01 * f64::from(k % 2)));
    assert_eq!(Outline::new(Ring::polygon(star), vec![]).unwrap().outer.0.len(), 5000);
}

#[test]
fn faults_are_refused_with_their_spot() {
    let error = |outer: Ring, holes: Vec<Ring>| Outline::new(outer, holes).unwrap_err().to_string();
    let disc = |x: f64, radius: f64| Ring::circle(DVec2::new(x, 2.0), radius);
    let bow_tie = polygon(&[[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]);
    assert_eq!(error(bow_tie, vec![]), "the outline crosses or touches itself at (1, 1)");
    let bitten = ring(&[[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 1.0, -0.9], [0.0, 1.0, 0.0]]);
    assert!(error(bitten, vec![]).contains("crosses"));
    let horned = ring(&[[0.0, 0.0, 0.0], [1.0, 0.0, -0.6], [0.0, 1.0, 0.0]]);
    assert!(error(horned, vec![]).contains("crosses"));
    assert!(error(square(4.0), vec![disc(3.5, 1.0)]).contains("crosses or touches itself at (4, "));
    assert_eq!(error(square(4.0), vec![disc(9.0, 1.0)]), "the hole at (10, 2) lies outside its part");
    assert_eq!(error(square(4.0), vec![disc(2.0, 1.5), disc(2.0, 1.0)]), "the hole at (3, 2) lies inside another hole");
    for flat in [polygon(&[]), polygon(&[[1.0, 1.0]]), polygon(&[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]])] {
        assert!(matches!(Outline::new(flat, vec![]), Err(OutlineError::NoArea(_))));
    }
    assert_eq!(Outline::new(square(f64::NAN), vec![]), Err(OutlineError::NotFinite));
}
