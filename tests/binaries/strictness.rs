//! `export --strict` and `check --strict`.

use crate::harness::Scratch;

const PAIR: &str = r#"
container = { shape = "circle" }
items = [{ name = "disc", shape = "circle", radius = 1, count = 2 }]
"#;

/// The discs overlap by 2e-10.
const TIGHT: &str = r#"{"container": {"shape": "circle", "radius": 1.9999999999}, "placements": [
{"item": "disc", "position": [-0.9999999999, 0]}, {"item": "disc", "position": [0.9999999999, 0]}]}"#;

fn tight_pair() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("pair.toml", PAIR);
    scratch.write("tight.json", TIGHT);
    scratch
}

#[test]
fn an_overlap_within_the_tolerance_is_found_and_removed() {
    let scratch = tight_pair();
    scratch.run("check pair.toml tight.json", 0);
    let printed = scratch.run("check --strict pair.toml tight.json", 1);
    assert!(printed.contains(r#""disc" (copy 1) is not provably clear of "disc" (copy 2)"#), "{printed}");

    let printed = scratch.run("export pair.toml tight.json --strict --out strict.json", 0);
    assert!(printed.contains("loses 1e-10 "), "{printed}");
    scratch.run("check --strict pair.toml strict.json", 0);
    let strict = scratch.json("strict.json");
    let radius = strict["container"]["radius"].as_f64().unwrap();
    assert!(radius > 2.0 && radius < 2.0 + 1e-13, "{radius}");

    let printed = scratch.run("export pair.toml strict.json --strict --out strict.csv", 0);
    assert!(printed.contains(&format!("radius {radius}; nothing had to move")), "{printed}");
    let x = strict["placements"][0]["position"][0].as_f64().unwrap();
    assert!(scratch.read("strict.csv").contains(&format!("\"disc\",1,{x},")));
}

#[test]
fn what_is_not_proven_is_not_written() {
    let scratch = tight_pair();
    assert!(scratch.run("export pair.toml tight.json --strict --out never.svg", 2).contains("json or csv"));
    scratch.write("oval.toml", &PAIR.replace(r#""circle", radius = 1"#, r#""ellipse", a = 1, b = 0.5"#));
    for command in ["export --out never.json", "check"] {
        let printed = scratch.run(&format!("{command} --strict oval.toml tight.json"), 2);
        assert!(printed.contains(r#"item "disc" is an ellipse"#), "{printed}");
    }
    assert!(!scratch.path("never.svg").exists() && !scratch.path("never.json").exists());
}

#[test]
fn a_batch_is_exported_but_for_its_exact_fit() {
    let scratch = Scratch::new();
    scratch.run("row.toml mixed.toml --workers 1 --starts 1 --out batch", 0);
    assert!(scratch.run("export batch --strict --out best.json", 2).contains("holds a batch"));
    let printed = scratch.run("export batch --strict --out best", 1);
    assert!(printed.contains("fit exactly between fixed walls") && printed.contains("exported 1 of 2"), "{printed}");
    assert!(!scratch.path("best/row.json").exists());
    scratch.run("check --strict mixed.toml best/mixed.json", 0);
}

#[test]
fn the_octahedra_among_the_examples_are_strict_and_beat_their_table() {
    let scratch = Scratch::new();
    scratch.write("octahedra.toml", include_str!("../../examples/records/octahedra-21.toml"));
    scratch.write("best.json", include_str!("../../examples/records/octahedra-21.best.json"));
    scratch.run("check --strict octahedra.toml best.json", 0);
    assert!(scratch.json("best.json")["value"].as_f64().unwrap() < 2.58891);
}

#[test]
fn the_trees_among_the_examples_are_strict_and_beat_their_table() {
    let scratch = Scratch::new();
    scratch.write("tree.toml", include_str!("../../examples/tree.toml"));
    scratch.write("best.json", include_str!("../../examples/records/trees-50.best.json"));
    scratch.run("check --strict --count 50 tree.toml best.json", 0);
    assert!(scratch.json("best.json")["value"].as_f64().unwrap() < 4.160268);
}
