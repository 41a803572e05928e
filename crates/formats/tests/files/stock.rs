//! Stock, obstacles and mirror images in problems, flags and solutions.

use phipack_formats::{StockFlag, parse_problem, parse_solution, solution_json};
use phipack_model::{ContainerShape, Objective, check};
use serde_json::{Value, json};

use crate::{assert_near, assert_refused, options, read, read_with};

pub const JOB: &str = r#"clearance = { items = 1, wall = 1 }
mirror = true
items = [{ name = "wedge", shape = "polygon", points = [[0, 0], [6, 0], [0, 3]], count = 3 }]

[[stock]]
name = "sheet"
shape = "rectangle"
width = 20
height = 10
obstacles = [{ shape = "circle", radius = 1, position = [18, 8] }]

[[stock]]
shape = "polygon"
points = [[0, 0], [10, 0], [10, 10], [0, 10]]
holes = [[[7, 8, 1], [8, 8, 1]]]
count = 1
cost = 0.25
"#;

pub const NEST: &str = r#"{"format": 2, "containers": [{"stock": "stock2"}, {"stock": "sheet"}], "placements": [
{"item": "wedge", "container": 1, "position": [7, 1], "mirrored": true},
{"item": "wedge", "container": 0, "position": [1, 1]},
{"item": "wedge", "container": 1, "position": [1, 6]}]}"#;

#[test]
fn a_solution_in_stock_reads_back_with_its_value() {
    let problem = parse_problem(JOB, "job.toml").unwrap();
    let solution = parse_solution(NEST, "nest.json", &problem).unwrap();
    assert_near(check(&problem, &solution).unwrap(), 0.25 + 0.4, 1e-14);
    let text = solution_json(&problem, &solution, None);
    assert_eq!(parse_solution(&text, "best.json", &problem), Ok(solution));
    let written: Value = serde_json::from_str(&text).unwrap();
    assert_eq!((&written["format"], &written["objective"]), (&json!(2), &json!("cost")));
    assert_eq!(written["containers"][1]["offcut"], json!({ "axis": "x", "from": 8.0, "share": 0.6 }));

    for (from, to, words) in [
        ("stock2", "stock3", "no stock \"stock3\"; did you mean \"stock2\"?"),
        ("\"container\": 0", "\"container\": 2", "placement 2: there is no container 2"),
        ("\"container\": 0,", "", "the key \"container\" is missing"),
    ] {
        let error = parse_solution(&NEST.replace(from, to), "nest.json", &problem).unwrap_err();
        assert!(error.cause.contains(words), "{error}");
    }
}

#[test]
fn an_empty_answer_lists_everything_as_left_over() {
    let problem = parse_problem(&format!("objective = 'value'\n{JOB}"), "job.toml").unwrap();
    let nothing = parse_solution(r#"{"containers": [], "placements": []}"#, "a.json", &problem).unwrap();
    let written: Value = serde_json::from_str(&solution_json(&problem, &nothing, None)).unwrap();
    assert_eq!((&written["value"], &written["left_over"]), (&json!(0.0), &json!([{ "item": "wedge", "count": 3 }])));
}

#[test]
fn an_outline_is_repeated_as_written_and_a_clearance_is_measured() {
    let container = json!({
        "shape": "polygon",
        "points": [[0.0, 0.0, 0.0], [20.0, 0.0], [20.0, 9.0, -0.1], [0.0, 9.0]],
        "holes": [[[9.0, 1.0, 1.0], [10.0, 1.0, 1.0]]],
        "scale": 1.0,
    });
    let items = json!([{ "shape": "circle", "radius": 1, "count": 2 }]);
    let problem = json!({ "container": container, "objective": "clearance", "items": items });
    let problem = parse_problem(&problem.to_string(), "a.json").unwrap();
    let placements = [2, 17].map(|x| json!({ "item": "item1", "position": [x, 2] }));
    let solution = json!({ "container": container, "placements": placements });
    let solution = parse_solution(&solution.to_string(), "b.json", &problem).unwrap();
    assert_eq!(check(&problem, &solution), Ok(13.0));
    let written: Value = serde_json::from_str(&solution_json(&problem, &solution, None)).unwrap();
    assert_eq!((&written["format"], &written["container"]), (&json!(2), &container));
}

#[test]
fn mistakes_in_stock_are_named_and_placed() {
    for (from, to, words) in [
        ("height = 10", "", "a.toml:5:1: stock \"sheet\": its height is missing"),
        ("cost = 0.25", "cost = -1", "a.toml:17:8: stock \"stock2\": cost must be from 0"),
        ("position", "postion", "stock \"sheet\": obstacle 1: unknown key \"postion\""),
        ("shape = \"circle\"", "shape = \"sphere\"", "obstacle 1: position must be a list of 3 numbers"),
        ("count = 3", "count = \"any\"", "item \"wedge\": a count of \"any\" needs"),
        ("[6, 0]", "[60, 0]", "item \"wedge\": it fits none of the stock"),
        ("mirror = true", "mirror = 1", "mirror must be true or false"),
        ("mirror = true", "objective = 'area'", "with stock, the objective is cost or value"),
        ("mirror = true", "container = { shape = 'circle' }", "a container or stock, not both"),
    ] {
        assert_refused(read("a.toml", JOB.replace(from, to)), words);
    }
}

#[test]
fn flags_give_stock_with_counts_and_costs() {
    let sheets = |texts: &[&str]| {
        options(|options| options.stock = texts.iter().map(|text| StockFlag::sheet(text).unwrap()).collect())
    };
    let list = "radius,count\n1,4";
    let flags = sheets(&["20x10", "10X5:3", "20x10:count=1,cost=0.5", "circle:radius=2,name=7"]);
    let problem = read_with("a.csv", list, &flags).unwrap().problem;
    let stock: Vec<_> = problem.stock.iter().map(|stock| (stock.name.as_str(), stock.count, stock.cost)).collect();
    assert_eq!(stock[..3], [("20x10", None, 1.0), ("10X5", Some(3), 0.25), ("20x10-2", Some(1), 0.5)]);
    assert_eq!((stock[3].0, problem.objective), ("7", Objective::Cost));

    assert_refused(read_with("a.csv", list, &sheets(&["20x10:cots=1"])), "--sheet 20x10:cots=1: unknown key \"cots\"");
    assert_refused(read_with("a.csv", list, &sheets(&["3x3:1"])), "too little stock");
    assert!(["20", "20x10x5", "20x-1", "box:width=1"].iter().all(|text| StockFlag::sheet(text).is_err()));

    let chamber = options(|options| options.stock = vec![StockFlag::chamber("4x5x6").unwrap()]);
    assert_eq!(read_with("a.csv", list, &chamber).unwrap().problem.items[0].shape.dimension(), 3);
}

#[test]
fn a_drawing_is_a_remnant_with_its_holes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rest.svg");
    let drawing = r#"<svg xmlns="http://www.w3.org/2000/svg" width="30mm" height="30mm" viewBox="0 0 30 30">
        <path d="M0 0H30V10H10V30H0Z M2 2H4V4H2Z" fill-rule="evenodd"/></svg>"#;
    std::fs::write(&path, drawing).unwrap();
    let flag = StockFlag::sheet(&format!("{}:1,cost=0", path.display())).unwrap();
    let problem = read_with("a.csv", "radius\n1", &options(|options| options.stock = vec![flag])).unwrap().problem;
    assert_eq!((problem.stock[0].name.as_str(), problem.stock[0].count), ("rest", Some(1)));
    assert_near(problem.stock[0].content(), 496.0, 1e-6);
}

#[test]
fn jagua_bins_are_stock_and_their_poor_zones_obstacles() {
    let square = |from: u32, side: u32| json!({ "type": "rectangle", "data": { "x_min": from, "y_min": from, "width": side, "height": side } });
    let zones = [0, 2].map(|quality| json!({ "quality": quality, "shape": square(1, 1) }));
    let instance = json!({
        "name": "bins",
        "items": [{ "id": 0, "demand": 3, "min_quality": 2, "shape": square(0, 2) }],
        "bins": [
            { "id": 0, "stock": 4, "cost": 7, "shape": square(0, 10), "zones": zones },
            { "id": 1, "stock": 1, "cost": 2, "shape": square(1, 5) },
        ],
    });
    let problem = read("a.json", instance.to_string()).unwrap().problem;
    let [first, second] = &problem.stock[..] else { panic!("{:?}", problem.stock) };
    assert_eq!((&first.container.shape, first.container.obstacles.len()), (&ContainerShape::Rectangle, 1));
    assert_eq!((first.count, first.cost, second.content()), (Some(4), 7.0, 25.0));
}
