//! Whatever is damaged, a salvaged folder opens, and the original is kept.

use std::fs;

use phipack_solver::Strategy;
use tempfile::TempDir;

use super::{extend, records, starts, written};
use crate::folder::{Contents, Damage, Identity, each_start, line, salvage};

/// Start 0 is in the archive and start 2 in the journal.
fn study() -> TempDir {
    let records = records();
    let first_done = records.iter().position(|record| matches!(record, phipack_study::Record::Done(_))).unwrap();
    let (folder, mut journal) = written(&records[..=first_done]);
    journal.compact().unwrap();
    extend(&mut journal, &records[first_done + 1..]);
    let problem =
        phipack_formats::read_problem(concat!(env!("CARGO_MANIFEST_DIR"), "/../../deploy/kubernetes/problem.toml"));
    Identity::new(problem.unwrap(), Default::default(), 7, Strategy::Search).write(folder.path()).unwrap();
    folder
}

#[test]
fn zeros_anywhere_or_a_missing_file_leave_every_start_done_or_open() {
    for name in ["journal", "snapshot", "starts"] {
        let length = fs::read(study().path().join(name)).unwrap().len();
        for from in (0..length - 100).step_by(37).map(Some).chain([None]) {
            let folder = study();
            let path = folder.path().join(name);
            let mut damaged = fs::read(&path).unwrap();
            match from {
                Some(from) => {
                    damaged[from..from + 60].fill(0);
                    fs::write(&path, &damaged).unwrap();
                }
                None => fs::remove_file(&path).unwrap(),
            }
            let error = each_start(folder.path(), |_| Ok(())).unwrap_err();
            assert!(error.is::<Damage>() && error.to_string().contains("coordinator salvage"), "{error}");

            let salvaged = salvage(folder.path()).unwrap().unwrap();
            assert_eq!(fs::read(salvaged.original.join(name)).ok(), from.map(|_| damaged));
            let ledger = Contents::read(folder.path()).unwrap().ledger;
            let kept = salvaged.kept.unwrap();
            assert_eq!(ledger.done + ledger.open.len() as u64, ledger.next_index, "{name} {from:?}");
            assert_eq!(starts(folder.path()).len() as u64 + kept.lost_rows, ledger.done, "{name} {from:?}");
            assert!(ledger.done >= if name == "journal" { 1 } else { 2 }, "{name} {from:?}");
            assert!(ledger.pool.is_empty() || ledger.best().is_some(), "{name} {from:?}");
            assert!(salvage(folder.path()).unwrap().is_none());
        }
    }
}

#[test]
fn the_record_of_a_later_release_is_not_salvaged_away() {
    let folder = study();
    let path = folder.path().join("journal");
    let mut journal = fs::read(&path).unwrap();
    journal[60] = 0;
    line::push(&mut journal, &serde_json::json!({ "invented_later": {} }));
    fs::write(&path, &journal).unwrap();
    assert!(format!("{:#}", salvage(folder.path()).err().unwrap()).contains("later release"));
    assert!(fs::read(&path).unwrap() == journal);
}
