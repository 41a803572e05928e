//! The same outline, written untidily in each format.

use phipack_formats::{Input, layout_dxf};
use phipack_geometry::planar::Ring;

use crate::{export, outline, read};

type Points = Vec<[f64; 2]>;

const OUTER: [[f64; 2]; 6] = [[0.0, 0.0], [8.0, 0.0], [8.0, 4.0], [4.0, 4.0], [4.0, 8.0], [0.0, 8.0]];
/// Clockwise, as an outline keeps its holes.
const HOLE: [[f64; 2]; 3] = [[1.0, 1.0], [1.0, 3.0], [3.0, 1.0]];

const REPEATED_FIRST: u32 = 1;
const DOUBLED: u32 = 2;
const COLLINEAR: u32 = 4;
const REVERSED: u32 = 8;
const STARTED_LATER: u32 = 16;
const ALL_FLAWS: u32 = 31;

fn with_flaws(corners: &[[f64; 2]], flaws: u32) -> Points {
    let mut points = Vec::new();
    for (here, next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        points.push(*here);
        if flaws & COLLINEAR != 0 {
            points.extend([0.25, 0.5].map(|share| [0, 1].map(|axis| here[axis] + share * (next[axis] - here[axis]))));
        }
    }
    if flaws & STARTED_LATER != 0 {
        points.rotate_left(2);
    }
    if flaws & REVERSED != 0 {
        points.reverse();
    }
    if flaws & DOUBLED != 0 {
        points = points.iter().flat_map(|&point| [point, point]).collect();
    }
    if flaws & REPEATED_FIRST != 0 {
        points.push(points[0]);
    }
    points
}

fn each<T>(entries: impl IntoIterator<Item = T>, write: impl Fn(T) -> String) -> String {
    entries.into_iter().map(write).collect()
}

fn closed(ring: &Points) -> Points {
    [&ring[..], &ring[..1]].concat()
}

fn problems([outer, hole]: &[Points; 2]) -> [(&'static str, String); 4] {
    let ours = |item: String| format!("container = {{ shape = \"square\" }}\nitems = [{{ {item} }}]");
    let jagua =
        |shape: String| format!(r#"{{"strip_height": 20, "items": [{{"id": 0, "demand": 1, "shape": {{{shape}}}}}]}}"#);
    [
        ("holed.toml", ours(format!("shape = \"polygon\", points = {outer:?}, holes = [{hole:?}]"))),
        (
            "whole.toml",
            ours(format!("shape = \"contour\", elements = [{}]", each(outer, |[x, y]| format!("{x}, {y}, 0,")))),
        ),
        ("holed.json", jagua(format!(r#""type": "polygon", "data": {{"outer": {outer:?}, "inner": [{hole:?}]}}"#))),
        ("whole.json", jagua(format!(r#""type": "simple_polygon", "data": {outer:?}"#))),
    ]
}

fn drawings(rings: &[Points]) -> [(&'static str, String); 7] {
    let dxf = |write: &dyn Fn(&Points) -> String| {
        ("holed.dxf", format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", each(rings, write)))
    };
    let svg = |write: &dyn Fn(&Points) -> String| ("holed.svg", format!("<svg>{}</svg>", each(rings, write)));
    let groups = |ring: &Points, head: &str| each(ring, |[x, y]| format!("{head}10\n{x}\n20\n{y}\n"));
    let line = |ends: &[[f64; 2]]| {
        format!("0\nLINE\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n", ends[0][0], ends[0][1], ends[1][0], ends[1][1])
    };
    let pairs = |ring: &Points| each(ring, |[x, y]| format!("{x},{} ", -y));
    [
        dxf(&|ring| format!("0\nLWPOLYLINE\n70\n1\n{}", groups(ring, ""))),
        dxf(&|ring| format!("0\nLWPOLYLINE\n70\n0\n{}", groups(&closed(ring), ""))),
        dxf(&|ring| format!("0\nPOLYLINE\n70\n1\n{}0\nSEQEND\n", groups(ring, "0\nVERTEX\n"))),
        dxf(&|ring| each(closed(ring).windows(2), line)),
        svg(&|ring| format!("<polygon points=\"{}\"/>", pairs(ring))),
        svg(&|ring| format!("<polyline points=\"{}\"/>", pairs(&closed(ring)))),
        svg(&|ring| format!("<path d=\"M{}Z\"/>", pairs(ring))),
    ]
}

/// The corners from the least one on.
fn corners(ring: &Ring) -> Points {
    let mut points: Points = ring.0.iter().map(|vertex| vertex.point.to_array()).collect();
    let least = (0..points.len()).min_by(|&a, &b| points[a].partial_cmp(&points[b]).unwrap()).unwrap();
    points.rotate_left(least);
    points
}

fn read_or_show(name: &str, text: &str) -> Input {
    read(name, text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

#[test]
fn every_way_in_gives_the_same_outline() {
    for flaws in 0..=ALL_FLAWS {
        let rings = [with_flaws(&OUTER, flaws), with_flaws(&HOLE, flaws)];
        for (name, text) in problems(&rings).into_iter().chain(drawings(&rings)) {
            let input = read_or_show(name, &text);
            let found: Vec<Points> = outline(&input, 0).rings().map(corners).collect();
            let expected = if name.starts_with("holed") { vec![&OUTER[..], &HOLE] } else { vec![&OUTER[..]] };
            assert_eq!(found, expected, "{text}");
            assert_eq!(input.problem.items.len(), 1, "{text}");
        }
    }
}

#[test]
fn repeated_points_are_not_exported() {
    let exports = |flaws: u32| {
        drawings(&[with_flaws(&OUTER, flaws), with_flaws(&HOLE, flaws)]).map(|(name, text)| {
            let Input { problem, sources, .. } = read_or_show(name, &text);
            layout_dxf(&problem, &export::spread(&problem), &sources)
        })
    };
    for (index, (tidy, untidy)) in exports(0).iter().zip(exports(REPEATED_FIRST | DOUBLED)).enumerate() {
        assert!(*tidy == untidy, "drawing {index}");
    }
}

#[test]
fn an_arc_keeps_its_place_among_repeated_points() {
    // A square of side 2, with a half disc on its right.
    for item in [
        r#"shape = "polygon", points = [[0, 0], [2, 0], [2, 0, 1], [2, 2], [2, 2], [1, 2], [0, 2], [0, 0]]"#,
        r#"shape = "polygon", points = [[2, 0, 1], [2, 2], [0, 2], [0, 0], [2, 0, 1]]"#,
        r#"shape = "polygon", points = [[2, 2, -1], [2, 2, -1], [2, 0], [0, 0], [0, 2], [2, 2]]"#,
        r#"shape = "contour", elements = [2, 0, 1, 2, 1, 2, 2, 0, 0, 2, 0, 0, 0, 0, 2, 0, 1, 2, 1]"#,
        r#"shape = "contour", elements = [2, 2, 1, 2, 1, 2, 2, 1, 2, 1, 2, 0, 0, 0, 0, 0, 0, 2, 0, 2, 2, 0]"#,
    ] {
        let input = read_or_show("a.toml", &format!("container = {{ shape = \"square\" }}\nitems = [{{ {item} }}]"));
        let ring = &outline(&input, 0).outer;
        assert_eq!(corners(ring), [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]], "{item}");
        crate::assert_near(ring.area(), 4.0 + std::f64::consts::FRAC_PI_2, 1e-14);
    }
}
