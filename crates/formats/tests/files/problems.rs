use std::f64::consts::PI;

use phipack_formats::{
    Proof, Unit, parse_problem, parse_solution, read_input, read_problem, solution_json, verify_solution,
};
use phipack_geometry::planar::Ring;
use phipack_geometry::{DQuat, DVec2, DVec3};
use phipack_model::{Layout, Objective, Pose, Rotation};
use serde_json::{Value, json};

use crate::{assert_bounds, assert_near, assert_refused, dxf, options, outline, read};

pub const TOML: &str = r#"container = { shape = "rectangle", height = 40 }
clearance = { items = 0.5, wall = 1 }
rotation = { min = -5, max = 5 }

[[items]]
name = "oval"
shape = "ellipse"
a = 3.5
b = 0.7
count = 7

[[items]]
shape = "polygon"
points = [[0, 0], [4, 0, 1], [4, 2], [0, 2]]
holes = [[[1, 1, 1], [2, 1, 1]]]
rotation = [0, 180]
wall = 0

[[distances]]
between = ["oval", "item2"]
max = 30
"#;

pub const JSON: &str = r#"{"container": {"shape": "rectangle", "height": 40}, "clearance": {"items": 0.5, "wall": 1},
"rotation": {"min": -5, "max": 5}, "distances": [{"between": ["oval", "item2"], "max": 30}],
"items": [{"name": "oval", "shape": "ellipse", "a": 3.5, "b": 0.7, "count": 7},
{"shape": "polygon", "points": [[0, 0], [4, 0, 1], [4, 2], [0, 2]], "holes": [[[1, 1, 1], [2, 1, 1]]],
"rotation": [0, 180], "wall": 0}]}"#;

pub const JAGUA: &str = r#"{"name": "strip", "strip_height": 9, "items": [
{"id": 0, "demand": 2, "shape": {"type": "rectangle", "data": {"x_min": 1, "y_min": 1, "width": 2, "height": 3}}},
{"id": 1, "demand": 1, "allowed_orientations": [], "shape": {"type": "simple_polygon", "data": [[0,0],[4,0],[0,3],[0,0]]}},
{"id": 7, "demand": 3, "allowed_orientations": [0, 180], "shape": {"type": "polygon",
"data": {"outer": [[0,0],[4,0],[4,4],[0,4]], "inner": [[[1,1],[3,1],[1,3]]]}}}]}"#;

pub const JAGUA_2: &str = r#"{"strip_height": 9, "min_item_separation": 0.5, "items": [
{"id": 0, "demand": 2, "orientation": {"rotation": {"mode": "stepped", "step": 90}, "reflection_axes": [45]},
"shape": {"type": "simple_polygon", "data": [[0,0],[4,0],[0,3]]}},
{"id": 1, "demand": 1, "orientation": {"rotation": {"mode": "discrete", "angles": [0]}, "reflection_axes": [0]},
"shape": {"type": "simple_polygon", "data": [[0,0],[4,0],[0,3]]}},
{"id": 2, "demand": 1, "orientation": {"rotation": {"mode": "continuous"}},
"shape": {"type": "simple_polygon", "data": [[0,0],[4,0],[0,3]]}}]}"#;

#[test]
fn version_2_of_jagua_has_modes_reflections_and_a_separation() {
    let input = read("a.json", JAGUA_2).unwrap();
    let rules: Vec<_> =
        input.problem.items.iter().map(|item| (item.rotation.clone(), item.mirror, item.wall)).collect();
    let quarters = Rotation::Listed(vec![0.0, 90.0, 180.0, 270.0]);
    assert_eq!(rules, [(quarters, true, 0.5), (Rotation::None, false, 0.5), (Rotation::Free, false, 0.5)]);
    assert!(input.problem.clearance == 0.5 && input.notes[0].ends_with("do not suit them: 1"));
    assert_refused(read("a.json", JAGUA_2.replace("90", "100")), "step must divide 360");
}

#[test]
fn json_and_toml_say_the_same() {
    let problem = parse_problem(TOML, "gaskets.toml").unwrap();
    assert_eq!(problem, parse_problem(JSON, "gaskets.json").unwrap());
    assert_eq!((problem.name.as_str(), problem.objective, problem.clearance), ("gaskets", Objective::Size, 0.5));
    let rules: Vec<_> = problem.items.iter().map(|item| (item.count, item.wall, item.rotation.clone())).collect();
    assert_eq!(
        rules,
        [(7, 1.0, Rotation::Range { min: -5.0, max: 5.0 }), (1, 0.0, Rotation::Listed(vec![0.0, 180.0]))]
    );
    assert_near(problem.items[1].shape.content(), 8.0 + PI / 4.0, 1e-14);
}

#[test]
fn segments_and_contours_have_their_area() {
    for (item, area) in [
        (r#"shape = "segment", radius = 2, from = 90, to = 0"#, 3.0 * PI + 2.0),
        (r#"shape = "contour", elements = [0, 0, 0, 2, 0, 2, 0, 0, 0, 2, 0]"#, PI),
        (r#"shape = "contour", elements = [0, 0, 0, 0, 3, 0, 2, 3, 1, 2, 2, 3, 2, 0, 3, 0, 0]"#, 8.0 + PI / 4.0),
        (r#"shape = "contour", elements = [0, 0, 0, 2, 0, -2, 2, 2, 0, 2, 0]"#, 4.0 - PI),
        (r#"shape = "contour", elements = [0, 0, 0, 0, 2, -2, 2, 2, 2, 0, 0]"#, 4.0 - PI),
    ] {
        let text = format!("container = {{ shape = \"hull\" }}\nitems = [{{ {item} }}]");
        assert_near(parse_problem(&text, "a.toml").unwrap().content(), area, 1e-14);
    }
}

#[test]
fn every_example_is_valid() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples")).unwrap();
    let paths = files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "toml"));
    assert!(paths.map(read_problem).collect::<Result<Vec<_>, _>>().unwrap().len() > 10);
}

#[test]
fn mistakes_are_named_and_placed() {
    for (from, to, words) in [
        ("count", "cuont", "a.toml:10:9: item \"oval\": unknown key \"cuont\"; did you mean \"count\"?"),
        ("a = 3.5", "a = nan", "a.toml:8:5: item \"oval\": a must be a finite number, not NaN"),
        ("b = 0.7", "b = -1", "a.toml:9:5: item \"oval\": b must be a positive number"),
        ("b = 0.7", "b = \"0,7\"", "must be a number, not the text \"0,7\""),
        ("b = 0.7", "b = 0,7", "a.toml:9:6: not valid TOML"),
        ("b = 0.7", "", "the key \"b\" is missing"),
        ("count = 7", "count = 1.5", "a positive whole number"),
        ("\"ellipse\"", "\"elipse\"", "did you mean \"ellipse\"?"),
        ("height = 40", "height = 3", "a.toml:5:1: item \"oval\": it cannot fit"),
        ("max = 30", "max = 0.1", "a.toml:21:7: distance rule 1: \"oval\" and \"item2\" cannot be at most 0.1 apart"),
        ("\"item2\"", "\"item3\"", "no item \"item3\"; did you mean \"item2\"?"),
        ("[1, 1, 1], [2, 1, 1]", "[8, 1, 1], [9, 1, 1]", "item \"item2\": the hole at (8, 1) lies outside its part"),
    ] {
        assert_refused(read("a.toml", TOML.replace(from, to)), words);
    }
    assert_refused(read("a.json", JSON.replace("3.5", "NaN")), "a.json:3:53: not valid JSON: a number must be finite");
    assert_refused(read("a.json", JSON.replace("\"b\"", "\"a\"")), "the key \"a\" is given twice");
    assert_refused(read("a.json", "[".repeat(99_999) + &"]".repeat(99_999)), "the limit");
    assert_refused(read("a.toml", format!("a = {}", "[".repeat(99_999))), "not valid TOML");
    assert_refused(read("a.json", "{\"name\": \"a\",\n}"), "a.json:2:1: not valid JSON: no comma");
    assert_refused(read("a.json", b"{\"name\": \"\x95\x5c\"}"), "give --encoding");
    assert_refused(read("a.json", ""), "the file is empty");
}

#[test]
fn a_jagua_strip_is_a_problem() {
    let input = read("a.json", JAGUA).unwrap();
    let problem = &input.problem;
    assert_eq!((problem.copy_count(), problem.content(), problem.container.sizes[1]), (6, 60.0, Some(9.0)));
    let rotations: Vec<_> = problem.items.iter().map(|item| item.rotation.clone()).collect();
    assert_eq!(rotations, [Rotation::Free, Rotation::None, Rotation::Listed(vec![0.0, 180.0])]);
    assert_bounds(outline(&input, 0), [1.0, 1.0, 3.0, 4.0]);
}

#[test]
fn a_drawing_of_several_parts_gives_an_item_each() {
    let folder = tempfile::tempdir().unwrap();
    let text = r#"unit = "cm"
        container = { shape = "square" }
        items = [{ name = "set", shape = "file", path = "parts.dxf", count = 2 }, { shape = "circle", radius = 1 }]
        distances = [{ between = ["set", "item2"], min = 1 }, { between = ["set-1", "set-3"], max = 9 }]"#;
    for (name, content) in [("a.toml", text), ("parts.dxf", &dxf::sample())] {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    let input = read_input(&[folder.path().join("a.toml")], &options(|_| {})).unwrap();
    assert_eq!((input.problem.copy_count(), input.sources.unit), (7, Some(Unit::Centimetre)));
    let pairs: Vec<_> = input.problem.distances.iter().map(|rule| rule.between).collect();
    assert_eq!(pairs, [[0, 3], [1, 3], [2, 3], [0, 2]]);
    assert_near(input.problem.items[0].shape.content(), (8.0 + PI / 4.0) / 100.0, 1e-14);
}

#[test]
fn a_solution_reads_back_to_the_last_digit() {
    let planar = Pose::Planar { position: DVec2::new(0.1 + 0.2, -1e-17), degrees: 1.0 / 3.0 };
    let spatial = Pose::Spatial { position: DVec3::new(1e21, PI, 0.0), rotation: DQuat::from_rotation_x(1.0) };
    for (container, shape, sizes, hull, pose) in [
        (
            json!({"shape": "rectangle", "height": 6.000005999999999}),
            "circle",
            vec![PI, 6.000005999999999],
            Ring::default(),
            planar,
        ),
        (
            json!({"shape": "polygon", "points": [[0.0, 0.0], [0.0, 0.1], [0.3, 0.0]]}),
            "circle",
            vec![PI],
            Ring::default(),
            planar,
        ),
        (json!({"shape": "hull"}), "circle", vec![], Ring::circle(DVec2::ONE, PI), planar),
        (json!({"shape": "cube"}), "sphere", vec![PI], Ring::default(), spatial),
    ] {
        let text = json!({"container": container, "items": [{"name": "a \"b\"", "shape": shape, "radius": 1}]});
        let problem = parse_problem(&text.to_string(), "a.json").unwrap();
        let solution = Layout { hull, ..Layout::new(sizes, problem.placements([pose])) }.into();
        let text = solution_json(&problem, &solution, Some(Proof { bound: 3.0, optimal: true }));
        assert_eq!(parse_solution(&text, "best.json", &problem), Ok(solution));
        let written: Value = serde_json::from_str(&text).unwrap();
        assert_eq!((&written["status"], &written["bound"]), (&json!("optimal"), &json!(3.0)));
        assert!(container.as_object().unwrap().iter().all(|(key, given)| written["container"][key] == *given));
    }
}

#[test]
fn a_solution_is_held_to_its_problem_and_to_its_word() {
    let text = r#"{"container": {"shape": "circle"}, "items": [{"name": "disc", "shape": "circle", "radius": 1}]}"#;
    let problem = parse_problem(text, "a.json").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let verify = |key: &str, value: Value| {
        let placements = json!([{"item": "disc", "position": [0, 0]}]);
        let mut solution = json!({"value": 1, "container": {"shape": "circle", "radius": 1}, "placements": placements});
        solution[key] = value;
        std::fs::write(folder.path().join("best.json"), solution.to_string()).unwrap();
        verify_solution(folder.path().join("best.json"), &problem)
    };
    assert!(verify("bound", json!(0.5)).unwrap().is_ok());
    assert!(verify("placements", json!([{"item": "disc", "position": [0]}])).is_err());
    for (key, value, words) in [
        ("value", json!(0.9), "the value is 1, not 0.9"),
        ("objective", json!("area"), "the objective is size"),
        ("bound", json!(1.1), "beats the stated bound"),
        ("status", json!("optimal"), "there is no bound"),
        ("container", json!({"shape": "square", "side": 2}), "as in the problem"),
        ("placements", json!([]), "0 placements, but its count is 1"),
        ("placements", json!([{"item": "disk", "position": [0, 0]}]), "did you mean \"disc\""),
        ("placements", json!([{"item": "disc", "position": [0.5, 0]}]), "sticks out of the container by 0.5"),
    ] {
        assert!(verify(key, value).unwrap().unwrap_err()[0].message.contains(words), "{words}");
    }
}

#[test]
fn an_unknown_key_in_a_placement_is_an_error() {
    let planar = "container = { shape = 'circle' }\nitems = [{ name = 'a', shape = 'circle', radius = 1 }]";
    let spatial = planar.replace("circle", "sphere");
    for (text, shape, rest, key) in [
        (planar, "circle", r#""position": [0, 0], "angel": 90"#, "angel"),
        (planar, "circle", r#""position": [0, 0], "quaternion": [1, 0, 0, 0]"#, "quaternion"),
        (&spatial, "sphere", r#""position": [0, 0, 0], "angle": 90"#, "angle"),
    ] {
        let problem = parse_problem(text, "a.toml").unwrap();
        let solution =
            format!(r#"{{"container": {{"shape": "{shape}", "radius": 1}}, "placements": [{{"item": "a", {rest}}}]}}"#);
        let error = parse_solution(&solution, "a.json", &problem).unwrap_err().to_string();
        assert!(error.contains(&format!("placement 1: unknown key {key:?}")), "{error}");
    }
}
