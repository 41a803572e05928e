//! Reads the snapshot, the journal and the archive of finished starts.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::Path;

use anyhow::{Context, bail};
use phipack_study::{Ledger, Record, Start};
use serde::{Deserialize, Serialize};

use super::errors::Damage;
use super::line::{self, Header};

pub const JOURNAL: &str = "journal";
pub const SNAPSHOT: &str = "snapshot";
pub const ARCHIVE: &str = "starts";

#[derive(Default, Serialize, Deserialize)]
pub struct Snapshot {
    pub generation: u64,
    /// How much of the archive counts. Anything beyond is from a compaction that did not finish.
    pub archived_bytes: u64,
    pub ledger: Ledger,
}

/// The snapshot with the journal applied to it.
#[derive(Default)]
pub struct Replay {
    pub state: Snapshot,
    pub snapshot_bytes: u64,
    /// The length of the journal's sound part; 0 if it has to be started anew.
    pub journal_bytes: u64,
    pub longest_record: u64,
    /// The journal's lines that belong in the archive.
    pub starts: Vec<u8>,
}

impl Replay {
    /// With the journal's sound part.
    pub fn with_journal(folder: &Path) -> anyhow::Result<(Self, Vec<u8>)> {
        Self::read(folder).map_err(|error| Damage::advise(folder, error))
    }

    pub fn apply(&mut self, record: &Record, line: &[u8]) {
        self.state.ledger.apply(record);
        self.longest_record = self.longest_record.max(line.len() as u64);
        if matches!(record, Record::Done(_)) {
            self.starts.extend_from_slice(line);
        }
    }

    fn read(folder: &Path) -> anyhow::Result<(Self, Vec<u8>)> {
        // In this order, a compaction between the two reads only makes the snapshot newer than the journal.
        let journal = read_if_there(folder, JOURNAL)?.ok_or_else(|| Damage("it is missing".into()));
        let mut journal = journal.with_context(|| cannot_read(folder, JOURNAL))?;
        let mut replay = Self::default();
        if let Some(bytes) = read_if_there(folder, SNAPSHOT)? {
            replay.state = line::read_whole(&bytes).with_context(|| cannot_read(folder, SNAPSHOT))?;
            replay.snapshot_bytes = bytes.len() as u64;
        }
        if fs::metadata(folder.join(ARCHIVE)).map_or(0, |archive| archive.len()) < replay.state.archived_bytes {
            bail!(Damage(format!("{}: it is damaged: its end is missing", cannot_read(folder, ARCHIVE))));
        }
        replay.follow(&journal).with_context(|| cannot_read(folder, JOURNAL))?;
        journal.truncate(replay.journal_bytes as usize);
        Ok((replay, journal))
    }

    fn follow(&mut self, journal: &[u8]) -> anyhow::Result<()> {
        for (number, text) in line::split(journal).enumerate() {
            let read = match number {
                0 => Header::read(text).map(|header| header.generation),
                _ => line::read(text).map(|record| self.apply(&record, text)).map(|()| self.state.generation),
            };
            match read {
                Ok(generation) if generation < self.state.generation => break,
                Ok(generation) if generation > self.state.generation => {
                    bail!(Damage("the snapshot before it is missing".into()))
                }
                Ok(_) => self.journal_bytes += text.len() as u64,
                Err(_) if line::is_torn(&journal[self.journal_bytes as usize..]) => break,
                Err(error) => return Err(error.context(format!("line {}", number + 1))),
            }
        }
        Ok(())
    }
}

pub fn read_if_there(folder: &Path, name: &str) -> anyhow::Result<Option<Vec<u8>>> {
    match fs::read(folder.join(name)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        bytes => bytes.map(Some).with_context(|| cannot_read(folder, name)),
    }
}

pub fn replay(folder: &Path) -> anyhow::Result<Ledger> {
    Ok(Replay::with_journal(folder)?.0.state.ledger)
}

pub fn has_records(folder: &Path) -> bool {
    let is_more_than_a_header = |bytes: Vec<u8>| bytes != Header::line(0);
    folder.join(SNAPSHOT).is_file() || fs::read(folder.join(JOURNAL)).is_ok_and(is_more_than_a_header)
}

/// Visits every finished start, in the order in which they ended, without holding them all in memory.
pub fn each_start(folder: &Path, mut visit: impl FnMut(Start) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let (replay, _) = Replay::with_journal(folder)?;
    let cannot_read = || cannot_read(folder, ARCHIVE);
    let archive: Box<dyn Read> = match replay.state.archived_bytes {
        0 => Box::new(io::empty()),
        length => Box::new(File::open(folder.join(ARCHIVE)).with_context(cannot_read)?.take(length)),
    };
    let mut lines = BufReader::new(archive.chain(&replay.starts[..]));
    let mut text = Vec::new();
    while lines.read_until(b'\n', &mut text).with_context(cannot_read)? > 0 {
        let record = line::read(&text).with_context(cannot_read).map_err(|error| Damage::advise(folder, error))?;
        if let Record::Done(start) = record {
            visit(start)?;
        }
        text.clear();
    }
    Ok(())
}

fn cannot_read(folder: &Path, name: &str) -> String {
    format!("cannot read {}", folder.join(name).display())
}
