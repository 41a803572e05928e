//! Packings of solids that have to come apart.

use serde_json::json;

use crate::harness::Scratch;

/// A square ring about z, 3 wide, with a hole of 2.
fn ring() -> String {
    let mut text = String::new();
    for [x, y] in [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]] {
        for [out, z] in [[1.0, -0.25], [1.5, -0.25], [1.5, 0.25], [1.0, 0.25]] {
            text += &format!("v {} {} {z}\n", x * out, y * out);
        }
    }
    for (side, point) in (0..4).flat_map(|side| (0..4).map(move |point| (side, point))) {
        let [a, b, c, d] = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[s, p]| (side + s) % 4 * 4 + (point + p) % 4 + 1);
        text += &format!("f {a} {b} {c} {d}\n");
    }
    text
}

#[test]
fn chambers_come_apart_unless_that_is_switched_off() {
    let scratch = Scratch::new();
    scratch.write("ring.obj", &ring());
    let job = "ring.obj:7 --chamber 4x4x2 --clearance 0.1";
    scratch.run(&format!("{job} --starts 1 --workers 1 --out on"), 0);
    let mut best = scratch.json("on/best.json");
    let mut removed: Vec<_> =
        best["removal"].as_array().unwrap().iter().map(|pull| pull["placement"].as_u64().unwrap()).collect();
    removed.sort_unstable();
    assert_eq!((removed, &best["format"]), ((0..7).collect(), &json!(2)));
    assert!(scratch.read("on/report.html").contains(r#""removal":[["#));

    scratch.run(&format!("check {job} on/best.json"), 0);
    scratch.run(&format!("{job} --from on/best.json --starts 1 --workers 1 --out again"), 0);
    scratch.run("on --starts 2 --workers 1", 0);
    best["removal"].as_array_mut().unwrap().pop();
    scratch.write("short.json", &best.to_string());
    assert!(scratch.run(&format!("check {job} short.json"), 1).contains("the removal leaves out"));
    scratch.run(&format!("check {job} short.json --no-separable"), 0);

    scratch.run(&format!("{job} --no-separable --starts 1 --workers 1 --out off"), 0);
    assert!(scratch.json("off/best.json").get("removal").is_none());
    assert!(scratch.run("row.toml --separable", 2).contains("separable is for 3D"));
}

#[test]
fn linked_meshes_get_a_warning_that_names_the_flag() {
    let scratch = Scratch::new();
    scratch.write("ring.obj", &ring());
    let job = "ring.obj:2 --container cube";
    for (name, x, is_linked) in [("linked", 3.5, true), ("loose", 5.5, false)] {
        let half = 0.5_f64.sqrt();
        let placements = json!([
            { "item": "ring", "position": [2, 2, 2], "quaternion": [1, 0, 0, 0] },
            { "item": "ring", "position": [x, 2, 2], "quaternion": [half, half, 0, 0] },
        ]);
        scratch.write(
            "given.json",
            &json!({ "container": { "shape": "cube", "side": 8 }, "placements": placements }).to_string(),
        );
        let study = format!("{job} --from given.json --target 8 --workers 0 --out {name}");
        for command in [study, format!("check {job} given.json"), format!("export {name} --out {name}.stl")] {
            assert_eq!(scratch.run(&command, 0).contains("--separable packs"), is_linked, "{command}");
        }
    }
}
