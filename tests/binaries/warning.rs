//! A result that could be mistaken for what the user asked for ends with a warning.

use phipack_proto::wire::report::Content;
use phipack_proto::wire::{Claim, Done, Failed, Found, StartDetail, done};
use phipack_solver::{Options, Solver};
use serde_json::Value;

use crate::harness::Scratch;
use crate::stand_in::{StandIn, row};

const UNIMPROVED: &str = "this is only the first packing, which no search improved";

/// The warnings with which the output ends, as text or as JSON.
pub fn last_warnings(printed: &str) -> Vec<String> {
    let as_text = |line: &str| line.strip_prefix("warning: ").map(str::to_owned);
    let warning = |line| as_text(line).or_else(|| logged_warnings(line).pop());
    let mut warnings: Vec<_> = printed.lines().rev().map_while(warning).collect();
    warnings.reverse();
    warnings
}

/// The study and the message of each warning among JSON log lines.
pub fn logged_warnings(printed: &str) -> Vec<String> {
    let records = printed.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let describe = |record: Value| Some(format!("{}: {}", record["study"].as_str()?, record["message"].as_str()?));
    records.filter(|record| record["level"] == "WARN").filter_map(describe).collect()
}

#[test]
fn a_missed_target_is_reported_for_each_study_of_a_batch_and_again_when_it_is_finished() {
    let scratch = Scratch::new();
    scratch.write("pair.toml", &scratch.read("row.toml").replace("count = 3", "count = 2"));
    let command = "row.toml pair.toml --target 4.000000002 --starts 1 --workers 1 --log-format json";
    for run in ["first", "again"] {
        let printed = scratch.run(command, 0);
        let mut warnings = last_warnings(&printed);
        assert_eq!(logged_warnings(&printed), warnings, "{run}");
        warnings.retain(|warning| warning.contains("target"));
        let best = &scratch.json("studies/batch/row/best.json")["value"];
        assert_eq!(warnings, [format!("row: the target 4.000000002 was not reached; the best is {best}")], "{run}");
    }
    let printed = scratch.run("row.toml --target 7 --time 10ms --workers 0", 1);
    assert_eq!(last_warnings(&printed), ["row: the target 7 was not reached"]);
}

#[tokio::test]
async fn starts_that_were_set_aside_are_reported() {
    let scratch = Scratch::new();
    let command = "row.toml --target 6 --workers 0 --out study";
    let coordinator = scratch.start(command);
    let mut worker = StandIn::join(&scratch.path("study")).await;
    let doomed = worker.task().await.unwrap().unwrap();
    let mut task = doomed.clone();
    while task.ticket == doomed.ticket {
        worker.send(Content::Failed(Failed { ticket: task.ticket, cause: "out of luck".into() })).await;
        task = worker.task().await.unwrap().unwrap();
    }
    worker.send(Content::Done(row(&task, 3, 0.0, 6.0))).await;
    assert_eq!(worker.task().await.unwrap(), None);
    let expected = ["row: 1 start set aside after repeated failures; the last: out of luck"];
    assert_eq!(last_warnings(&coordinator.expect(0)), expected);
    for rerun in 1..=2 {
        assert_eq!(last_warnings(&scratch.run(command, 0)), expected, "rerun {rerun}");
        assert!(scratch.run("status study", 0).contains("set aside: out of luck"), "rerun {rerun}");
    }
}

/// Runs a study of `mixed.toml` whose worker reports the first packing, and ends its start with that if `ends`.
async fn run_without_a_search(scratch: &Scratch, command: &str, ends: bool) -> String {
    let problem = phipack_formats::read_problem(scratch.path("mixed.toml")).unwrap();
    let first = Solver::new(&problem, Options::default()).unwrap().first_solution().unwrap();
    let value = first.value(&problem);
    let coordinator = scratch.start(command);
    let mut worker = StandIn::join(&scratch.path("study")).await;
    let ticket = worker.task().await.unwrap().unwrap().ticket;
    let claim = Some(Claim::new(&first, first.score(&problem)));
    let detail = Some(done::Detail::Start(StartDetail { resumed: false }));
    let report = match ends {
        true => Content::Done(Done { ticket, value: Some(value), claim, detail, ..Done::default() }),
        false => Content::Found(Found { ticket, claim }),
    };
    worker.send(report).await;
    assert_eq!(worker.task().await.unwrap(), None);
    coordinator.expect(0)
}

#[tokio::test]
async fn the_first_packing_is_reported_until_a_search_improves_it() {
    for (limit, ends, starts) in [("--target 100", false, "no start has ended"), ("--starts 1", true, "1 start ended")]
    {
        let scratch = Scratch::new();
        let command = format!("mixed.toml {limit} --workers 0 --out study --log-format json");
        for printed in [run_without_a_search(&scratch, &command, ends).await, scratch.run(&command, 0)] {
            let [warning] = &last_warnings(&printed)[..] else { panic!("{printed}") };
            assert!(warning.contains(UNIMPROVED) && warning.contains(starts), "{printed}");
            assert_eq!(logged_warnings(&printed), [warning.as_str()]);
        }
        assert!(!scratch.run("mixed.toml --starts 3 --workers 1 --out study", 0).contains(UNIMPROVED));
    }
}

#[test]
fn a_first_packing_that_is_confirmed_or_cannot_be_beaten_gets_no_warning() {
    let scratch = Scratch::new();
    let discs = scratch.read("row.toml");
    let roomy = discs.replace("height = 2", "height = 9, width = 9");
    scratch.write("capped.toml", &format!("max_scale = 1\n{roomy}"));
    scratch.write("full.toml", &discs.replace(r#""circle", radius = 1"#, r#""rectangle", width = 2, height = 2"#));
    for (name, limit) in [("row", "--starts 2"), ("row", "--exact"), ("capped", "--starts 1"), ("full", "--target 7")] {
        let problem = phipack_formats::read_problem(scratch.path(&format!("{name}.toml"))).unwrap();
        let first = Solver::new(&problem, Options::default()).unwrap().first_solution().unwrap();
        let printed = scratch.run(&format!("{name}.toml {limit} --workers 1 --out study"), 0);
        assert!((scratch.status("study")["best"].as_f64().unwrap() - first.value(&problem)).abs() < 1e-7, "{name}");
        assert_eq!(last_warnings(&printed), [""; 0], "{name} {limit}");
        std::fs::remove_dir_all(scratch.path("study")).unwrap();
    }
}
