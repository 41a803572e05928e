//! Replacing a file so that a reader, or a crash, sees the old content or the new and nothing between.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use anyhow::Context;

/// Before the umask.
const FOR_ALL: u32 = 0o666;
const FOR_OWNER: u32 = 0o600;

pub fn replace(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    write(path, content, FOR_ALL, true)
}

/// Only the owner can read the file, from its first byte on.
pub fn replace_secret(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    write(path, content, FOR_OWNER, true)
}

/// For a file that is worthless after a crash, and so need not wait for the disk.
pub fn replace_fleeting(path: &Path, content: &[u8]) -> anyhow::Result<()> {
    write(path, content, FOR_ALL, false)
}

/// Makes the names in a folder durable. Some file systems do not offer this, and do not need it.
pub fn sync_folder(path: &Path) -> io::Result<()> {
    match File::open(path)?.sync_all() {
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        other => other,
    }
}

fn write(path: &Path, content: &[u8], mode: u32, durable: bool) -> anyhow::Result<()> {
    // The name is fixed, so drafts that crashes leave behind cannot pile up.
    let draft = path.with_added_extension("draft");
    let _ = fs::remove_file(&draft);
    let written = OpenOptions::new().write(true).create_new(true).mode(mode).open(&draft).and_then(|mut file| {
        file.write_all(content)?;
        if durable {
            file.sync_data()?;
        }
        fs::rename(&draft, path)
    });
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written.with_context(|| format!("cannot write {}", path.display()))
}
