//! Replacing a file so that a reader, or a crash, sees the old content or the new and nothing between.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use anyhow::Context;

/// Before the umask.
const FOR_ALL: u32 = 0o666;
const FOR_OWNER: u32 = 0o600;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Care {
    Durable,
    /// Also, only the owner can read the file, from its first byte on.
    Secret,
    /// The file is worthless after a crash, and so need not wait for the disk.
    Fleeting,
}

/// The new content of a file, under another name. It is removed unless it takes the file's place.
pub struct Draft(PathBuf);

impl Draft {
    pub fn write(path: PathBuf, content: &[u8], care: Care) -> io::Result<Self> {
        let _ = fs::remove_file(&path);
        let mode = if care == Care::Secret { FOR_OWNER } else { FOR_ALL };
        let mut file = OpenOptions::new().write(true).create_new(true).mode(mode).open(&path)?;
        let draft = Self(path);
        file.write_all(content)?;
        if care != Care::Fleeting {
            file.sync_data()?;
        }
        Ok(draft)
    }

    pub fn replace(self, path: &Path) -> io::Result<()> {
        fs::rename(&self.0, path)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

pub fn replace(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    replace_with(path, content, Care::Durable)
}

pub fn replace_with(path: &Path, content: &[u8], care: Care) -> anyhow::Result<()> {
    // The name is fixed, so drafts that crashes leave behind cannot pile up.
    let draft = Draft::write(path.with_added_extension("draft"), content, care);
    draft.and_then(|draft| draft.replace(path)).with_context(|| format!("cannot write {}", path.display()))
}

/// Makes the names in a folder durable. Some file systems do not offer this, and do not need it.
pub fn sync_folder(path: &Path) -> io::Result<()> {
    match File::open(path)?.sync_all() {
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        other => other,
    }
}
