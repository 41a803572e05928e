//! What a folder holds, whether its study is running, finished or was killed.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use phipack_study::Ledger;

use super::errors::Damage;
use super::identity::{self, Identity};
use super::replay::{has_records, replay};

pub const SUMMARY: &str = "summary.csv";
/// With a number, the folder in which a salvage keeps the files as they were.
pub(super) const ORIGINAL: &str = "damaged-";

pub struct Contents {
    pub identity: Identity,
    pub ledger: Ledger,
}

impl Contents {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let identity = read_identity(path)?.with_context(|| format!("{} holds no study", path.display()))?;
        Ok(Self { identity, ledger: replay(path)? })
    }
}

/// Whole or damaged.
pub fn holds_study(path: &Path) -> bool {
    Identity::exists(path) || has_records(path)
}

/// `None` if the folder holds no study.
pub fn read_identity(path: &Path) -> anyhow::Result<Option<Identity>> {
    let read = || {
        // In this order, a study that is being created is not taken for one that has lost a file.
        let was_begun = has_records(path);
        let identity = Identity::read(path)?;
        let missing = format!("{} holds a journal, but its file `{}` is missing", path.display(), identity::FILE);
        ensure!(identity.is_some() || !was_begun, Damage(missing));
        Ok(identity)
    };
    read().map_err(|error| Damage::advise(path, error))
}

/// The folders of a batch's studies, by name. There is at least one.
pub fn members(batch: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let entries = batch.read_dir().with_context(|| format!("cannot read the folder {}", batch.display()))?;
    let mut folders: Vec<_> = entries.flatten().map(|entry| entry.path()).filter(|path| holds_study(path)).collect();
    // What is left of a study whose problem was lost is no batch.
    folders.retain(|path| !path.file_name().is_some_and(is_original) || batch.join(SUMMARY).exists());
    ensure!(!folders.is_empty(), "{} holds no study", batch.display());
    folders.sort();
    Ok(folders)
}

fn is_original(name: &OsStr) -> bool {
    name.to_string_lossy().starts_with(ORIGINAL)
}
