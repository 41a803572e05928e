//! A coordinator that has lost its folder changes nothing in it.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use super::{extend, ledger_after, open, records, written};
use crate::folder::fence::Fence;
use crate::folder::replay::replay;
use crate::folder::{Lock, Lost, Presence, presence};

fn files(folder: &Path) -> BTreeMap<OsString, Vec<u8>> {
    folder.read_dir().unwrap().flatten().map(|entry| (entry.file_name(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn after_a_takeover_no_kind_of_write_gets_through() {
    let records = records();
    let (folder, mut first) = written(&records[..3]);
    let mut second = open(folder.path()).unwrap();
    let before = files(folder.path());
    first.append(&records[5]);
    assert!(first.sync().unwrap_err().is::<Lost>());
    assert!(first.compact().unwrap_err().is::<Lost>());
    assert!(files(folder.path()) == before);
    extend(&mut second, &records[3..]);
    assert_eq!(replay(folder.path()).unwrap(), ledger_after(&records));
}

#[test]
fn a_write_that_stalled_after_the_look_at_the_token_goes_nowhere() {
    let records = records();
    let (folder, _first) = written(&records);
    let mut journal = File::options().write(true).open(folder.path().join("journal")).unwrap();
    let token = fs::read_to_string(folder.path().join("lock.token")).unwrap();
    let draft = folder.path().join(format!("snapshot.{token}.draft"));
    fs::write(&draft, "late").unwrap();

    open(folder.path()).unwrap();
    journal.write_all(b"late").unwrap();
    assert!(fs::rename(draft, folder.path().join("snapshot")).is_err());
    assert_eq!(replay(folder.path()).unwrap(), ledger_after(&records));
}

#[test]
fn an_older_copy_of_the_same_folder_is_not_written_to() {
    let records = records();
    let (folder, mut journal) = written(&records[..3]);
    let copy = files(folder.path());
    extend(&mut journal, &records[3..5]);
    copy.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    journal.append(&records[5]);
    assert!(journal.sync().unwrap_err().is::<Lost>());
    assert!(files(folder.path()) == copy);
}

#[test]
fn the_lock_of_a_batch_stands_for_its_members_and_leaves_a_successor_alone() {
    let batch = tempfile::tempdir().unwrap();
    let [kept, lost] = ["kept", "lost"].map(|name| batch.path().join(name));
    let mut lock = Lock::take(batch.path()).unwrap();
    lock.take_member(&kept).unwrap();
    lock.take_member(&lost).unwrap();
    assert!(matches!(presence(&kept), Presence::Waiting));
    assert!(Lock::take(&kept).err().unwrap().to_string().contains("another coordinator"));

    let successor = Fence::raise(&lost).unwrap();
    drop(lock);
    successor.ensure_held().unwrap();
    assert!(matches!(presence(&kept), Presence::Absent));
}
