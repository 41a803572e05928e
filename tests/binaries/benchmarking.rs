//! `coordinator bench`.

use crate::harness::Scratch;

#[test]
fn each_problem_of_a_folder_gets_a_row_from_its_own_studies() {
    let scratch = Scratch::new();
    let table = scratch.run("bench . --time 2s --seeds 4 --workers 1 --out kept", 0);
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(
        rows.iter().map(|row| &row[..2]).collect::<Vec<_>>(),
        [["problem", "items"], ["mixed", "6"], ["row", "3"]]
    );
    let kept = scratch.json("kept/1-mixed/search-4/best.json")["value"].as_f64().unwrap();
    assert!((rows[1][3].parse::<f64>().unwrap() - kept).abs() < 1e-8);
    assert!(scratch.run("bench row.toml --out kept", 2).contains("kept is not empty"));
}

#[test]
fn a_bad_file_is_refused_before_any_study() {
    let scratch = Scratch::new();
    scratch.write("wrong.toml", "items = 3");
    assert!(scratch.run("bench . --out kept", 2).contains("wrong.toml"));
    assert!(!scratch.path("kept").exists());
}
