//! A study's folder. The coordinator that holds its lock is its only writer; anyone may read it at any time.

mod atomic;
mod identity;
mod input;
mod journal;
mod line;
mod lock;
mod stored;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail};
use phipack_formats::{Proof, Sources, Spread, scene_3mf, scene_glb, solution_json, solution_svg};
use phipack_model::Problem;
use phipack_study::{Incumbent, Ledger};

pub use atomic::{replace, replace_secret};
pub use identity::{Identity, read_sources};
pub use journal::each_start;
pub use lock::{LOCK, Lock, Presence, Pulse, WorkerView, presence};

use journal::Journal;

pub const BEST_JSON: &str = "best.json";
pub const BEST_SVG: &str = "best.svg";
const BEST_3MF: &str = "best.3mf";
const BEST_GLB: &str = "best.glb";
pub const SUMMARY: &str = "summary.csv";

/// Marks an error in writing a study's folder, which has an exit code of its own.
#[derive(Debug, thiserror::Error)]
#[error("the study cannot be saved; what was saved before is intact, and the same command resumes from there")]
pub struct CannotSave;

/// A folder that is open for writing.
pub struct Folder {
    path: PathBuf,
    pub journal: Journal,
    problem: Arc<Problem>,
    sources: Arc<Sources>,
    /// What the result files show.
    published_best: Option<Incumbent>,
    published_proof: Option<Proof>,
    _lock: Lock,
}

/// What a folder holds, whether its study is running, finished or was killed.
pub struct Contents {
    pub identity: Identity,
    pub ledger: Ledger,
}

impl Contents {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let identity = Identity::read(path)?.with_context(|| format!("{} holds no study", path.display()))?;
        Ok(Self { identity, ledger: journal::replay(path)? })
    }
}

impl Folder {
    /// Starts a study in a folder that holds none.
    pub fn create(path: &Path, lock: Lock, identity: &Identity) -> anyhow::Result<Self> {
        if journal::has_records(path) {
            bail!("{} holds a journal, but its {} is missing", path.display(), identity::FILE);
        }
        // The identity comes last: until it is there, a crash leaves nothing that counts as a study.
        Journal::create(path)?;
        identity.write(path)?;
        Self::open(path, lock, identity)
    }

    pub fn open(path: &Path, lock: Lock, identity: &Identity) -> anyhow::Result<Self> {
        let journal = Journal::open(path)?;
        let problem = identity.problem.clone();
        let sources = identity.sources.clone();
        Ok(Self {
            path: path.to_owned(),
            journal,
            problem,
            sources,
            published_best: None,
            published_proof: None,
            _lock: lock,
        })
    }

    /// Brings the result files up to the journal.
    pub fn publish(&mut self) -> anyhow::Result<()> {
        let best = self.journal.ledger().best();
        let Some(Incumbent { value, packing }) = &best else { return Ok(()) };
        let standing = self.journal.ledger().proof.standing(self.problem.objective, Some(*value));
        let proof = standing.bound.map(|bound| Proof { bound, optimal: standing.optimal });
        if best == self.published_best && proof == self.published_proof {
            return Ok(());
        }
        let solution = packing.solution(&self.problem);
        replace(&self.path.join(BEST_JSON), solution_json(&self.problem, &solution, proof).as_bytes())?;
        if best != self.published_best {
            replace(&self.path.join(BEST_SVG), solution_svg(&self.problem, &solution).as_bytes())?;
            if self.problem.dimension() == 3
                && let Some(Spread { problem, layout, sources }) =
                    &Spread::side_by_side(&self.problem, &solution, &self.sources)
            {
                replace(&self.path.join(BEST_3MF), &scene_3mf(problem, layout, sources))?;
                replace(&self.path.join(BEST_GLB), &scene_glb(problem, layout, sources))?;
            }
        }
        self.published_best = best;
        self.published_proof = proof;
        Ok(())
    }
}
