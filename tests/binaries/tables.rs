//! Tables: one study for each of a range of counts.

use std::collections::HashMap;

use rustix::process::Signal;

use crate::harness::{ROW, Scratch, signal, until};

/// The best width is twice the count.
fn with_one_disc() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("disc.toml", &ROW.replace(", count = 3", ""));
    scratch
}

fn column(scratch: &Scratch, table: &str, title: &str) -> Vec<String> {
    let rows = csv::Reader::from_path(scratch.path(table).join("summary.csv")).unwrap().into_deserialize();
    rows.map(|row: csv::Result<HashMap<String, String>>| row.unwrap()[title].clone()).collect()
}

fn numbers(scratch: &Scratch, table: &str, title: &str) -> Vec<f64> {
    column(scratch, table, title).iter().map(|cell| cell.parse().unwrap()).collect()
}

/// Of discs from `disc.toml`.
fn row(count: usize, width: f64) -> String {
    let discs = (0..count).map(|place| format!(r#"{{"item": "disc", "position": [{}, 1]}}"#, 2 * place + 1));
    let container = format!(r#"{{"shape": "rectangle", "width": {width}, "height": 2}}"#);
    format!(r#"{{"container": {container}, "placements": [{}]}}"#, discs.collect::<Vec<_>>().join(", "))
}

#[test]
fn a_table_has_a_study_for_each_count_and_can_be_widened() {
    let scratch = with_one_disc();
    let table = "studies/disc-table";
    scratch.run("disc.toml --count 9..10 --starts 1 --seed 5 --workers 1", 0);
    scratch.run("disc.toml --count 8..9 --starts 2 --workers 1", 0);
    scratch.run(&format!("{table} --count 11..11 --starts 1 --workers 1"), 0);
    assert_eq!(column(&scratch, table, "folder"), ["n0008", "n0009", "n0010", "n0011"]);
    assert_eq!(numbers(&scratch, table, "starts_done"), [2.0, 2.0, 1.0, 1.0]);
    for (copies, best) in numbers(&scratch, table, "copies").into_iter().zip(numbers(&scratch, table, "best")) {
        assert!((best - 2.0 * copies).abs() < 1e-6, "{copies}: {best}");
    }
    assert_eq!(scratch.status(table)["studies"][3]["seed"], 5);
    assert_eq!(scratch.read(&format!("{table}/table.html")).matches("u003csvg ").count(), 4);
    scratch.run(&format!("check disc.toml --count 11 {table}/n0011/best.json"), 0);
    assert!(scratch.run(table, 0).contains("Already finished"));
}

#[test]
fn a_table_resumes_after_a_kill_with_outside_workers() {
    let scratch = with_one_disc();
    let first = scratch.start("disc.toml --count 1..4 --time 0.5 --workers 0 --out table");
    let _worker = scratch.start("worker --join table --processes 1");
    until(|| scratch.status("table")["studies"][1]["best"].as_f64());
    drop(first);
    scratch.run("table --workers 1", 0);
    assert_eq!(column(&scratch, "table", "state"), ["finished"; 4]);
    assert!(numbers(&scratch, "table", "seconds").iter().all(|seconds| *seconds >= 0.5));
}

#[test]
fn a_larger_packing_serves_the_smaller_counts_also_after_their_end() {
    let scratch = with_one_disc();
    let interrupted = |words: &str| {
        let run = scratch.start(&format!("{words} --workers 0"));
        run.await_output("listening");
        signal(run.id(), Signal::INT);
        run.expect(0)
    };
    std::fs::create_dir(scratch.path("found")).unwrap();
    for (name, count, width) in [("a", 1, 3.0), ("b", 2, 20.0), ("c", 3, 12.0), ("overlapping", 2, 1.0)] {
        scratch.write(&format!("found/{name}.json"), &row(count, width));
    }
    assert!(interrupted("disc.toml --count 1..3 --from found --out table").contains("overlapping.json"));
    assert_eq!(numbers(&scratch, "table", "best"), [3.0, 12.0, 12.0]);

    // An entry is a study like any other, and the table catches up with it when it next runs.
    scratch.run("table/n0002 --time 0.01 --workers 0", 0);
    scratch.write("better.json", &row(3, 7.25));
    scratch.run("table/n0003 --from better.json --time 0.01 --workers 0", 0);
    interrupted("table");
    assert_eq!(scratch.json("table/n0002/best.json")["value"], 7.25);
    assert!(scratch.read("table/n0002/report.html").contains(r#""best":7.25"#));

    scratch.run("disc.toml --count 2 --from table --time 0.01 --workers 0 --out single", 0);
    assert_eq!(scratch.json("single/best.json")["value"], 7.25);
    scratch.run("disc.toml --count 4 --from better.json --target 8.001 --workers 1 --out more", 0);
}

#[test]
fn further_time_goes_to_the_entries_that_are_behind() {
    let scratch = with_one_disc();
    scratch.write("known.csv", "n,width\n1,2.5\n2,4\n3,5\n");
    let printed = scratch.run("disc.toml --count 1..4 --starts 1 --workers 1 --known known.csv --out table", 0);
    assert!(printed.contains("1 ahead, 1 level, 1 behind"), "{printed}");
    scratch.run("table --behind --time 1.5 --workers 1", 0);
    assert_eq!(column(&scratch, "table", "verdict"), ["ahead", "level", "behind", ""]);
    let starts = numbers(&scratch, "table", "starts_done");
    assert_eq!([starts[0], starts[1], starts[3]], [1.0; 3]);
    assert!(numbers(&scratch, "table", "seconds")[2] >= 1.5);
    assert!(scratch.run("status table", 0).contains("20.0000 % behind 5"));
    assert_eq!(scratch.run("status table --csv", 0), scratch.read("table/summary.csv"));
}

#[test]
fn a_maximised_table_of_solids_falls() {
    let scratch = Scratch::new();
    scratch.write("ball.toml", "container = { shape = 'cube', side = 2 }\nitems = [{ shape = 'sphere', radius = 1 }]");
    scratch.write("known.csv", "1,1\n2,0.9\n");
    scratch.run("ball.toml --objective scale --count 1..3 --starts 1 --workers 1 --known known.csv --out table", 0);
    assert!(numbers(&scratch, "table", "best").is_sorted_by(|fewer, more| fewer >= more));
    assert_eq!(column(&scratch, "table", "verdict"), ["level", "behind", ""]);
}

#[test]
fn a_table_that_makes_no_sense_is_refused() {
    let scratch = with_one_disc();
    scratch.write("far.csv", "n,width\n90,180\n");
    for (words, cause) in [
        ("disc.toml --count 5..2", "as in 2..5"),
        ("disc.toml --count 0..3", "from 1 to"),
        ("disc.toml --count 3..", "both its ends"),
        ("disc.toml --count 1..900000", "at most"),
        ("row.toml --count 333333..333334", "with --count 333334"),
        ("disc.toml row.toml --count 1..3", "one problem"),
        ("disc.toml --count 1..3 --target 5", "--target"),
        ("disc.toml --count 1..3 --sheet 9x9 --fill", "--fill"),
        ("disc.toml --count 1..3 --time 1 --behind", "--known"),
        ("disc.toml --count 1..3 --known far.csv", "no value for"),
        ("disc.toml --known far.csv", "go with a table"),
        ("inspect disc.toml --count 1..3", "one count"),
    ] {
        let printed = scratch.run(words, 2);
        assert!(printed.contains(cause) && !scratch.path("studies").exists(), "{words}: {printed}");
    }
    scratch.run("disc.toml --count 1..1 --starts 1 --workers 1 --out table", 0);
    assert!(scratch.run("row.toml --count 2..3 --out table", 2).contains("a different problem"));
    assert!(scratch.run("row.toml mixed.toml --out table", 2).contains("holds a table"));
}
