//! What makes a batch's folder a table: one file, and a study in a folder for each count.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Context;
use serde::{Deserialize, Serialize};

use super::contents::members;
use super::fence::Fence;

pub const TABLE: &str = "table.json";
/// The same for any range, so that folders keep their names and their order when a table is widened.
const DIGITS: usize = 4;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Table {
    /// The problem's.
    pub name: String,
    /// The best known values, by the number of copies.
    #[serde(default)]
    pub known: BTreeMap<usize, f64>,
}

impl Table {
    pub fn exists(root: &Path) -> bool {
        root.join(TABLE).is_file()
    }

    /// `None` if the folder holds no table.
    pub fn read(root: &Path) -> anyhow::Result<Option<Self>> {
        let path = root.join(TABLE);
        let read = || anyhow::Ok(serde_json::from_slice(&std::fs::read(&path)?)?);
        let advice = || format!("cannot read {}; delete it, and give the problem with its --count", path.display());
        Self::exists(root).then(read).transpose().with_context(advice)
    }

    pub fn write(&self, fence: &Fence) -> anyhow::Result<()> {
        fence.replace(TABLE, &serde_json::to_vec_pretty(self)?)
    }
}

pub fn entry_folder(root: &Path, count: usize) -> PathBuf {
    root.join(format!("n{count:0DIGITS$}"))
}

/// `None` for a folder that is not named as an entry.
pub fn count_of(folder: &Path) -> Option<usize> {
    let count = folder.file_name()?.to_str()?.strip_prefix('n')?.parse().ok()?;
    (count > 0 && entry_folder(folder.parent()?, count) == folder).then_some(count)
}

/// Those that have a study in this folder, rising.
pub fn entry_counts(root: &Path) -> Vec<usize> {
    let mut counts: Vec<usize> = members(root).unwrap_or_default().iter().filter_map(|path| count_of(path)).collect();
    counts.sort_unstable();
    counts
}
