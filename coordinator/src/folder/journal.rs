//! The journal: records appended to one file, and now and then folded into a snapshot.
//!
//! It asks of the file system only writes at the end of a file, `fsync` and `rename`, which NFS and Lustre do well.
//! Compaction moves the finished starts to an archive, writes the snapshot of the next generation, and then starts
//! that generation's journal. A crash between any two of these steps leaves a folder that reads the same.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use phipack_study::{Ledger, Record, Start};
use serde::{Deserialize, Serialize};

use super::atomic::{replace, sync_folder};
use super::line::{self, Header};

const JOURNAL: &str = "journal";
const SNAPSHOT: &str = "snapshot";
const ARCHIVE: &str = "starts";
/// The journal is compacted when it is this much longer than twice the snapshot or its longest record. That bounds
/// the time of a restart.
const SLACK_BYTES: u64 = 4 << 20;

#[derive(Default, Serialize, Deserialize)]
struct Snapshot {
    generation: u64,
    /// How much of the archive counts. Anything beyond is from a compaction that did not finish.
    archived_bytes: u64,
    ledger: Ledger,
}

/// The snapshot with the journal applied to it.
#[derive(Default)]
struct Replay {
    state: Snapshot,
    snapshot_bytes: u64,
    /// The length of the journal's sound part; 0 if it has to be started anew.
    journal_bytes: u64,
    longest_record: u64,
    /// The journal's lines that belong in the archive.
    starts: Vec<u8>,
}

pub struct Journal {
    folder: PathBuf,
    file: File,
    replay: Replay,
    unwritten: Vec<u8>,
}

impl Journal {
    pub fn create(folder: &Path) -> anyhow::Result<()> {
        replace(&folder.join(JOURNAL), &Header::line(0))
    }

    /// Drops a torn tail. Any other damage is an error, and nothing is written.
    pub fn open(folder: &Path) -> anyhow::Result<Self> {
        let mut replay = Replay::of(folder)?;
        let file = replay.resume(folder).with_context(|| format!("cannot write {}", folder.join(JOURNAL).display()))?;
        Ok(Self { folder: folder.to_owned(), file, replay, unwritten: Vec::new() })
    }

    /// As of the last record appended.
    pub fn ledger(&self) -> &Ledger {
        &self.replay.state.ledger
    }

    pub fn append(&mut self, record: &Record) {
        let start = self.unwritten.len();
        line::push(&mut self.unwritten, record);
        self.replay.apply(record, &self.unwritten[start..]);
    }

    /// Returns once everything appended is on the disk. After an error, the journal must be opened anew.
    pub fn sync(&mut self) -> anyhow::Result<()> {
        if !self.unwritten.is_empty() {
            let written = write_tail(&self.file, self.replay.journal_bytes, &self.unwritten);
            self.replay.journal_bytes = written.with_context(|| self.cannot_write(JOURNAL))?;
            self.unwritten.clear();
        }
        let needed = self.replay.snapshot_bytes.max(self.replay.longest_record);
        if self.replay.journal_bytes > SLACK_BYTES + 2 * needed { self.compact() } else { Ok(()) }
    }

    pub(super) fn compact(&mut self) -> anyhow::Result<()> {
        let archive = OpenOptions::new().write(true).create(true).truncate(false).open(self.folder.join(ARCHIVE));
        let archived =
            archive.and_then(|file| write_tail(&file, self.replay.state.archived_bytes, &self.replay.starts));
        self.replay.state.archived_bytes = archived.with_context(|| self.cannot_write(ARCHIVE))?;
        self.replay.starts.clear();
        self.replay.state.generation += 1;
        let snapshot = line::whole(&self.replay.state);
        replace(&self.folder.join(SNAPSHOT), &snapshot)?;
        sync_folder(&self.folder).with_context(|| self.cannot_write(SNAPSHOT))?;
        self.replay.snapshot_bytes = snapshot.len() as u64;
        self.replay.journal_bytes = 0;
        self.file = self.replay.resume(&self.folder).with_context(|| self.cannot_write(JOURNAL))?;
        Ok(())
    }

    fn cannot_write(&self, name: &str) -> String {
        format!("cannot write {}", self.folder.join(name).display())
    }
}

impl Replay {
    fn of(folder: &Path) -> anyhow::Result<Self> {
        let cannot_read = |name: &str| format!("cannot read {}", folder.join(name).display());
        // In this order, a compaction between the two reads only makes the snapshot newer than the journal.
        let journal = fs::read(folder.join(JOURNAL)).with_context(|| cannot_read(JOURNAL))?;
        let mut replay = Self::default();
        match fs::read(folder.join(SNAPSHOT)) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            bytes => {
                let bytes = bytes.with_context(|| cannot_read(SNAPSHOT))?;
                replay.state = line::read_whole(&bytes).with_context(|| cannot_read(SNAPSHOT))?;
                replay.snapshot_bytes = bytes.len() as u64;
            }
        }
        let archived = fs::metadata(folder.join(ARCHIVE)).map_or(0, |archive| archive.len());
        ensure!(archived >= replay.state.archived_bytes, "{}: it is damaged: its end is missing", cannot_read(ARCHIVE));
        replay.follow(&journal).with_context(|| cannot_read(JOURNAL))?;
        Ok(replay)
    }

    fn follow(&mut self, journal: &[u8]) -> anyhow::Result<()> {
        for (number, text) in line::split(journal).enumerate() {
            let read = match number {
                0 => Header::read(text).map(|header| header.generation),
                _ => line::read(text).map(|record| self.apply(&record, text)).map(|()| self.state.generation),
            };
            match read {
                Ok(generation) if generation < self.state.generation => break,
                Ok(generation) if generation > self.state.generation => bail!("the snapshot before it is missing"),
                Ok(_) => self.journal_bytes += text.len() as u64,
                Err(_) if line::is_torn(&journal[self.journal_bytes as usize..]) => break,
                Err(error) => return Err(error.context(format!("line {}", number + 1))),
            }
        }
        Ok(())
    }

    fn apply(&mut self, record: &Record, line: &[u8]) {
        self.state.ledger.apply(record);
        self.longest_record = self.longest_record.max(line.len() as u64);
        if matches!(record, Record::Done(_)) {
            self.starts.extend_from_slice(line);
        }
    }

    /// Opens the journal for writing after its sound part.
    fn resume(&mut self, folder: &Path) -> anyhow::Result<File> {
        if self.journal_bytes == 0 {
            let header = Header::line(self.state.generation);
            replace(&folder.join(JOURNAL), &header)?;
            sync_folder(folder)?;
            self.journal_bytes = header.len() as u64;
        }
        let file = OpenOptions::new().write(true).open(folder.join(JOURNAL))?;
        file.set_len(self.journal_bytes)?;
        Ok(file)
    }
}

/// Writes at a known offset, since `O_APPEND` is not safe on NFS. Gives the new length.
fn write_tail(file: &File, offset: u64, bytes: &[u8]) -> io::Result<u64> {
    file.write_all_at(bytes, offset)?;
    file.sync_data()?;
    Ok(offset + bytes.len() as u64)
}

pub fn replay(folder: &Path) -> anyhow::Result<Ledger> {
    Ok(Replay::of(folder)?.state.ledger)
}

pub fn has_records(folder: &Path) -> bool {
    let is_more_than_a_header = |bytes: Vec<u8>| bytes != Header::line(0);
    folder.join(SNAPSHOT).exists() || fs::read(folder.join(JOURNAL)).is_ok_and(is_more_than_a_header)
}

/// Visits every finished start, in the order in which they ended, without holding them all in memory.
pub fn each_start(folder: &Path, mut visit: impl FnMut(Start) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let replay = Replay::of(folder)?;
    let path = folder.join(ARCHIVE);
    let cannot_read = || format!("cannot read {}", path.display());
    let archive: Box<dyn Read> = match replay.state.archived_bytes {
        0 => Box::new(io::empty()),
        length => Box::new(File::open(&path).with_context(cannot_read)?.take(length)),
    };
    let mut lines = BufReader::new(archive.chain(&replay.starts[..]));
    let mut text = Vec::new();
    while lines.read_until(b'\n', &mut text).with_context(cannot_read)? > 0 {
        if let Record::Done(start) = line::read(&text).with_context(cannot_read)? {
            visit(start)?;
        }
        text.clear();
    }
    Ok(())
}
