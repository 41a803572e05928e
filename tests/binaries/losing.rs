//! A coordinator whose folder is taken over, deleted or replaced stops before it writes again.

use std::fs;

use rustix::process::Signal;

use crate::harness::{Process, Scratch, signal};

const LOST: &str = "study was deleted, replaced or taken over";

fn stalled(scratch: &Scratch) -> Process {
    let first = scratch.start("mixed.toml --starts 1000000 --workers 1 --out study");
    scratch.await_status("study", "starts_done", 1);
    scratch.await_status("study", "workers", 1);
    assert!(signal(first.id(), Signal::STOP));
    first
}

fn assert_stops_without_a_write(scratch: &Scratch, first: Process) {
    let files =
        || ["journal", "best.json", "report.html", "access.json"].map(|name| scratch.read(&format!("study/{name}")));
    let before = files();
    signal(first.id(), Signal::CONT);
    assert!(first.expect(74).contains(LOST));
    assert!(files() == before);
}

#[test]
fn after_a_stall_in_which_another_machine_took_over() {
    let scratch = Scratch::new();
    let first = stalled(&scratch);
    // So it looks from a second machine, where locks hold on one machine only.
    fs::remove_file(scratch.path("study/lock")).unwrap();
    let mut pulse = scratch.json("study/pulse.json");
    pulse["host"] = "elsewhere".into();
    scratch.write("study/pulse.json", &pulse.to_string());
    let starts = scratch.status("study")["starts_done"].as_u64().unwrap() + 3;
    scratch.run(&format!("mixed.toml --starts {starts} --workers 1 --out study"), 0);

    assert_stops_without_a_write(&scratch, first);
    assert_eq!(scratch.status("study")["starts_done"], starts);
}

#[test]
fn after_its_folder_was_used_for_another_study() {
    let scratch = Scratch::new();
    let first = stalled(&scratch);
    fs::remove_dir_all(scratch.path("study")).unwrap();
    scratch.run("row.toml --starts 1 --workers 1 --out study", 0);
    assert_stops_without_a_write(&scratch, first);
    scratch.run("check row.toml study/best.json", 0);
}

#[test]
fn after_the_folder_of_its_batch_was_moved_away() {
    let scratch = Scratch::new();
    let coordinator = scratch.start("row.toml mixed.toml --time 1h --workers 0 --out study");
    coordinator.await_output("waiting for workers");
    assert!(scratch.run("mixed.toml --out study/mixed", 2).contains("another coordinator"));
    assert_eq!(scratch.status("study/mixed")["state"], "queued");
    fs::rename(scratch.path("study"), scratch.path("moved")).unwrap();
    assert!(coordinator.expect(74).contains("was deleted, replaced or taken over"));
    assert!(!scratch.path("study").exists());
}
