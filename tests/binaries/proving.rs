//! Studies with `--exact`.

use rustix::process::Signal;
use serde_json::Value;

use crate::harness::{Scratch, signal, until};

fn circles(count: usize) -> String {
    format!("container = {{ shape = \"square\" }}\nitems = [{{ shape = \"circle\", radius = 1, count = {count} }}]")
}

#[track_caller]
fn assert_proven(solution: &Value, optimum: f64, gap: f64) {
    let [value, bound] = ["value", "bound"].map(|key| solution[key].as_f64().unwrap());
    assert!(solution["status"] == "optimal" && bound <= optimum && value - bound <= gap * value, "{solution}");
}

#[test]
fn a_proof_ends_the_study_with_or_without_the_multistart() {
    let scratch = Scratch::new();
    scratch.write("five.toml", &circles(5));
    for (folder, more) in [("both", ""), ("tree", "--starts 0")] {
        let printed = scratch.run(&format!("five.toml --exact --workers 2 --out {folder} {more}"), 0);
        assert!(printed.contains("proven optimal") && printed.contains("solved"), "{printed}");
        assert_proven(&scratch.json(&format!("{folder}/best.json")), 2.0 + 8_f64.sqrt(), 1e-4);
        scratch.run(&format!("check five.toml {folder}/best.json"), 0);
    }
    assert_eq!(scratch.status("tree")["starts_done"], 0);
    scratch.run("five.toml --exact --gap 1e-6 --workers 1 --out tree", 0);
    assert_proven(&scratch.json("tree/best.json"), 2.0 + 8_f64.sqrt(), 1e-6);
}

#[test]
fn a_study_stopped_early_reports_its_bound() {
    let scratch = Scratch::new();
    scratch.write("sixteen.toml", &circles(16));
    let coordinator = scratch.start("sixteen.toml --exact --workers 1 --out study --metrics 127.0.0.1:0");
    until(|| Some(scratch.status("study")).filter(|status| status["gap"].is_f64() && status["nodes"]["solved"] != 0));
    let metrics = until(|| Some(coordinator.get("/metrics")).filter(|metrics| metrics.contains("phipack_gap{")));
    for series in ["phipack_bound{", "phipack_nodes_open{", "phipack_nodes_solved_total{", "cause=\"beaten\""] {
        assert!(metrics.contains(series), "{series} is not in {metrics}");
    }
    signal(coordinator.id(), Signal::INT);
    assert!(coordinator.expect(0).contains(", gap "));
    let solution = scratch.json("study/best.json");
    assert!(
        solution["status"] == "feasible" && (7.0..8.0).contains(&solution["bound"].as_f64().unwrap()),
        "{solution}"
    );
}

#[test]
fn a_proof_survives_kills() {
    let scratch = Scratch::new();
    scratch.write("seven.toml", &circles(7));
    let command = "seven.toml --exact --starts 0 --workers 2 --out study";
    let optimum = 4.0 + 3_f64.sqrt();
    let mut solved = 0;
    for _ in 0..3 {
        let mut coordinator = scratch.start(command);
        let has_grown = |status: &Value| status["nodes"]["solved"].as_u64() > Some(solved) || status["optimal"] == true;
        let status = until(|| Some(scratch.status("study")).filter(has_grown));
        let worker = status["connected"][0]["name"].as_str().and_then(|name| name.rsplit(':').next()?.parse().ok());
        worker.filter(|_| coordinator.is_running()).map(|worker| signal(worker, Signal::KILL));
        drop(coordinator);
        let status = scratch.status("study");
        assert!(status["bound"].as_f64().unwrap() <= optimum, "{status}");
        solved = status["nodes"]["solved"].as_u64().unwrap();
    }
    scratch.run(command, 0);
    assert_proven(&scratch.json("study/best.json"), optimum, 1e-4);
}

#[test]
fn a_container_that_cannot_hold_the_items_is_proven_infeasible() {
    let scratch = Scratch::new();
    let fixed = circles(5).replace("\"square\"", "\"square\", side = 4");
    scratch.write("crowded.toml", &format!("{fixed}\nclearance = {{ items = 3 }}"));
    assert!(scratch.run("crowded.toml --exact --workers 1 --out crowded", 1).contains("proven infeasible"));
    assert_eq!(scratch.status("crowded")["infeasible"], true);
    scratch.write("small.toml", &fixed);
    assert!(scratch.run("small.toml --exact --workers 1", 0).contains("proven infeasible at full size"));
}

#[test]
fn what_cannot_be_proven_is_refused_at_once() {
    let scratch = Scratch::new();
    scratch.write("ovals.toml", &circles(2).replace("\"circle\", radius = 1", "\"ellipse\", a = 2, b = 1"));
    let printed = scratch.run("ovals.toml --exact --out study", 2);
    assert!(printed.contains("ovals.toml") && printed.contains("rotates continuously"), "{printed}");
    assert!(!scratch.path("study").exists());
    for usage in ["--gap 0.01", "--exact --gap 0", "--exact --gap nan", "--starts 0"] {
        scratch.run(&format!("row.toml {usage}"), 2);
    }
}

#[test]
fn classic_refuses_stock_at_once() {
    let scratch = Scratch::new();
    scratch
        .write("sheets.toml", "stock = [{ shape = 'square', side = 3 }]\nitems = [{ shape = 'circle', radius = 1 }]");
    let printed = scratch.run("sheets.toml --strategy classic --out study", 2);
    assert!(printed.contains("sheets.toml") && printed.contains("cannot choose among stock"), "{printed}");
    assert!(!scratch.path("study").exists());
}
