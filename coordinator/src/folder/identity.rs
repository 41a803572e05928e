//! What a study is about. It is written once, and holds the whole problem, so the folder needs no other file.

use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, ensure};
use phipack_model::Problem;
use serde::{Deserialize, Serialize};

use super::{atomic, line};

pub const FILE: &str = "study";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Identity {
    /// Drawn at random. It tells this study's tasks from any other's.
    pub id: u64,
    pub seed: u64,
    pub classic: bool,
    pub problem: Arc<Problem>,
}

impl Identity {
    pub fn exists(folder: &Path) -> bool {
        folder.join(FILE).is_file()
    }

    /// `None` if the folder holds no study.
    pub fn read(folder: &Path) -> anyhow::Result<Option<Self>> {
        let path = folder.join(FILE);
        match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            bytes => bytes.map_err(Into::into).and_then(|bytes| line::read_whole(&bytes)).map(Some),
        }
        .with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn write(&self, folder: &Path) -> anyhow::Result<()> {
        atomic::replace(&folder.join(FILE), &line::whole(self))?;
        atomic::sync_folder(folder).with_context(|| format!("cannot write {}", folder.display()))
    }

    /// Fails, with the difference, unless the study is the one asked for. What was not asked for is taken as it is.
    pub fn expect(&self, problem: &Problem, seed: Option<u64>, classic: Option<bool>) -> anyhow::Result<()> {
        let renamed = Problem { name: self.problem.name.clone(), ..problem.clone() };
        ensure!(renamed == *self.problem, "a study of a different problem ({:?})", self.problem.name);
        ensure!(seed.is_none_or(|seed| seed == self.seed), "a study with --seed {}", self.seed);
        let strategy = if self.classic { "classic" } else { "search" };
        ensure!(classic.is_none_or(|classic| classic == self.classic), "a study with --strategy {strategy}");
        Ok(())
    }
}
