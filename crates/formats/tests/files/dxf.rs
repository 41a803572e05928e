use std::f64::consts::PI;

use phipack_formats::Unit;
use phipack_geometry::planar::{Motion, Region};
use phipack_geometry::{DVec2, Shape};

use crate::{assert_bounds, assert_near, assert_refused, options, outline, read, read_with};

/// A file in millimetres, from group codes and values with spaces between them.
pub fn file(blocks: &str, entities: &str) -> String {
    let words = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC \
         0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    words.split_whitespace().map(|word| format!("{word}\n")).collect()
}

pub fn square(x: f64, y: f64, side: f64) -> String {
    let (right, top) = (x + side, y + side);
    format!("0 LWPOLYLINE 70 1 10 {x} 20 {y} 10 {right} 20 {y} 10 {right} 20 {top} 10 {x} 20 {top} ")
}

/// A 4 by 2 tab with a round end on the right.
const TAB: &str = "0 LWPOLYLINE 70 1 10 0 20 0 10 4 20 0 42 1 10 4 20 2 10 0 20 2";

/// Three parts, with every kind of entity.
pub fn sample() -> String {
    file(
        &format!("0 BLOCK 2 tab 10 0 20 0 {TAB} 0 CIRCLE 8 drill 62 1 10 4 20 1 40 0.5 0 ENDBLK"),
        "0 INSERT 8 cut 2 tab 10 -20 20 0 41 -1 50 30 \
         0 LINE 8 cut 10 0 20 0 11 10 21 0 0 ARC 8 cut 10 10 20 3 40 3 50 270 51 90 \
         0 SPLINE 8 cut 71 3 40 0 40 0 40 0 40 0 40 1 40 2 40 2 40 2 40 2 10 10 20 6 10 7 20 9 10 5 20 4 10 2 20 8 10 0 20 6 \
         0 ELLIPSE 8 cut 10 0 20 3 11 0 21 3 40 0.5 41 0 42 3.141592653589793 \
         0 LINE 8 bend 10 3 20 1 11 3 21 4 0 TEXT 8 etch 10 5 20 2 40 1 1 A<1> \
         0 POLYLINE 8 cut 70 1 0 VERTEX 10 30 20 0 0 VERTEX 10 38 20 0 42 -0.2 0 VERTEX 10 30 20 8 0 SEQEND \
         0 ELLIPSE 8 cut 10 32 20 2 11 1 21 -1 40 0.5",
    )
}

#[test]
fn loose_pieces_are_chained_in_any_order_and_direction() {
    let pieces = "0 LINE 10 4 20 2 11 0 21 2 0 LINE 10 0 20 0 11 3.99999 21 0 0 LINE 10 0 20 0 11 0 21 2 \
                  0 ARC 10 4 20 1 40 1 50 270 51 90 0 LINE 10 0 20 2 11 4 21 2";
    let input = read("tab.dxf", file("", pieces)).unwrap();
    assert_near(input.problem.content(), 8.0 + PI / 2.0, 1e-5);
    assert_eq!((input.problem.items[0].name.as_str(), input.sources.unit), ("tab", Some(Unit::Millimetre)));
    assert!(input.notes[0].contains("drawn twice (1)") && input.notes[1].contains("closed gaps of up to 0.00001"));
    let strict = options(|options| options.tolerance = Some(1e-6));
    assert_refused(read_with("tab.dxf", file("", pieces), &strict), "(3.99999, 0)");
}

#[test]
fn nesting_makes_holes_and_parts_within_holes() {
    let entities = [square(2.0, 2.0, 1.0), square(0.0, 0.0, 10.0), square(1.0, 1.0, 5.0), square(10.0, 0.0, 3.0)];
    let input = read("a.dxf", file("", &entities.concat())).unwrap();
    let parts: Vec<_> = input.problem.items.iter().map(|item| (item.name.as_str(), item.shape.content())).collect();
    assert_eq!(parts, [("a-1", 1.0), ("a-2", 75.0), ("a-3", 9.0)]);
}

#[test]
fn parts_far_apart_are_not_taken_for_specks() {
    let input = read("a.dxf", file("", &(square(0.0, 0.0, 2.0) + &square(5e6, 5e6, 3.0)))).unwrap();
    assert_eq!((input.problem.content(), input.notes.len()), (13.0, 0));
}

#[test]
fn blocks_are_placed_scaled_mirrored_and_repeated() {
    let blocks =
        format!("0 BLOCK 2 Tab 10 1 20 0 {TAB} 0 ENDBLK 0 BLOCK 2 outer 10 0 20 0 0 INSERT 2 TAB 10 1 20 0 0 ENDBLK");
    for (insert, bounds) in [
        ("2 tab 10 0 20 0", [-1.0, 0.0, 4.0, 2.0]),
        ("2 outer 10 10 20 0 50 90", [8.0, 0.0, 10.0, 5.0]),
        ("2 outer 10 0 20 0 41 -2 42 2", [-10.0, 0.0, 0.0, 4.0]),
        ("2 outer 10 10 20 0 230 -1", [-15.0, 0.0, -10.0, 2.0]),
    ] {
        assert_bounds(outline(&read("a.dxf", file(&blocks, &format!("0 INSERT {insert}"))).unwrap(), 0), bounds);
    }
    let array = read("a.dxf", file(&blocks, "0 INSERT 2 tab 10 0 20 0 41 2 70 3 71 2 44 20 45 5")).unwrap();
    assert_eq!(array.problem.items.len(), 6);
    assert_near(array.problem.content(), 12.0 * (8.0 + PI / 2.0), 1e-4);
}

#[test]
fn a_mirrored_arc_bulges_the_other_way() {
    let half_disc = "0 ARC 10 5 20 0 40 1 50 270 51 90 230 -1 0 LINE 10 -5 20 -1 11 -5 21 1";
    assert_bounds(outline(&read("a.dxf", file("", half_disc)).unwrap(), 0), [-6.0, -1.0, -5.0, 1.0]);
}

#[test]
fn curves_are_covered_within_the_tolerance() {
    let entities = "0 ELLIPSE 10 1 20 1 11 10 21 0 40 0.5 0 ELLIPSE 10 1 20 1 11 4 21 0 40 0.5";
    let input = read_with("a.dxf", file("", entities), &options(|options| options.tolerance = Some(0.01))).unwrap();
    let region = Region::new(outline(&input, 0).rings(), &Motion::IDENTITY);
    for (step, a) in (0..2000).zip([10.0, 4.0].into_iter().cycle()) {
        let on_curve = DVec2::ONE + DVec2::from_angle(f64::from(step) * PI / 1000.0) * DVec2::new(a, a / 2.0);
        assert!((-0.01..1e-12).contains(&region.signed_distance(on_curve, 1.0)), "{on_curve}");
    }
}

#[test]
fn splines_have_their_true_area() {
    // A parabola's segment is two thirds of the triangle of its tangents.
    let parabola =
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 3 20 6 10 6 20 0 0 LINE 10 0 20 0 11 6 21 0";
    // A closed uniform spline of degree 2 cuts a third off each corner between the middles of a square's sides.
    let periodic = "0 SPLINE 71 2 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 \
                    10 0 20 0 10 6 20 0 10 6 20 6 10 0 20 6 10 0 20 0 10 6 20 0";
    // Through the corners of a square: four cubics with tangents of half a unit, each adding 0.2625 to the area.
    let fitted = "0 SPLINE 70 1 71 3 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1";
    for (entities, area) in [(parabola, 12.0), (periodic, 30.0), (fitted, 3.05)] {
        let excess = read("a.dxf", file("", entities)).unwrap().problem.content() / area - 1.0;
        assert!((0.0..2e-4).contains(&excess), "{excess} for {area}");
    }
    let quadrant = "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 10 2 20 0 10 2 20 2 10 0 20 2 \
                    0 LWPOLYLINE 10 0 20 2 10 0 20 0 10 2 20 0";
    assert_near(read("a.dxf", file("", quadrant)).unwrap().problem.content(), PI, 1e-14);
}

#[test]
fn round_parts_about_the_origin_stay_round() {
    let shape = |entity: &str| read("a.dxf", file("", entity)).unwrap().problem.items.remove(0).shape;
    assert_eq!(shape("0 CIRCLE 10 0 20 0 40 2"), Shape::Circle { radius: 2.0 });
    assert_eq!(shape("0 ELLIPSE 10 0 20 0 11 4 21 0 40 0.5"), Shape::Ellipse { a: 4.0, b: 2.0 });
}

#[test]
fn layers_choose_between_holes_markings_and_nothing() {
    let entities =
        square(0.0, 0.0, 10.0) + "0 CIRCLE 8 Logo 10 5 20 5 40 1 0 LINE 8 rib 10 0 20 0 11 10 21 3 0 DIMENSION";
    let plain = read("a.dxf", file("", &entities)).unwrap();
    assert_near(plain.problem.content(), 100.0 - PI, 1e-12);
    assert!(plain.notes[0].contains("DIMENSION (1)") && plain.notes[1].contains("from (0, 0) to (10, 3)"));
    let marked =
        options(|options| (options.marking_layers, options.ignore_layers) = (vec!["logo".into()], vec!["RIB".into()]));
    let summary = read_with("a.dxf", file("", &entities), &marked).unwrap().summary();
    assert_eq!((summary["area"].as_f64(), summary["types"][0]["markings"].as_u64()), (Some(100.0), Some(1)));
}

#[test]
fn units_are_converted_only_on_request() {
    let inches = file("", &square(0.0, 0.0, 1.0)).replace("70\n4\n", "70\n1\n");
    assert_eq!(read("a.dxf", &inches).unwrap().problem.content(), 1.0);
    let input = read_with("a.dxf", &inches, &options(|options| options.unit = Some(Unit::Millimetre))).unwrap();
    assert_bounds(outline(&input, 0), [0.0, 0.0, 25.4, 25.4]);
}

#[test]
fn faults_are_located() {
    let bomb: String =
        (0..40).map(|n| format!("0 BLOCK 2 b{n} 0 INSERT 2 b{0} 10 0 20 0 70 9 0 ENDBLK ", n + 1)).collect();
    for (blocks, entities, words) in [
        (
            "",
            "0 LWPOLYLINE 8 cut 10 0 20 0 10 4 20 0 10 4 20 3".into(),
            "layer \"cut\" is open: it runs from (0, 0) to (4, 3)",
        ),
        ("", square(0.0, 0.0, 4.0) + &square(3.0, 3.0, 4.0), "(4, 3)"),
        ("", "0 LWPOLYLINE 70 1 10 0 20 0 10 2 20 2 10 2 20 0 10 0 20 2".into(), "crosses itself at (1, 1)"),
        ("", "0 CIRCLE 10 0 20 0 40 nan".into(), "a.dxf:28:1: group 40 must be a number"),
        ("", "0 CIRCLE 10 0 20 0 40 1 210 1 230 0".into(), "does not lie in the xy plane"),
        ("", "0 INSERT 2 lost 10 0 20 0".into(), "there is no block \"lost\""),
        ("", square(0.0, 0.0, 9.0) + &square(1.0, 1.0, 7.0) + "0 ARC 10 4 20 4 40 2 50 0 51 270", "(6, 4) to (4, 2)"),
        ("", "0 HATCH".into(), "no outline; not read: HATCH (1)"),
        ("0 BLOCK 2 a 0 INSERT 2 a 10 0 20 0 0 ENDBLK", "0 INSERT 2 a 10 0 20 0".into(), "contains itself"),
        (&(bomb + "0 BLOCK 2 b40 0 ENDBLK"), "0 INSERT 2 b0 10 0 20 0".into(), "the limit"),
    ] {
        assert_refused(read("a.dxf", file(blocks, &entities)), words);
    }
    let whole = sample();
    assert_refused(read("a.dxf", &whole[..whole.find("ELLIPSE").unwrap()]), "cut short");
    assert_refused(read("a.dxf", &binary(&whole, true)[..300]), "cut short");
}

/// The same file as binary DXF, with group codes of two bytes or, as in R12, of one.
pub fn binary(text: &str, has_long_codes: bool) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for [code, value] in text.lines().collect::<Vec<_>>().as_chunks().0 {
        let code: u16 = code.parse().unwrap();
        bytes.extend((!has_long_codes && code > 254).then_some(255));
        bytes.extend(&code.to_le_bytes()[..if has_long_codes || code > 254 { 2 } else { 1 }]);
        match code {
            10..60 | 210..240 => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
            60..80 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
            420 => bytes.extend(value.parse::<i32>().unwrap().to_le_bytes()),
            _ => bytes.extend(value.bytes().chain([0])),
        }
    }
    bytes
}

#[test]
fn binary_files_read_as_their_text_does() {
    let text = sample().replace("62\n1\n", "420\n1193046\n");
    let expected = read("a.dxf", &text).unwrap();
    for has_long_codes in [true, false] {
        let input = read("a.dxf", binary(&text, has_long_codes)).unwrap();
        assert!(input.problem == expected.problem && input.sources == expected.sources);
    }
}

#[test]
fn every_unit_of_the_header_is_known_and_can_be_overruled() {
    let survey_foot = 1.2e6 / 3937.0;
    let millimetres = [
        25.4,
        304.8,
        1609344.0,
        1.0,
        10.0,
        1e3,
        1e6,
        25.4e-6,
        25.4e-3,
        914.4,
        1e-7,
        1e-6,
        1e-3,
        100.0,
        1e4,
        1e5,
        1e12,
        1.495978707e14,
        9.46073047258e18,
        3.08567758149e19,
        survey_foot,
        survey_foot / 12.0,
        3.0 * survey_foot,
        5280.0 * survey_foot,
    ];
    for (code, millimetres) in (1..).zip(millimetres) {
        let side = 10.0 / millimetres;
        let text = file("", &square(0.0, 0.0, side)).replace("70\n4\n", &format!("70\n{code}\n"));
        let input = read_with("a.dxf", &text, &options(|options| options.unit = Some(Unit::Millimetre))).unwrap();
        assert_near(input.problem.content(), 100.0, 1e-9);
        assert!(input.extents[0].to_string().ends_with("a.dxf: 10 x 10 mm (0.3937 x 0.3937 in)"));
    }
    let told = options(|options| options.source_unit = Some(Unit::Inch));
    let input = read_with("a.dxf", file("", &square(0.0, 0.0, 2.0)), &told).unwrap();
    assert_eq!((input.sources.unit, input.problem.content()), (Some(Unit::Inch), 4.0));
}

#[test]
fn texts_lose_their_escapes_and_keep_their_lines() {
    let texts = r"0 TEXT 10 1 20 1 1 %%uA%%p%%065\U+00e9%%% 0 MTEXT 10 1 20 8 1 {\fArial;one}\P\S1#2;\M+182A0";
    let input = read("a.dxf", file("", &(square(0.0, 0.0, 10.0) + texts))).unwrap();
    let svg = phipack_formats::layout_svg(&input.problem, &crate::export::spread(&input.problem), &input.sources);
    assert!([">A±Aé%<", ">one<", ">1/2あ<"].iter().all(|text| svg.contains(text)), "{svg}");
}
