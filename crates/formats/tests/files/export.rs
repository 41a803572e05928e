use phipack_formats::{
    Input, Sources, Unit, layout_dxf, layout_dxf_r12, layout_svg, parse_problem, picture_svg, placements_csv,
};
use phipack_geometry::DVec2;
use phipack_model::{Layout, Pose, Problem, check};
use serde_json::json;

use crate::{assert_near, dxf, options, outline, problems, read, read_with, svg};

/// Each copy turned differently, far from the others.
pub fn spread(problem: &Problem) -> Layout {
    let pose = |copy: usize| Pose::Planar {
        position: DVec2::new(200.0 + 300.0 * copy as f64, 200.0),
        degrees: 75.0 * copy as f64,
    };
    let count = problem.copy_count();
    Layout::new(vec![300.0 * count as f64 + 100.0, 400.0], problem.placements((0..count).map(pose)))
}

fn markings(input: &Input) -> u64 {
    input.summary()["types"].as_array().unwrap().iter().map(|item| item["markings"].as_u64().unwrap()).sum()
}

#[test]
fn exported_parts_read_back_in_their_places() {
    for (name, content) in [("a.dxf", dxf::sample()), ("a.svg", svg::sample())] {
        let input = read_with(name, content, &options(|options| options.count = Some(2))).unwrap();
        let (problem, layout) = (&input.problem, spread(&input.problem));
        assert!(check(problem, &layout.clone().into()).is_ok());
        let exports = [
            ("b.dxf", layout_dxf(problem, &layout, &input.sources)),
            ("r12.dxf", layout_dxf_r12(problem, &layout, &input.sources)),
            ("b.svg", layout_svg(problem, &layout, &input.sources)),
        ];
        for (export, text) in exports {
            let back = read(export, &text).unwrap();
            let unit = (export != "r12.dxf").then_some(Unit::Millimetre);
            assert_eq!((back.problem.items.len(), back.sources.unit), (6, unit));
            assert_near(back.problem.content(), problem.content(), 1e-4);
            for &phipack_model::Placement { item, pose, .. } in &layout.placements {
                let (low, high) = outline(&input, item).outer.moved(&pose.motion(1.0)).bounds();
                let is_there = |(at, to): (DVec2, DVec2)| at.distance(low) + to.distance(high) < 0.02;
                assert!((0..6).any(|index| is_there(outline(&back, index).outer.bounds())), "{name} as {export}");
            }
            assert_eq!(markings(&back), 2 * markings(&input));
        }
    }
}

#[test]
fn a_dxf_export_keeps_layers_colours_and_true_curves() {
    let input = read("a.dxf", dxf::sample()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sources.json"), input.sources.to_json()).unwrap();
    let sources = Sources::read(folder.path().join("sources.json")).unwrap();
    assert_eq!(sources, input.sources);
    let text = layout_dxf(&input.problem, &spread(&input.problem), &sources);
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    let entities: Vec<_> =
        lines.windows(9).filter(|lines| lines[6] == "AcDbEntity").map(|lines| [lines[0], lines[8]].join(" ")).collect();
    let expected = "LWPOLYLINE container, CIRCLE drill, LWPOLYLINE cut, TEXT etch, LWPOLYLINE bend, LWPOLYLINE cut, SPLINE cut, \
                    ELLIPSE cut, ELLIPSE cut, LWPOLYLINE cut";
    assert_eq!(entities[4..].join(", "), expected);
    assert!(lines.windows(5).any(|lines| lines == ["drill", "70", "0", "62", "1"]));
}

#[test]
fn names_stay_text() {
    let name = "=1+\"</title><script>\n0\nEOF";
    let text = problems::JSON.replace("\"oval\"", &json!(name).to_string());
    let problem = parse_problem(&text, "a.json").unwrap();
    let (layout, sources) = (spread(&problem), Sources::default());
    for svg in [picture_svg(&problem, &layout), layout_svg(&problem, &layout, &sources)] {
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.has_tag_name("title") && node.text() == Some(&name.replace('\n', " ")))
        );
    }
    let table = placements_csv(&problem, &layout.clone().into());
    let rows: Vec<_> = csv::Reader::from_reader(table.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!(rows[1], vec![&format!("'{name}"), "2", "500.0", "200.0", "75.0", "1.0"]);
    assert_eq!(layout_dxf(&problem, &layout, &sources).lines().filter(|&line| line == "EOF").count(), 1);
}

#[test]
fn a_layout_may_hold_some_of_the_copies_in_any_order() {
    let problem = parse_problem(problems::JSON, "a.json").unwrap();
    let mut layout = spread(&problem);
    layout.placements = [6, 7, 0].map(|copy| layout.placements[copy]).to_vec();

    let table = placements_csv(&problem, &layout.clone().into());
    let rows = csv::Reader::from_reader(table.as_bytes()).into_records().map(Result::unwrap);
    let rows: Vec<_> = rows.map(|row| row.iter().take(3).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows, ["oval 1 2000.0", "item2 1 2300.0", "oval 2 200.0"]);
    assert_eq!(picture_svg(&problem, &layout).matches("<use href=\"#item0\"").count(), 2);

    let parts = options(|options| options.ignore_layers = vec!["container".into()]);
    let sources = Sources::default();
    for (name, text) in
        [("a.dxf", layout_dxf(&problem, &layout, &sources)), ("a.svg", layout_svg(&problem, &layout, &sources))]
    {
        let back = read_with(name, text, &parts).unwrap();
        let holed = (0..3).map(|index| outline(&back, index)).find(|outline| !outline.holes.is_empty()).unwrap();
        assert_eq!(back.problem.items.len(), 3);
        assert!(holed.outer.bounds().0.distance(DVec2::new(2300.0, 200.0)) < 10.0, "{name}");
    }
}
