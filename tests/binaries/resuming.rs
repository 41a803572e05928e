//! A study or a batch is taken up by its folder, or in part.

use std::fs;

use crate::harness::{Scratch, until};

#[test]
fn a_folder_alone_resumes_its_study() {
    let scratch = Scratch::new();
    scratch.run("mixed.toml --starts 1 --seed 4 --workers 1 --out study", 0);
    scratch.run("mixed.toml --starts 3 --seed 4 --workers 1 --out calm", 0);
    fs::remove_file(scratch.path("mixed.toml")).unwrap();
    assert!(scratch.run("study", 0).contains("Already finished"));
    scratch.run("study --starts 3 --workers 1", 0);
    assert_eq!(scratch.read("study/best.json"), scratch.read("calm/best.json"));

    fs::create_dir(scratch.path("empty")).unwrap();
    for (command, cause) in [
        ("study row.toml", "no other problem"),
        ("study --out other", "no --out"),
        ("study --clearance 1", "with the problem that it has"),
        ("study --seed 5", "--seed 4"),
        ("empty", "and no study"),
        (".", "no study or batch"),
    ] {
        assert!(scratch.run(command, 2).contains(cause), "{command}");
    }
}

#[test]
fn the_summary_keeps_every_member_in_its_row() {
    let scratch = Scratch::new();
    scratch.write("again.toml", &scratch.read("row.toml"));
    let starts_by_folder = || {
        let rows = csv::Reader::from_path(scratch.path("batch/summary.csv")).unwrap().into_records();
        rows.map(Result::unwrap).map(|row| format!("{} {}", &row[1], &row[6])).collect::<Vec<_>>()
    };
    scratch.run("row.toml mixed.toml again.toml --starts 1 --workers 1 --out batch", 0);
    scratch.run("again.toml row.toml --starts 2 --workers 1 --out batch", 0);
    assert_eq!(starts_by_folder(), ["row 2", "mixed 1", "again 2"]);
    scratch.run("batch --starts 3 --workers 1", 0);
    assert_eq!(starts_by_folder(), ["row 3", "mixed 3", "again 3"]);
}

#[test]
fn the_word_after_dashboard_is_a_port_if_it_is_a_number() {
    let scratch = Scratch::new();
    // Another test may take the port in between.
    until(|| {
        let port = std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let mut coordinator = scratch.start(&format!("row.toml --dashboard {port} --workers 0 --time 10ms"));
        until(|| (!coordinator.is_running()).then_some(()));
        assert!(!coordinator.output().contains("cannot read"), "{}", coordinator.output());
        coordinator.output().contains(&format!("the dashboard is at http://127.0.0.1:{port}")).then_some(())
    });
    assert!(scratch.run("--dashboard row.toml --workers 0", 1).contains("the dashboard is at"));
}
