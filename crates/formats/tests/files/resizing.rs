use phipack_formats::{Input, Options, Sources, resizing_warning};
use phipack_model::Objective;

use crate::{options, read_with};

const FIXED: &str = "rectangle:width=600,height=400";

fn panels(top: &str, container: Option<&str>, objective: Option<Objective>) -> Input {
    let text = format!("{top}\nitems = [{{ shape = \"rectangle\", width = 100, height = 50, count = 2 }}]");
    let options = options(|options| {
        options.container = container.map(|text| Options::parse_container(text).unwrap());
        options.objective = objective;
    });
    read_with("a.toml", text, &options).unwrap()
}

fn warning(input: &Input, factor: Option<f64>) -> Option<String> {
    resizing_warning(&input.problem, &input.sources, factor)
}

#[test]
fn only_a_scale_that_was_not_named_gets_the_warning() {
    let fixed = "container = { shape = \"square\", side = 500 }";
    let free = "container = { shape = \"square\" }";
    let fixed_and_named = &format!("{fixed}\nobjective = \"scale\"");
    let free_and_named = &format!("{free}\nobjective = \"size\"");
    for (top, container, objective, warns) in [
        (fixed, None, None, true),
        (fixed, None, Some(Objective::Scale), false),
        (fixed, Some("circle"), None, false),
        (fixed_and_named, None, None, false),
        (fixed_and_named, Some(FIXED), None, false),
        (free, None, None, false),
        (free, Some(FIXED), None, true),
        (free_and_named, Some(FIXED), None, true),
        (free_and_named, Some(FIXED), Some(Objective::Scale), false),
    ] {
        let input = panels(top, container, objective);
        assert_eq!(warning(&input, None).is_some(), warns, "{top} {container:?} {objective:?}");
    }
}

#[test]
fn the_warning_gives_the_factor_and_the_flag_for_stock() {
    for (container, flag) in [(FIXED, "--sheet"), ("cube:side=9", "--chamber")] {
        let options = options(|options| options.container = Some(Options::parse_container(container).unwrap()));
        let input = read_with("a.csv", "radius\n1\n", &options).unwrap();
        let text = warning(&input, Some(2.3094)).unwrap();
        assert!(text.contains("a factor of 2.31,") && text.contains(flag), "{text}");
        assert!(warning(&input, Some(0.9999)).unwrap().contains("a factor of 0.9999,"));
        assert_eq!(warning(&input, Some(1.0)), None);
    }
}

#[test]
fn stored_sources_remember_that_scale_was_named() {
    let folder = tempfile::tempdir().unwrap();
    let stored = |text: &str| {
        std::fs::write(folder.path().join("sources.json"), text).unwrap();
        Sources::read(folder.path().join("sources.json")).unwrap()
    };
    let named = panels("container = { shape = \"square\", side = 500 }", None, Some(Objective::Scale));
    assert!(stored(&named.sources.to_json()).scale_is_named);
    assert!(!stored(r#"{"format":1,"sources":{"unit":"Millimetre","artwork":{}}}"#).scale_is_named);
}
