//! A study's folder. The coordinator that holds its lock is its only writer; anyone may read it at any time.

mod atomic;
mod bundle;
mod contents;
mod errors;
mod fence;
mod identity;
mod input;
mod journal;
mod line;
mod lock;
mod replay;
mod salvage;
mod stored;
mod table;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context;
use phipack_formats::{Proof, Sources, Spread, scene_3mf, scene_glb, solution_json, solution_svg};
use phipack_model::Problem;
use phipack_study::Incumbent;

pub use atomic::{Care, replace, replace_with};
pub use bundle::bundle;
pub use contents::{Contents, SUMMARY, holds_study, members, read_identity};
pub use errors::{CannotSave, Damage, Lost, Taken};
pub use fence::Fence;
pub use identity::{Identity, read_sources};
pub use lock::{LOCK, Lock, PULSE, Presence, Pulse, WorkerView, presence};
pub use replay::each_start;
pub use salvage::{Kept, Salvaged, salvage};
pub use table::{TABLE, Table, count_of, entry_counts, entry_folder};

use journal::Journal;

pub const BEST_JSON: &str = "best.json";
pub const BEST_SVG: &str = "best.svg";
const BEST_3MF: &str = "best.3mf";
const BEST_GLB: &str = "best.glb";

/// The files of a study that an export must not replace.
pub fn result_files(study: &Path) -> [PathBuf; 2] {
    [study.join(BEST_JSON), study.join(BEST_SVG)]
}

/// A folder that is open for writing.
pub struct Folder {
    pub fence: Fence,
    pub journal: Journal,
    problem: Arc<Problem>,
    sources: Arc<Sources>,
    /// What the result files show.
    published_best: Option<Incumbent>,
    published_proof: Option<Proof>,
}

impl Folder {
    /// Starts a study in a folder that holds none.
    pub fn create(fence: Fence, identity: &Identity) -> anyhow::Result<Self> {
        // The identity comes last: until it is there, a crash leaves nothing that counts as a study.
        Journal::create(&fence).and_then(|()| identity.write(fence.folder())).context(CannotSave)?;
        Self::open(fence, identity)
    }

    pub fn open(fence: Fence, identity: &Identity) -> anyhow::Result<Self> {
        let journal = Journal::open(fence.clone())?;
        let problem = identity.problem.clone();
        let sources = identity.sources.clone();
        Ok(Self { fence, journal, problem, sources, published_best: None, published_proof: None })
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
        self.fence.replace(BEST_JSON, solution_json(&self.problem, &solution, proof).as_bytes())?;
        if best != self.published_best {
            self.fence.replace(BEST_SVG, solution_svg(&self.problem, &solution).as_bytes())?;
            if self.problem.dimension() == 3
                && let Some(Spread { problem, layout, sources }) =
                    &Spread::side_by_side(&self.problem, &solution, &self.sources)
            {
                self.fence.replace(BEST_3MF, &scene_3mf(problem, layout, sources))?;
                self.fence.replace(BEST_GLB, &scene_glb(problem, layout, sources))?;
            }
        }
        self.published_best = best;
        self.published_proof = proof;
        Ok(())
    }
}
