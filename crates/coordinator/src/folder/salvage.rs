//! Makes a damaged folder sound again, from every line whose checksum holds.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::Context;
use phipack_study::{Ledger, Losses, Record, Salvage, Settings};

use super::atomic::{replace, sync_folder};
use super::contents::{ORIGINAL, read_identity};
use super::errors::{CannotSave, Damage};
use super::fence::Fence;
use super::identity::{self, Identity};
use super::line::{self, Header};
use super::lock::Lock;
use super::replay::{ARCHIVE, JOURNAL, SNAPSHOT, Snapshot, each_start, read_if_there};

const STORED: [&str; 4] = [JOURNAL, SNAPSHOT, ARCHIVE, identity::FILE];

pub struct Salvaged {
    /// The folder that holds the files as they were.
    pub original: PathBuf,
    /// `None` if the problem itself is lost, and with it all but the result files.
    pub kept: Option<Kept>,
}

pub struct Kept {
    pub ledger: Ledger,
    pub losses: Losses,
    pub is_snapshot_lost: bool,
    pub is_journal_lost: bool,
    /// Of the journal. Each may have been any number of records.
    pub damaged_lines: usize,
    /// The starts that count as done, but whose details are gone.
    pub lost_rows: u64,
}

/// `None` if the folder is sound.
pub fn salvage(folder: &Path) -> anyhow::Result<Option<Salvaged>> {
    let lock = Lock::take(folder)?;
    let Some(identity) = sound(read_identity(folder))?.flatten() else {
        let original = keep_original(folder).context(CannotSave)?;
        STORED.iter().for_each(|name| drop(fs::remove_file(folder.join(name))));
        return Ok(Some(Salvaged { original, kept: None }));
    };
    if sound(each_start(folder, |_| Ok(())))?.is_some() {
        return Ok(None);
    }
    let (kept, archive, generation) = gather(folder, &identity)?;
    let original = keep_original(folder).context(CannotSave)?;
    let snapshot = Snapshot { generation, archived_bytes: archive.len() as u64, ledger: kept.ledger.clone() };
    store(&lock.fence, &archive, &snapshot).context(CannotSave)?;
    Ok(Some(Salvaged { original, kept: Some(kept) }))
}

/// With the new archive, and a generation that is beyond the old files'.
fn gather(folder: &Path, identity: &Identity) -> anyhow::Result<(Kept, Vec<u8>, u64)> {
    let journal = read_if_there(folder, JOURNAL)?;
    let is_journal_lost = journal.is_none();
    let journal = journal.unwrap_or_default();
    let mut lines = line::split(&journal);
    let generation = sound(Header::read(lines.next().unwrap_or_default()))?.map(|header| header.generation);
    let mut records = read_lines(lines)?;
    let mut archived = read_lines(line::split(&read_if_there(folder, ARCHIVE)?.unwrap_or_default()))?;
    let snapshot = match read_if_there(folder, SNAPSHOT)? {
        Some(bytes) => sound(line::read_whole::<Snapshot>(&bytes))?,
        None => (generation.is_some() || archived.is_empty()).then(Snapshot::default),
    };
    let last_generation = generation.max(snapshot.as_ref().map(|snapshot| snapshot.generation));
    let snapshot = snapshot.filter(|snapshot| Some(snapshot.generation) >= generation);
    if generation.is_some() && generation < last_generation {
        // The snapshot has them already.
        records.clear();
    } else if generation.is_none() && !is_journal_lost {
        records.insert(0, None);
    }

    let is_snapshot_lost = snapshot.is_none();
    let mut salvage = Salvage::new(snapshot.unwrap_or_default().ledger);
    if is_snapshot_lost {
        salvage.note_gap();
        archived.iter().flatten().for_each(|record| salvage.take(record));
    }
    for record in &records {
        match record {
            Some(record) => salvage.take(record),
            None => salvage.note_gap(),
        }
    }
    let (ledger, losses) = salvage.finish(Settings::new(&identity.problem, identity.seed));

    let damaged_lines = records.iter().filter(|record| record.is_none()).count();
    archived.append(&mut records);
    let mut archive = Vec::new();
    let mut listed = BTreeSet::new();
    for record in archived.iter().flatten() {
        if matches!(record, Record::Done(start) if !ledger.open.contains_key(&start.index) && listed.insert(start.index))
        {
            line::push(&mut archive, record);
        }
    }
    let lost_rows = ledger.done.saturating_sub(listed.len() as u64);
    let kept = Kept { ledger, losses, is_snapshot_lost, is_journal_lost, damaged_lines, lost_rows };
    Ok((kept, archive, last_generation.unwrap_or_default() + 1))
}

/// In the order of a compaction, so that a salvage that is cut short can be run again.
fn store(fence: &Fence, archive: &[u8], snapshot: &Snapshot) -> anyhow::Result<()> {
    fence.replace(ARCHIVE, archive)?;
    fence.replace(SNAPSHOT, &line::whole(snapshot))?;
    sync_folder(fence.folder())?;
    fence.replace(JOURNAL, &Header::line(snapshot.generation))?;
    Ok(sync_folder(fence.folder())?)
}

fn keep_original(folder: &Path) -> anyhow::Result<PathBuf> {
    let mut number = 1;
    let original = loop {
        let path = folder.join(format!("{ORIGINAL}{number}"));
        match fs::create_dir(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            made => break made.map(|()| path).with_context(|| format!("cannot write in {}", folder.display()))?,
        }
    };
    for name in STORED {
        if let Some(bytes) = read_if_there(folder, name)? {
            replace(&original.join(name), &bytes)?;
        }
    }
    sync_folder(&original)?;
    Ok(original)
}

fn read_lines<'a>(lines: impl Iterator<Item = &'a [u8]>) -> anyhow::Result<Vec<Option<Record>>> {
    lines.map(|text| sound(line::read(text))).collect()
}

/// `None` for damage. Any other error, such as that of a later release's format, must stop the salvage.
fn sound<T>(read: anyhow::Result<T>) -> anyhow::Result<Option<T>> {
    match read {
        Err(error) if error.is::<Damage>() => Ok(None),
        other => other.map(Some),
    }
}
