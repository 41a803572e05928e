//! The JSON Schema of problem files.

/// A JSON Schema (2020-12) of problem files, for editors and validators. It holds for TOML too.
pub const PROBLEM_SCHEMA: &str = include_str!("../../../problem.schema.json");

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use serde_json::{Value, json};

    use crate::keywords::{OBJECTIVES, ROTATIONS, containers};
    use crate::parse_problem;
    use crate::read::problem::shape::SHAPES;
    use crate::read::problem::{KEYS, container, file, item, obstacle, stock};

    use crate::unit::UNITS;

    fn schema() -> Value {
        serde_json::from_str(super::PROBLEM_SCHEMA).unwrap()
    }

    fn keys(table: &Value) -> BTreeSet<&str> {
        assert_eq!(table["additionalProperties"], false);
        table["properties"].as_object().unwrap().keys().map(String::as_str).collect()
    }

    fn variants(choice: &Value) -> Vec<(&str, BTreeSet<&str>)> {
        let variants = choice["oneOf"].as_array().unwrap().iter();
        variants.map(|variant| (variant["properties"]["shape"]["const"].as_str().unwrap(), keys(variant))).collect()
    }

    #[test]
    fn the_schema_has_the_keys_and_words_of_the_reader() {
        let schema = schema();
        let top = &schema["properties"];
        assert_eq!(keys(&schema), KEYS.iter().copied().collect());
        let containers = containers().map(|(name, shape)| (name, BTreeSet::from_iter(container::keys(&shape))));
        assert_eq!(variants(&top["container"]), containers);
        let items =
            SHAPES.iter().map(|(name, syntax)| (*name, BTreeSet::from_iter([item::KEYS, syntax.keys].concat())));
        assert_eq!(variants(&top["items"]["items"]), items.collect::<Vec<_>>());
        let pose = ["position", "angle", "quaternion"];
        let obstacles = SHAPES
            .iter()
            .map(|(name, syntax)| (*name, BTreeSet::from_iter([obstacle::KEYS, syntax.keys, &pose].concat())));
        assert_eq!(variants(&schema["$defs"]["obstacles"]["items"]), obstacles.collect::<Vec<_>>());
        let file = ("file", BTreeSet::from_iter([&["shape", "obstacles"], file::KEYS].concat()));
        let mut kinds: Vec<_> = containers.into_iter().filter(|entry| entry.0 != "hull").chain([file]).collect();
        kinds.iter_mut().for_each(|(_, keys)| keys.extend(stock::KEYS));
        assert_eq!(variants(&top["stock"]["items"]), kinds);
        assert_eq!(top["objective"]["enum"], json!(OBJECTIVES.map(|entry| entry.0)));
        assert_eq!(top["unit"]["enum"], json!(UNITS.map(|entry| entry.symbol)));
        assert_eq!(schema["$defs"]["rotation"]["oneOf"][0]["enum"], json!(ROTATIONS.map(|entry| entry.0)));
        assert_eq!(schema["$defs"]["count"]["oneOf"][0]["maximum"], phipack_model::MOST_COPIES);
    }

    /// The reader lists the keys that it knows when it meets one that it does not.
    #[test]
    fn the_small_tables_agree_too() {
        let schema = schema();
        for (key, value, table) in [
            ("clearance", json!({ "?": 0 }), &schema["properties"]["clearance"]),
            ("rotation", json!({ "?": 0 }), &schema["$defs"]["rotation"]["oneOf"][2]),
            ("distances", json!([{ "?": 0 }]), &schema["properties"]["distances"]["items"]),
        ] {
            let problem = json!({ "container": { "shape": "circle" }, "items": [], key: value });
            let cause = parse_problem(&problem.to_string(), "a.json").unwrap_err().cause;
            assert_eq!(keys(table), cause.split_once("expected one of ").unwrap().1.split(", ").collect());
        }
    }
}
