//! The journal: records appended to one file, and now and then folded into a snapshot.
//!
//! It asks of the file system only writes at the end of a file, `fsync` and `rename`, which NFS and Lustre do well.
//! Compaction moves the finished starts to an archive, writes the snapshot of the next generation, and then starts
//! that generation's journal. A crash between any two of these steps leaves a folder that reads the same.

use std::fs;

use anyhow::{Context, ensure};
use phipack_study::{Ledger, Record};

use super::atomic::sync_folder;
use super::errors::{CannotSave, Lost};
use super::fence::Fence;
use super::line::{self, Header};
use super::replay::{ARCHIVE, JOURNAL, Replay, SNAPSHOT};

/// The journal is compacted when it is this much longer than twice the snapshot or its longest record. That bounds
/// the time of a restart.
const SLACK_BYTES: u64 = 4 << 20;

/// It keeps no file open, so a batch may have any number of them.
pub struct Journal {
    fence: Fence,
    replay: Replay,
    unwritten: Vec<u8>,
}

impl Journal {
    pub fn create(fence: &Fence) -> anyhow::Result<()> {
        fence.replace(JOURNAL, &Header::line(0))
    }

    /// Drops a torn tail. Any other damage is an error, and nothing is written.
    pub fn open(fence: Fence) -> anyhow::Result<Self> {
        let (replay, sound) = Replay::with_journal(fence.folder())?;
        let mut journal = Self { fence, replay, unwritten: Vec::new() };
        journal.start_file(sound).context(CannotSave)?;
        Ok(journal)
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
            self.ensure_untouched()?;
            self.fence.write_at(JOURNAL, self.replay.journal_bytes, &self.unwritten)?;
            self.replay.journal_bytes += self.unwritten.len() as u64;
            self.unwritten.clear();
        }
        let needed = self.replay.snapshot_bytes.max(self.replay.longest_record);
        if self.replay.journal_bytes > SLACK_BYTES + 2 * needed { self.compact() } else { Ok(()) }
    }

    pub(super) fn compact(&mut self) -> anyhow::Result<()> {
        let Self { fence, replay, .. } = self;
        // A late write to the archive does no harm: a successor puts the same lines of the journal in the same place.
        match replay.state.archived_bytes {
            0 => fence.replace(ARCHIVE, &replay.starts)?,
            end => fence.write_at(ARCHIVE, end, &replay.starts)?,
        }
        replay.state.archived_bytes += replay.starts.len() as u64;
        replay.starts.clear();
        replay.state.generation += 1;
        let snapshot = line::whole(&replay.state);
        fence.replace(SNAPSHOT, &snapshot)?;
        sync_folder(fence.folder()).with_context(|| fence.cannot_write(SNAPSHOT))?;
        replay.snapshot_bytes = snapshot.len() as u64;
        self.start_file(Vec::new())
    }

    /// Goes on in a new file, which no earlier coordinator can have open.
    fn start_file(&mut self, sound: Vec<u8>) -> anyhow::Result<()> {
        let content = if sound.is_empty() { Header::line(self.replay.state.generation) } else { sound };
        self.fence.replace(JOURNAL, &content)?;
        self.replay.journal_bytes = content.len() as u64;
        sync_folder(self.fence.folder()).with_context(|| self.fence.cannot_write(JOURNAL))
    }

    /// Notices what the token cannot: that an older copy of this very folder was put in its place.
    fn ensure_untouched(&self) -> anyhow::Result<()> {
        let folder = self.fence.folder();
        let length = fs::metadata(folder.join(JOURNAL)).map(|file| file.len());
        ensure!(!length.is_ok_and(|length| length != self.replay.journal_bytes), Lost(folder.to_owned()));
        Ok(())
    }
}
