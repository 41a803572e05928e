use std::f64::consts::PI;

use phipack_formats::Unit;

use crate::{assert_bounds, assert_near, assert_refused, outline, read};

/// A page of 100 by 100 millimetres, with one user unit to the millimetre.
pub fn file(body: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">{body}</svg>"#
    )
}

pub fn sample() -> String {
    file(
        r##"<defs><symbol id="s" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></symbol></defs>
        <g id="cut" transform="rotate(10) scale(1 0.9)" stroke="red" fill="none"><rect x="10" y="5" width="30" height="20" rx="3"/>
        <use href="#s" x="15" y="10" width="8" height="8"/><line x1="30" y1="8" x2="30" y2="20"/></g>
        <path d="M60 60 c 10 -10 20 0 20 10 s -10 10 -12 8 q -4 4 -6 0 t -2 -4 a 9 7 20 0 1 0 -14 z"/>
        <polygon points="10,80 20,80 15,95"/>"##,
    )
}

#[test]
fn shapes_and_paths_have_their_area() {
    for (body, area, share) in [
        (r#"<rect width="4" height="2"/>"#, 8.0, 1e-12),
        (r#"<rect width="4" height="2" ry="9" rx="1"/>"#, 4.0 + PI, 1e-12),
        (r#"<circle cx="5" cy="5" r="10%"/>"#, 100.0 * PI, 1e-12),
        (r#"<ellipse cx="5" cy="5" rx="3" ry="2"/>"#, 6.0 * PI, 2e-4),
        (r#"<circle r="1" transform="skewX(30) scale(3 2)"/>"#, 6.0 * PI, 2e-4),
        (r#"<polygon points="0,0 4,0 4,3"/>"#, 6.0, 1e-12),
        (r#"<polyline points="0,0 4,0 4,3"/><line x2="4" y2="3"/>"#, 6.0, 1e-12),
        (r#"<path d="M0 0h9v9H0z m1 1 l2 0 0 2 -2 0z"/>"#, 77.0, 1e-12),
        (r#"<path d="M0 0H2A2 2 0 1 0 0 2z"/>"#, 3.0 * PI, 1e-12),
        (r#"<path d="M0 0A1 1 0 0 0 4 0z"/>"#, 2.0 * PI, 1e-12),
        (r#"<path d="M0 0V4A4 2 90 1 1 2 0z"/>"#, 6.0 * PI, 2e-4),
        (r#"<path d="M0 0Q3 6 6 0T12 0V-9H0z"/>"#, 108.0, 2e-4),
        (r#"<path d="M0 0C0 5 5 5 5 0C5 5 10 5 10 0z" transform="translate(0 1)"/>"#, 30.0, 5e-4),
        (r#"<path d="M0 0C0 5 5 5 5 0C5 5 10 5 10 0L5 -4z"/>"#, 50.0, 2e-4),
    ] {
        assert_near(read("a.svg", file(body)).unwrap().problem.content(), area, share);
    }
}

#[test]
fn the_page_gives_the_unit_and_y_points_up() {
    let rectangle = r#"<g transform="translate(10 20)"><rect width="30" height="10"/></g>"#;
    for (page, unit, bounds) in [
        (r#"width="100mm" height="50mm" viewBox="0 0 100 50""#, Unit::Millimetre, [10.0, 20.0, 40.0, 30.0]),
        (r#"width="2in" viewBox="10 0 50.8 30""#, Unit::Millimetre, [0.0, 0.0, 30.0, 10.0]),
        (r#"width="200" height="200" viewBox="0 0 100 50""#, Unit::Pixel, [20.0, 90.0, 80.0, 110.0]),
        (r#"width="100%" viewBox="0 0 100 50""#, Unit::Pixel, [10.0, 20.0, 40.0, 30.0]),
    ] {
        let input = read("a.svg", format!("<svg {page}>{rectangle}</svg>")).unwrap();
        assert_eq!(input.sources.unit, Some(unit));
        assert_bounds(outline(&input, 0), bounds);
    }
}

#[test]
fn references_count_and_hidden_things_do_not() {
    let input = read("a.svg", sample()).unwrap();
    assert_eq!((input.problem.items.len(), outline(&input, 0).holes.len()), (3, 1));
    assert_near(input.problem.items[0].shape.content(), 0.9 * (600.0 - 36.0 + 9.0 * PI - 16.0 * PI), 1e-4);
    let hidden = r#"<rect width="1" height="1"/><g style="display: none"><circle r="9"/></g><image/>"#;
    let input = read("a.svg", file(hidden)).unwrap();
    assert!(input.problem.items.len() == 1 && input.notes[0].ends_with("not read: <image> (1), hidden elements (1)"));
}

#[test]
fn faults_are_located() {
    for (body, words) in [
        (r#"<path d="M0 0L4 0L4 3" fill="none" stroke="red"/>"#, "is open: it runs from (0, 100) to (4, 97)"),
        ("\n<path d=\"M0 0L4\"/>", "a.svg:2:1: <path>: the path cannot be read"),
        (r#"<rect width="2em" height="1"/>"#, "relative to a font"),
        (r##"<g id="a"><use href="#a"/></g>"##, "refers to itself"),
        (r#"<use href="other.svg#a"/>"#, "not an element of this file"),
        ("<g>", "not valid XML"),
        (&("<g>".repeat(50_000) + &"</g>".repeat(50_000)), "the limit"),
    ] {
        assert_refused(read("a.svg", file(body)), words);
    }
    assert_refused(read("a.svg", "\n\n<html/>"), "a.svg:3:1: <html>: an SVG file must start with <svg>");
}
