//! What is cut, what is engraved, and what is only the page.

use std::f64::consts::PI;

use phipack_formats::{Input, Uncut, Unit, layout_dxf, layout_dxf_r12, layout_svg};

use crate::export::spread;
use crate::{assert_noted, assert_totals, dxf, options, read, read_with, svg, totals};

const PLATE: &str = r#"<rect x="10" y="10" width="60" height="40" fill="none" stroke="red" stroke-width="0.01"/>"#;
const LETTER: &str = r##"<path d="M20 20h10v10h-10z m2 2v6h6v-6z" fill="#123456"/>"##;
const DASHED: &str = r#"<circle cx="50" cy="30" r="5" fill="none" stroke="red" stroke-dasharray="2 1"/>"#;
const TEXT: &str =
    r#"<text x="40" y="45" font-size="4" font-family="Futura" fill="lime">A<tspan>&amp;B</tspan></text>"#;

pub fn sample() -> String {
    svg::file(&[r#"<rect width="100" height="100" fill="white"/>"#, PLATE, LETTER, DASHED, TEXT].concat())
}

fn cutting(text: &str, kind: Uncut) -> Input {
    read_with("a.svg", text, &options(|options| options.cut = vec![kind])).unwrap()
}

#[test]
fn each_convention_has_a_note_and_can_be_turned_off() {
    let scored = r#"<g id="Score_lines"><circle cx="50" cy="30" r="5" fill="none" stroke="blue"/></g>"#;
    for (body, kind, flag, otherwise) in [
        (LETTER, Uncut::Fills, "--cut fills", (2, 1, 2336.0)),
        (DASHED, Uncut::Dashes, "--cut dashes", (1, 1, 2400.0 - 25.0 * PI)),
        (scored, Uncut::Layers, "--cut layers", (1, 1, 2400.0 - 25.0 * PI)),
        (r##"<rect width="100%" height="100%" fill="#eee"/>"##, Uncut::Frames, "--cut frames", (1, 1, 7600.0)),
    ] {
        let text = svg::file(&[body, PLATE].concat());
        let input = read("a.svg", &text).unwrap();
        assert_totals(&input, (1, 0, 2400.0));
        assert_noted(&input, flag);
        assert_totals(&cutting(&text, kind), otherwise);
    }
}

#[test]
fn a_drawing_of_fills_is_read_as_it_looks() {
    for (body, expected) in [
        (r#"<rect width="100" height="100"/><rect x="9" y="9" width="10" height="10" fill="white"/>"#, (1, 1, 9900.0)),
        (r#"<rect width="50" height="50"/><rect x="9" y="9" width="10" height="10" fill="red"/>"#, (1, 0, 2500.0)),
        (r#"<rect width="30" height="10"/><rect width="10" height="30"/>"#, (1, 0, 500.0)),
    ] {
        let input = read("a.svg", svg::file(body)).unwrap();
        assert_totals(&input, expected);
        let back = read("b.svg", layout_svg(&input.problem, &spread(&input.problem), &input.sources)).unwrap();
        assert_totals(&back, expected);
    }
}

#[test]
fn colours_stand_for_layers() {
    let text = svg::file(&[PLATE, r#"<circle cx="50" cy="30" r="5" fill="none" stroke="rgb(0,0,255)"/>"#].concat());
    assert_noted(&read("a.svg", &text).unwrap(), "give --marking-layers '#0000ff'");
    let markings = |input: Input| (totals(&input).1, input.summary()["types"][0]["markings"].as_u64().unwrap());
    let with = |change: fn(&mut phipack_formats::Options)| read_with("a.svg", &text, &options(change)).unwrap();
    assert_eq!(markings(with(|options| options.marking_layers = vec!["blue".into()])), (0, 1));
    assert_eq!(markings(with(|options| options.ignore_layers = vec!["#00F".into()])), (0, 0));
    assert_noted(&with(|options| options.ignore_layers = vec!["#0f0".into()]), "the drawing has #0000ff, #ff0000");
}

#[test]
fn an_island_is_a_part_unless_it_is_kept_or_framed() {
    let text =
        dxf::file("", &[dxf::square(0.0, 0.0, 10.0), dxf::square(1.0, 1.0, 5.0), dxf::square(2.0, 2.0, 1.0)].concat());
    assert_noted(&read("a.dxf", &text).unwrap(), "inside a hole");
    assert_totals(&read_with("a.dxf", &text, &options(|options| options.keep_together = true)).unwrap(), (1, 0, 100.0));
    assert_totals(&read_with("a.dxf", &text, &options(|options| options.framed = true)).unwrap(), (1, 1, 24.0));
}

#[test]
fn the_program_that_wrote_a_file_gives_its_scale_unless_the_user_does() {
    let inkscape =
        |version: &str| format!(r#"xmlns:i="http://www.inkscape.org/namespaces/inkscape" i:version="{version}""#);
    let illustrator = "<!-- Generator: Adobe Illustrator 16 -->";
    for (comment, attributes, dpi, side) in [
        (illustrator, r#"viewBox="0 0 400 400""#.into(), None, 127.0),
        (illustrator, r#"width="100mm" viewBox="0 0 400 400""#.into(), None, 90.0),
        (illustrator, inkscape("1.3"), None, 95.25),
        ("", inkscape("0.91 r13725") + r#" width="210mm" height="297mm""#, None, 101.6),
        ("", inkscape("0.92.4"), None, 95.25),
        (illustrator, String::new(), Some(360.0), 25.4),
        ("", r#"width="100mm" viewBox="0 0 400 400""#.into(), Some(360.0), 25.4),
    ] {
        let text = format!(r#"{comment}<svg {attributes}><rect width="360" height="360"/></svg>"#);
        let told = options(|options| (options.unit, options.dpi) = (Some(Unit::Millimetre), dpi));
        assert_totals(&read_with("a.svg", text, &told).unwrap(), (1, 0, side * side));
    }
    let told = options(|options| options.source_unit = Some(Unit::Inch));
    let input = read_with("a.svg", svg::file(PLATE), &told).unwrap();
    assert_eq!((input.sources.unit, input.problem.content()), (Some(Unit::Inch), 2400.0));
}

#[test]
fn exports_keep_cutting_engraving_and_text_apart() {
    let input = read("a.svg", sample()).unwrap();
    let (problem, layout) = (&input.problem, spread(&input.problem));
    let svg = layout_svg(problem, &layout, &input.sources);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let find =
        |name: &str, value: &str| document.descendants().find(|node| node.attribute(name) == Some(value)).unwrap();
    let letter = find("fill", "#123456");
    assert_eq!((letter.attribute("stroke"), letter.attribute("d").unwrap().matches('M').count()), (None, 2));
    assert_eq!(find("stroke-width", "0.01").attribute("stroke"), Some("#ff0000"));
    assert_eq!(
        (find("font-family", "Futura").text(), find("fill", "#00ff00").attribute("font-size")),
        (Some("A&B"), Some("4"))
    );

    let dxf = layout_dxf(problem, &layout, &input.sources);
    assert!(dxf.contains("HATCH") && dxf.contains(&format!("420\r\n{}\r\n", 0x123456)));
    for (name, text) in
        [("b.svg", svg.clone()), ("b.dxf", dxf), ("b.dxf", layout_dxf_r12(problem, &layout, &input.sources))]
    {
        let back = read(name, text).unwrap();
        assert_totals(&back, (1, 0, 2400.0));
        assert!(back.summary()["types"][0]["markings"].as_u64() >= Some(4));
    }
}
