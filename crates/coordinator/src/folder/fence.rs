//! Keeps a coordinator from writing in a folder that it has lost, by a fencing token.
//!
//! Whoever takes a folder writes a new token into it. A write is first prepared, as a draft or an open file, then the
//! token is compared, and only then the write is done. A coordinator can still stall just before that last step, so its
//! successor removes its drafts and moves the journal to a new file: the late write then goes nowhere.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

use super::atomic::{Care, Draft, replace_with};
use super::errors::Lost;

pub(super) const TOKEN: &str = "lock.token";

/// The right to write in one folder.
#[derive(Clone)]
pub struct Fence {
    folder: PathBuf,
    token: String,
}

impl Fence {
    /// Shuts out whoever wrote in the folder before.
    pub(super) fn raise(folder: &Path) -> anyhow::Result<Self> {
        Self { folder: folder.to_owned(), token: format!("{:016x}", rand::random::<u64>()) }.claim()
    }

    /// The same for a member of a batch, which has the token of the batch.
    pub(super) fn extend_to(&self, member: &Path) -> anyhow::Result<Self> {
        Self { folder: member.to_owned(), token: self.token.clone() }.claim()
    }

    pub(super) fn lower(&self) {
        let _ = fs::remove_file(self.folder.join(TOKEN));
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn ensure_held(&self) -> anyhow::Result<()> {
        let token = token_of(&self.folder).with_context(|| self.cannot_write(TOKEN))?;
        ensure!(token.as_ref() == Some(&self.token), Lost(self.folder.clone()));
        Ok(())
    }

    pub fn replace(&self, name: &str, content: &[u8]) -> anyhow::Result<()> {
        self.replace_with(name, content, Care::Durable)
    }

    pub fn replace_with(&self, name: &str, content: &[u8], care: Care) -> anyhow::Result<()> {
        self.ensure_held()?;
        let draft = Draft::write(self.folder.join(name.to_owned() + &draft_suffix(&self.token)), content, care);
        self.ensure_held()?;
        let replaced = draft.and_then(|draft| draft.replace(&self.folder.join(name)));
        self.ensure_held()?;
        replaced.with_context(|| self.cannot_write(name))
    }

    /// Writes at a known offset, since `O_APPEND` is not safe on NFS. On success, any successor will read these bytes.
    pub(super) fn write_at(&self, name: &str, offset: u64, bytes: &[u8]) -> anyhow::Result<()> {
        let file = OpenOptions::new().write(true).open(self.folder.join(name));
        self.ensure_held()?;
        let written = file.and_then(|file| file.write_all_at(bytes, offset).and_then(|()| file.sync_data()));
        self.ensure_held()?;
        written.with_context(|| self.cannot_write(name))
    }

    pub(super) fn cannot_write(&self, name: &str) -> String {
        format!("cannot write {}", self.folder.join(name).display())
    }

    fn claim(self) -> anyhow::Result<Self> {
        let former = token_of(&self.folder).ok().flatten().map(|token| draft_suffix(&token));
        replace_with(&self.folder.join(TOKEN), self.token.as_bytes(), Care::Fleeting)?;
        let Some(former) = former else { return Ok(self) };
        let entries = self.folder.read_dir().into_iter().flatten().flatten();
        for draft in entries.filter(|entry| entry.file_name().to_string_lossy().ends_with(&former)) {
            let _ = fs::remove_file(draft.path());
        }
        Ok(self)
    }
}

/// The batch whose coordinator took this folder last, if one did.
pub(super) fn batch_of(folder: &Path) -> Option<PathBuf> {
    let token = token_of(folder).ok()??;
    let batch = folder.canonicalize().ok()?.parent()?.to_owned();
    (token_of(&batch).ok()?? == token).then_some(batch)
}

fn token_of(folder: &Path) -> io::Result<Option<String>> {
    match fs::read(folder.join(TOKEN)) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::StaleNetworkFileHandle) => Ok(None),
        bytes => Ok(Some(String::from_utf8_lossy(&bytes?).into_owned())),
    }
}

fn draft_suffix(token: &str) -> String {
    format!(".{token}.draft")
}
