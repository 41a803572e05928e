//! The drawings in `tests/drawings`, each of a kind that shops have, against the answers in `expected.json`.

use std::path::Path;

use serde_json::{Map, Value};

use crate::harness::Scratch;

const DRAWINGS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/drawings");
const OPEN: &str =
    r#"<svg fill="none" stroke="red"><path d="M0 0H40V40H0V9"/><rect x="50" width="9" height="9"/></svg>"#;

fn words(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

#[test]
fn each_is_read_as_it_was_meant() {
    let expected = std::fs::read_to_string(Path::new(DRAWINGS).join("expected.json")).unwrap();
    let scratch = Scratch::new();
    for (name, case) in serde_json::from_str::<Map<String, Value>>(&expected).unwrap() {
        std::fs::copy(Path::new(DRAWINGS).join(&name), scratch.path(&name)).unwrap();
        let input = [vec![name.as_str()], words(&case["args"])].concat().join(" ");
        if let Some(refusal) = case["refusal"].as_str() {
            assert!(scratch.run(&format!("inspect {input}"), 2).contains(refusal), "{name}");
            continue;
        }
        let read: Value = serde_json::from_str(&scratch.run(&format!("inspect {input} --json"), 0)).unwrap();
        for key in ["items", "holes", "unit"] {
            assert!(case[key].is_null() || case[key] == read[key], "{name}: {read}");
        }
        let is_near = |area: f64| (read["area"].as_f64().unwrap() / area - 1.0).abs() < 2e-3;
        assert!(case["area"].as_f64().is_none_or(is_near), "{name}: {read}");
        assert!(case["noted"] != true || !words(&read["notes"]).is_empty(), "{name}");

        let (has, lacks) = (words(&case["export_has"]), words(&case["export_lacks"]));
        if !(has.is_empty() && lacks.is_empty()) {
            scratch.run(&format!("{input} --starts 1 --workers 1 --out {name}.study"), 0);
            let svg = scratch.run(&format!("export {name}.study --format svg"), 0);
            assert!(has.iter().all(|text| svg.contains(text)) && !lacks.iter().any(|text| svg.contains(text)), "{svg}");
        }
    }
}

#[test]
fn every_bad_file_is_listed_and_marked_and_can_be_skipped() {
    let scratch = Scratch::new();
    scratch.write("good.svg", r#"<svg><rect width="96" height="48"/></svg>"#);
    scratch.write("open.svg", OPEN);
    scratch.write("empty.dxf", "");
    let refusal = scratch.run("inspect open.svg good.svg empty.dxf --draw spots.svg", 2);
    for words in ["open.svg: the drawing", "from (0, 0) to (0, -9)", "empty.dxf: the file is empty", "--skip-bad"] {
        assert!(refusal.contains(words), "{refusal}");
    }
    assert_eq!(scratch.read("spots.svg").matches("<circle").count(), 2);

    let printed = scratch.run("open.svg good.svg empty.dxf --skip-bad --starts 1 --workers 1", 0);
    assert!(
        printed.contains("good.svg: 25.4 x 12.7 mm") && printed.matches("as --skip-bad asks").count() == 2,
        "{printed}"
    );
    assert_eq!(scratch.run("export studies/open --format csv", 0).lines().count(), 3);

    let entries = ["open.svg", "good.svg", "empty.dxf"].map(|path| format!("{{ shape = 'file', path = '{path}' }}"));
    scratch.write("job.toml", &format!("container = {{ shape = 'square' }}\nitems = [{}]", entries.join(", ")));
    let refusal = scratch.run("inspect job.toml", 2);
    assert!(refusal.contains("open.svg") && refusal.contains("empty.dxf"), "{refusal}");
    assert!(scratch.run("inspect job.toml --skip-bad", 0).contains("item2"));
}
