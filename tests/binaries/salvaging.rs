//! A damaged folder names the way on, and does not hold up its batch.

use std::fs;

use crate::harness::Scratch;

/// As a file system leaves it that has lost a block. Gives the damaged content.
fn write_zeros(scratch: &Scratch, name: &str) -> Vec<u8> {
    let mut bytes = fs::read(scratch.path(name)).unwrap();
    let length = bytes.len();
    bytes[length / 3..length / 2].fill(0);
    fs::write(scratch.path(name), &bytes).unwrap();
    bytes
}

#[test]
fn a_batch_goes_on_without_a_damaged_member_and_takes_it_up_once_it_is_salvaged() {
    let scratch = Scratch::new();
    let batch = |starts: u64, code| {
        scratch.run(&format!("row.toml mixed.toml --starts {starts} --workers 1 --out batch"), code)
    };
    batch(6, 0);
    let damaged = write_zeros(&scratch, "batch/mixed/journal");

    let advice = "`coordinator salvage batch/mixed`";
    assert!(batch(8, 2).contains(advice));
    let table = scratch.run("status batch --csv", 2);
    assert!(table.contains("row,finished") && table.contains(",mixed,damaged,") && table.contains(advice), "{table}");
    assert!(scratch.read("batch/summary.csv").contains(",mixed,damaged,"));
    assert_eq!(scratch.status("batch")["starts_done"], 8);

    let account = scratch.run("salvage batch", 0);
    assert!(account.contains("lost  1 damaged part of the journal") && !account.contains("batch/row"), "{account}");
    assert!(fs::read(scratch.path("batch/mixed/damaged-1/journal")).unwrap() == damaged);
    assert!(scratch.run("salvage batch", 0).contains("nothing is damaged"));

    batch(8, 0);
    let seeds_and_values = |folder: &str| {
        let table = scratch.run(&format!("status {folder} --csv"), 0);
        let mut rows: Vec<String> = table.lines().skip(1).map(|row| row.split(',').take(3).collect()).collect();
        rows.sort();
        rows
    };
    scratch.run("mixed.toml --starts 8 --workers 1 --out calm", 0);
    assert_eq!(seeds_and_values("batch/mixed"), seeds_and_values("calm"));
    assert_eq!(scratch.status("batch/mixed")["best"], scratch.status("calm")["best"]);
}

#[test]
fn where_the_stored_problem_is_damaged_the_best_packing_is_carried_on() {
    let scratch = Scratch::new();
    scratch.run("mixed.toml --starts 1 --workers 1", 0);
    let best = scratch.status("studies/mixed")["best"].clone();
    let damaged = write_zeros(&scratch, "studies/mixed/study");
    for command in ["mixed.toml", "studies/mixed", "status studies/mixed", "export studies/mixed --out nest.dxf"] {
        assert!(scratch.run(command, 2).contains("`coordinator salvage studies/mixed`"), "{command}");
    }
    assert!(scratch.run("salvage studies/mixed", 0).contains("lost  the stored problem"));
    assert!(scratch.run("salvage studies/mixed", 2).contains("holds no study"));
    assert!(fs::read(scratch.path("studies/mixed/damaged-1/study")).unwrap() == damaged);
    scratch.run("mixed.toml --time 10ms --workers 0", 0);
    assert_eq!(scratch.status("studies/mixed")["best"], best);
}
