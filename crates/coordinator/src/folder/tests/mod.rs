mod losing;
mod salvaging;

use std::fs;
use std::path::Path;

use phipack_study::samples::{done, settings};
use phipack_study::{Dispatcher, Effect, Event, Ledger, Limits, Record, Study, Ticket, WorkerId};
use tempfile::{TempDir, tempdir};

use super::fence::Fence;
use super::journal::Journal;
use super::line;
use super::replay::{each_start, replay};

/// The records of a short study, with one of every kind.
fn records() -> Vec<Record> {
    let limits = Limits { starts: Some(3), ..Limits::default() };
    let mut core = Dispatcher::new(vec![Study::open(settings(true, 1), Ledger::default(), limits, "1")]);
    let worker = WorkerId(0);
    let ticket = |index| Ticket { study: 0, index, stamp: 1 };
    let failed = Event::Failed { worker, ticket: ticket(1), cause: "a \"cause\"\non two lines".into() };
    let events = [
        Event::Joined { worker, name: "host:1".into(), node: "host".into() },
        Event::Ready { worker, holding: None },
        Event::Checkpoint { ticket: ticket(0), state: vec![0, 10, 255] },
        done(worker, ticket(0), 5.0, 0),
        failed.clone(),
        failed,
        done(worker, ticket(2), 0.1 + 0.2, 2),
    ];
    let effects = events.into_iter().flat_map(|event| core.handle(event, 0.25));
    effects.filter_map(|effect| if let Effect::Record(_, record) = effect { Some(record) } else { None }).collect()
}

fn ledger_after(records: &[Record]) -> Ledger {
    let mut ledger = Ledger::default();
    records.iter().for_each(|record| ledger.apply(record));
    ledger
}

fn written(records: &[Record]) -> (TempDir, Journal) {
    // In memory where that is offered, since the tests sync thousands of times.
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempdir()).unwrap();
    Journal::create(&Fence::raise(folder.path()).unwrap()).unwrap();
    let mut journal = open(folder.path()).unwrap();
    extend(&mut journal, records);
    (folder, journal)
}

fn open(folder: &Path) -> anyhow::Result<Journal> {
    Journal::open(Fence::raise(folder)?)
}

fn extend(journal: &mut Journal, records: &[Record]) {
    records.iter().for_each(|record| journal.append(record));
    journal.sync().unwrap();
}

fn starts(folder: &Path) -> Vec<u64> {
    let mut indices = Vec::new();
    each_start(folder, |start| {
        indices.push(start.index);
        Ok(())
    })
    .unwrap();
    indices
}

#[test]
fn the_journal_opens_when_cut_at_every_byte() {
    let records = records();
    for in_snapshot in [0, 5] {
        let (folder, mut journal) = written(&records[..in_snapshot]);
        if in_snapshot > 0 {
            journal.compact().unwrap();
        }
        extend(&mut journal, &records[in_snapshot..]);
        let path = folder.path().join("journal");
        let whole = fs::read(&path).unwrap();
        for cut in 0..=whole.len() {
            // A power cut may also leave zeros where the rest should be.
            fs::write(&path, [&whole[..cut], &vec![0; cut % 3 * 20]].concat()).unwrap();
            let kept = in_snapshot + whole[..cut].iter().filter(|&&byte| byte == b'\n').count().saturating_sub(1);
            let mut journal = open(folder.path()).unwrap();
            assert_eq!(*journal.ledger(), ledger_after(&records[..kept]), "cut at {cut}");
            extend(&mut journal, &records[kept..]);
            assert!(fs::read(&path).unwrap() == whole, "cut at {cut}, it does not go on to the same journal");
        }
    }
}

#[test]
fn a_changed_byte_anywhere_is_reported_and_nothing_is_overwritten() {
    let (folder, mut journal) = written(&records()[..5]);
    journal.compact().unwrap();
    extend(&mut journal, &records()[5..]);
    for name in ["journal", "snapshot"] {
        let path = folder.path().join(name);
        let whole = fs::read(&path).unwrap();
        for position in 0..whole.len() {
            let mut damaged = whole.clone();
            damaged[position] ^= 1 << (position % 8);
            fs::write(&path, &damaged).unwrap();
            let error = format!("{:#}", open(folder.path()).err().expect("damage went unnoticed"));
            assert!(error.contains(name) && error.contains("damaged"), "byte {position}: {error}");
            assert!(fs::read(&path).unwrap() == damaged);
        }
        fs::write(&path, whole).unwrap();
    }
}

#[test]
fn a_crash_between_the_steps_of_a_compaction_changes_nothing() {
    let records = records();
    for snapshot_was_written in [false, true] {
        let (folder, mut journal) = written(&records);
        let path = folder.path();
        let before = fs::read(folder.path().join("journal")).unwrap();
        journal.compact().unwrap();
        fs::write(path.join("journal"), before).unwrap();
        if !snapshot_was_written {
            fs::remove_file(path.join("snapshot")).unwrap();
        }
        assert_eq!((replay(path).unwrap(), starts(path)), (ledger_after(&records), vec![0, 2]));
        open(path).unwrap().compact().unwrap();
        assert_eq!((replay(path).unwrap(), starts(path)), (ledger_after(&records), vec![0, 2]));
    }
}

#[test]
fn a_missing_file_or_a_later_format_is_refused() {
    for name in ["journal", "snapshot", "starts"] {
        let (folder, mut journal) = written(&records());
        journal.compact().unwrap();
        fs::remove_file(folder.path().join(name)).unwrap();
        assert!(format!("{:#}", replay(folder.path()).unwrap_err()).contains(name));
    }
    let (folder, _) = written(&[]);
    let mut header = Vec::new();
    line::push(&mut header, &serde_json::json!({ "format": 2, "generation": 0 }));
    fs::write(folder.path().join("journal"), header).unwrap();
    assert!(format!("{:#}", replay(folder.path()).unwrap_err()).contains("later release"));
}

#[test]
fn the_journal_compacts_itself() {
    let (folder, mut journal) = written(&records());
    let filler = Record::SetAside { index: 1, cause: "x".repeat(1 << 16) };
    extend(&mut journal, &vec![filler; 70]);
    assert!(fs::metadata(folder.path().join("journal")).unwrap().len() < 100);
    assert_eq!((&replay(folder.path()).unwrap(), starts(folder.path())), (journal.ledger(), vec![0, 2]));
}

/// The folders in `format-1` hold every kind of record and shape, and must never be edited. If this fails, a stored
/// type has changed: give the new field a default, or keep reading the old form.
#[test]
fn folders_of_the_first_format_still_open() {
    for (name, done, best) in [("planar", 2, 6.861997685), ("solid", 0, 3.0), ("proof", 0, 3.931851653)] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/folder/format-1").join(name);
        let super::Contents { identity, ledger } = super::Contents::read(&folder).unwrap();
        let value =
            phipack_model::check(&identity.problem, &ledger.best().unwrap().packing.solution(&identity.problem))
                .unwrap();
        assert!((value - best).abs() < 1e-9, "{name}: {value}");
        assert_eq!((ledger.done, starts(&folder).len() as u64), (done, done), "{name}");
    }
}

#[test]
fn a_problem_is_stored_as_the_first_format_has_it() {
    for name in ["planar", "solid", "proof"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/folder/format-1").join(name);
        let copy = tempdir().unwrap();
        super::Identity::read(&folder).unwrap().unwrap().write(copy.path()).unwrap();
        let problem_in = |folder: &Path| {
            line::read_whole::<serde_json::Value>(&fs::read(folder.join("study")).unwrap()).unwrap()["problem"].take()
        };
        assert_eq!(problem_in(copy.path()), problem_in(&folder), "{name}");
    }
}
