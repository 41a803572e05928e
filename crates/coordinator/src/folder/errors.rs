//! The errors about a folder that are told apart from bad input.

use std::path::{Path, PathBuf};

/// Marks an error in writing a study's folder, which has an exit code of its own.
#[derive(Debug, thiserror::Error)]
#[error("the study cannot be saved; what was saved before is intact, and the same command resumes from there")]
pub struct CannotSave;

/// The folder is no longer this coordinator's to write in.
#[derive(Debug, thiserror::Error)]
#[error("{0} was deleted, replaced or taken over by another coordinator, so this one stops without writing to it")]
pub struct Lost(pub PathBuf);

/// Another coordinator has the folder.
#[derive(Debug, thiserror::Error)]
#[error("another coordinator{who} is running in {folder}; stop it, or choose another --out")]
pub struct Taken {
    pub who: String,
    pub folder: PathBuf,
}

/// Stored bytes are wrong or missing, as opposed to unreadable for now or of a later release.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Damage(pub String);

impl Damage {
    /// Adds the way on to an error that is damage.
    pub(super) fn advise(folder: &Path, error: anyhow::Error) -> anyhow::Error {
        if !error.is::<Self>() {
            return error;
        }
        Self(format!("{error:#}; `coordinator salvage {}` keeps all that is sound", folder.display())).into()
    }
}
