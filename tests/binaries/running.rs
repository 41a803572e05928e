//! A study on an undisturbed machine.

use crate::harness::{ROW, Scratch};

#[test]
fn a_study_meets_its_target_and_its_result_passes_the_check() {
    let scratch = Scratch::new();
    assert!(scratch.run("row.toml --workers 1 --target 6.000001", 0).contains("finished at its target"));
    assert!(scratch.read("studies/row/best.svg").contains("<svg"));
    assert!(scratch.run("check row.toml studies/row/best.json", 0).starts_with("valid"));

    let mut solution = scratch.json("studies/row/best.json");
    solution["placements"][0] = solution["placements"][1].clone();
    scratch.write("overlapping.json", &solution.to_string());
    assert!(scratch.run("check row.toml overlapping.json", 1).contains("disc"));
    assert!(scratch.run("row.toml --from overlapping.json --out never", 2).contains("not a valid packing"));
    assert!(!scratch.path("never").exists());

    scratch.run("row.toml --from studies/row/best.json --workers 0 --time 0.05 --out given", 0);
    assert_eq!(scratch.json("given/best.json")["placements"], scratch.json("studies/row/best.json")["placements"]);
}

#[test]
fn limits_count_the_whole_study_and_any_number_of_workers_gives_the_same_result() {
    let scratch = Scratch::new();
    scratch.run("mixed.toml --starts 2 --workers 1 --out stepwise", 0);
    assert!(scratch.run("mixed.toml --starts 2 --workers 1 --out stepwise", 0).contains("Already finished"));
    scratch.run("mixed.toml --starts 5 --workers 1 --out stepwise", 0);
    scratch.run("mixed.toml --starts 5 --workers 3 --out at-once", 0);
    assert_eq!(scratch.read("stepwise/best.json"), scratch.read("at-once/best.json"));

    let seeds_and_values = |folder: &str| {
        let table = scratch.run(&format!("status {folder} --csv"), 0);
        let mut rows: Vec<String> = table.lines().skip(1).map(|row| row.split(',').take(3).collect()).collect();
        rows.sort();
        rows
    };
    assert_eq!(seeds_and_values("stepwise").len(), 5);
    assert_eq!(seeds_and_values("stepwise"), seeds_and_values("at-once"));
}

#[test]
fn a_study_without_a_packing_exits_with_1() {
    let scratch = Scratch::new();
    assert!(scratch.run("row.toml --workers 0 --time 50ms --out empty", 1).contains("no valid packing"));
    assert_eq!(scratch.status("empty")["ending"], "time");
}

#[test]
fn a_folder_is_never_taken_for_another_study() {
    let scratch = Scratch::new();
    let idle = "--workers 0 --time 10ms";
    scratch.run(&format!("row.toml {idle}"), 1);
    assert!(scratch.run("mixed.toml --out studies/row", 2).contains("different problem"));
    assert!(scratch.run("row.toml --out studies/row --seed 2", 2).contains("--seed 1"));
    assert!(scratch.run("row.toml --out studies/row --strategy classic", 2).contains("--strategy search"));
    assert!(scratch.run("row.toml mixed.toml --out studies/row", 2).contains("single study"));
    scratch.write("best.json", "someone's work");
    assert!(scratch.run("row.toml --out .", 2).contains("best.json"));

    scratch.write("row.toml", &ROW.replace("count = 3", "count = 4"));
    scratch.run(&format!("row.toml {idle}"), 1);
    assert_eq!(scratch.status("studies/row-2")["state"], "finished");
}

#[test]
fn a_batch_has_a_folder_for_each_problem_and_a_summary() {
    let scratch = Scratch::new();
    scratch.write("bad.toml", "colour = 1");
    assert!(scratch.run("row.toml bad.toml missing.toml --out batch", 2).contains("missing.toml"));
    assert!(!scratch.path("batch").exists());

    scratch.write("row.toml", &format!("name = '=1+1, \"x\"'\n{ROW}"));
    scratch.run("row.toml mixed.toml row.toml --starts 1 --workers 2 --out batch", 0);
    let summary = scratch.read("batch/summary.csv");
    let rows: Vec<_> = csv::Reader::from_reader(summary.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!(rows.iter().map(|row| &row[1]).collect::<Vec<_>>(), ["row", "mixed", "row-2"]);
    assert_eq!((&rows[0][0], &rows[0][2]), ("'=1+1, \"x\"", "finished"));
    assert_eq!(scratch.json("batch/mixed/best.json")["value"], rows[1][4].parse::<f64>().unwrap());
    assert_eq!(scratch.status("batch")["starts_done"], 3);
}

#[test]
fn bad_flags_exit_with_2() {
    let scratch = Scratch::new();
    for flags in ["--time 0", "--time soon", "--starts 0", "--target nan", "--listen a:b", "--access none.json"] {
        assert!(scratch.run(&format!("row.toml {flags}"), 2).contains("error"), "{flags}");
    }
    assert!(scratch.run("status .", 2).contains("no study"));
}
