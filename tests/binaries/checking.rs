//! A solution that is wrong is refused by every command that takes one.

use crate::harness::Scratch;

const DISCS: &str = r#"
container = { shape = "rectangle" }
items = [{ name = "disc", shape = "circle", radius = 1, count = 3 }]
"#;
const BALLS: &str = r#"
container = { shape = "box" }
items = [{ name = "ball", shape = "sphere", radius = 1, count = 3 }]
"#;

/// `check` and `export` exit with `code`, and `--from` is bad input. Each names the `cause` and writes nothing.
#[track_caller]
fn assert_refused(problem: &str, solution: &str, code: i32, cause: &str) {
    let scratch = Scratch::new();
    scratch.write("problem.toml", problem);
    scratch.write("solution.json", solution);
    for (command, code) in [
        ("check problem.toml solution.json", code),
        ("export problem.toml solution.json --format csv --out never", code),
        ("problem.toml --from solution.json --workers 0 --time 10ms --out never", 2),
    ] {
        let printed = scratch.run(command, code);
        assert!(printed.contains("solution.json") && printed.contains(cause), "{command}: {printed}");
        assert!(!scratch.path("never").exists(), "{command}");
    }
}

fn solution(container: &str, placements: &[&str]) -> String {
    format!(r#"{{"format": 1, "container": {container}, "placements": [{}]}}"#, placements.join(", "))
}

#[test]
fn a_very_long_container_does_not_excuse_copies_on_one_point() {
    let sliver = r#"{"shape": "rectangle", "width": 1e10, "height": 1e-12}"#;
    assert_refused(DISCS, &solution(sliver, &[r#"{"item": "disc", "position": [0, 0]}"#; 3]), 1, "disc");
    let needle = r#"{"shape": "box", "width": 1e10, "depth": 1e-12, "height": 1e-12}"#;
    assert_refused(BALLS, &solution(needle, &[r#"{"item": "ball", "position": [0, 0, 0]}"#; 3]), 1, "ball");
}

#[test]
fn a_misspelt_key_in_a_placement_is_named() {
    let square = r#"{"shape": "rectangle", "width": 2, "height": 2}"#;
    let placement = r#"{"item": "disc", "position": [1, 1], "angel": 90}"#;
    assert_refused(&DISCS.replace("count = 3", "count = 1"), &solution(square, &[placement]), 2, "angel");
}
