//! A container with every size given resizes the parts. Wherever that shows, a user who did not ask for it is warned.

use serde_json::{Value, json};

use crate::harness::Scratch;
use crate::warning::{last_warnings, logged_warnings};

/// Two panels that fill `SHEET` at three times their size.
const PANELS: &str = "name,width,height,count\npanel,200,70,2\n";
const SHEET: &str = "--container rectangle:width=600,height=420 --rotation none";
const CUBES: &str = r#"
container = { shape = "cube", side = 5 }
items = [{ shape = "box", width = 10, depth = 10, height = 10 }]
"#;
const RUN: &str = "--starts 2 --workers 1 --out study";

/// What the commands print that show or export the study in `study`, each with whether it knows the factor.
fn outputs(scratch: &Scratch, problem: &str, formats: &[&str]) -> Vec<(String, bool)> {
    let (file, flags) = problem.split_once(' ').unwrap_or((problem, ""));
    let mut commands = vec![
        ("status study".to_owned(), true),
        ("status study --json".to_owned(), true),
        (format!("check {file} study/best.json {flags}"), true),
        (format!("inspect {problem}"), false),
        (format!("inspect {problem} --json"), false),
    ];
    for format in formats {
        commands.push((format!("export study --out packing.{format}"), true));
        commands.push((format!("export {file} study/best.json {flags} --out packing.{format}"), true));
    }
    let run =
        |(command, knows_factor): (String, bool)| (format!("{command}: {}", scratch.run(&command, 0)), knows_factor);
    let report = (report_warnings(scratch).to_string(), true);
    commands.into_iter().map(run).chain([report]).collect()
}

fn report_warnings(scratch: &Scratch) -> Value {
    let page = scratch.read("study/report.html");
    let data = page.split_once("type=\"application/json\">").unwrap().1.split_once('<').unwrap().0;
    serde_json::from_str::<Value>(data).unwrap()["study"]["warnings"].take()
}

fn assert_all_warn(scratch: &Scratch, problem: &str, formats: &[&str], factor: &str, flag: &str) {
    let resized = format!("resized by a factor of {factor},");
    let printed = scratch.run(&format!("{problem} {RUN} --log-format json"), 0);
    let logged = logged_warnings(&printed);
    assert!(logged[0].contains("resized to fit"), "{printed}");
    assert!(logged[1].contains(&resized), "{printed}");
    assert!(last_warnings(&printed)[0].contains(&resized), "{printed}");
    for (printed, knows_factor) in outputs(scratch, problem, formats) {
        let amount = if knows_factor { &resized } else { "resized to fit" };
        assert!([amount, flag, "--objective scale"].iter().all(|words| printed.contains(words)), "{printed}");
    }
}

fn assert_none_warns(scratch: &Scratch, problem: &str) {
    let printed = scratch.run(&format!("{problem} {RUN}"), 0);
    for (printed, _) in outputs(scratch, problem, &["csv"]).into_iter().chain([(printed, true)]) {
        assert!(!printed.contains("resized"), "{printed}");
    }
    assert_eq!(report_warnings(scratch), json!([]));
}

#[test]
fn panels_on_a_fixed_sheet_are_warned_of_unless_the_flag_names_scale() {
    let scratch = Scratch::new();
    scratch.write("panels.csv", PANELS);
    let problem = format!("panels.csv {SHEET}");
    assert_all_warn(&scratch, &problem, &["dxf", "svg", "csv"], "3", "--sheet");
    assert_none_warns(&scratch, &format!("{problem} --objective scale"));
    // The folder goes by the latest command.
    assert_all_warn(&scratch, &problem, &["csv"], "3", "--sheet");
}

#[test]
fn a_solid_in_a_fixed_chamber_is_warned_of_unless_the_file_names_scale() {
    let scratch = Scratch::new();
    scratch.write("cube.toml", CUBES);
    assert_all_warn(&scratch, "cube.toml", &["stl", "3mf", "glb", "svg", "csv"], "0.5", "--chamber");
    scratch.write("cube.toml", &format!("objective = \"scale\"\n{CUBES}"));
    assert_none_warns(&scratch, "cube.toml");
}

#[test]
fn parts_at_their_true_size_get_no_warning() {
    assert_none_warns(&Scratch::new(), "row.toml");
}
