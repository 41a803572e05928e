//! The members of a batch, of which some may be damaged.

use std::path::PathBuf;

use anyhow::ensure;
use serde::Serialize;

use super::{View, lossy};

/// A member that is left out, so that the others can go on.
#[derive(Clone, Serialize)]
pub struct Unreadable {
    #[serde(serialize_with = "lossy")]
    pub folder: PathBuf,
    pub error: String,
}

impl Unreadable {
    pub fn new(folder: PathBuf, error: &anyhow::Error) -> Self {
        Self { folder, error: format!("{error:#}") }
    }

    /// The error that ends a command which had to leave these out.
    pub fn ensure_none(members: &[Self]) -> anyhow::Result<()> {
        ensure!(members.is_empty(), members.iter().map(|member| &member.error[..]).collect::<Vec<_>>().join("\n"));
        Ok(())
    }
}

pub fn read(folders: Vec<PathBuf>) -> (Vec<View>, Vec<Unreadable>) {
    let mut views = Vec::new();
    let mut damaged = Vec::new();
    for folder in folders {
        match View::read(&folder) {
            Ok(view) => views.push(view),
            Err(error) => damaged.push(Unreadable::new(folder, &error)),
        }
    }
    (views, damaged)
}
