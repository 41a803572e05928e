//! All of a study that survives a crash. It is also the journal's snapshot, so the rules for records hold here too.

mod blob;
mod breeding;
mod ending;
mod growth;
mod packing;
mod proof;
mod record;
mod standing;
mod statistics;

use std::collections::{BTreeMap, BTreeSet};

use phipack_model::Objective;
use serde::{Deserialize, Serialize};

pub use blob::Blob;
use breeding::Breeding;
pub use breeding::{Ancestor, Yield};
pub use ending::Ending;
pub use growth::{Branch, Growth};
pub use packing::Packing;
pub use proof::FIRST_BRANCH;
use proof::Proof;
pub use record::{Birth, Elite, Limits, Plan, Record, Share, Start, Working};
pub use standing::{Standing, closes};
use statistics::Statistics;
pub use statistics::{Improvement, Pace, Tally, host_of, same_value};

/// So many tasks that were set aside are remembered, and tried again by the next coordinator.
const MOST_ASIDE: usize = 100;
/// With so many set aside and none done, the fault is not in the tasks.
const HOPELESS: u64 = 8;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Ledger {
    /// Of the coordinator that last took the study up.
    #[serde(rename = "release")]
    build: String,
    pub limits: Limits,
    pub elapsed: f64,
    pub next_index: u64,
    pub done: u64,
    /// The starts that were issued and are not done, including those in `aside`.
    pub open: BTreeMap<u64, OpenStart>,
    /// Why each was set aside.
    pub aside: BTreeMap<u64, String>,
    /// How many more were set aside than `aside` holds.
    forgotten: u64,
    /// The best distinct packings, the incumbent first.
    pub pool: Vec<Elite>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub working: Option<Working>,
    /// The ids of the packings that were borrowed from other counts, by their numbers of copies.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub loans: BTreeMap<usize, u64>,
    pub breeding: Breeding,
    /// The packings that the pool, the working layout, the loans and the open tasks refer to.
    pub packings: BTreeMap<u64, Packing>,
    pub next_packing: u64,
    pub statistics: Statistics,
    pub proof: Proof,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OpenStart {
    #[serde(rename = "task")]
    pub plan: Plan,
    pub checkpoint: Option<Blob>,
    /// Since the start last made progress. It is only a trace: each coordinator counts afresh.
    strikes: u32,
}

/// A task that is not done, as the ledger has it.
#[derive(Clone, Copy)]
pub enum OpenTask<'a> {
    Start(&'a OpenStart),
    Branch(&'a Branch),
}

impl OpenTask<'_> {
    /// Of the run that made the task.
    pub fn stamp(self) -> u32 {
        match self {
            Self::Start(start) => start.plan.stamp,
            Self::Branch(branch) => branch.stamp,
        }
    }
}

/// The best packing so far.
#[derive(Clone, Debug, PartialEq)]
pub struct Incumbent {
    pub value: f64,
    pub packing: Packing,
}

impl Ledger {
    pub fn apply(&mut self, record: &Record) {
        match record {
            Record::Opened { build, limits } => {
                for open in self.open.values_mut() {
                    open.strikes = 0;
                    // Only the build that wrote a checkpoint can read it.
                    open.checkpoint.take_if(|_| *build != self.build);
                }
                self.aside.clear();
                self.build = build.clone();
                self.limits = *limits;
            }
            Record::Tree(growth) => self.proof.apply(growth),
            Record::Clock { elapsed } => self.elapsed = *elapsed,
            Record::Issued { index, plan } => {
                self.open.insert(*index, OpenStart { plan: *plan, checkpoint: None, strikes: 0 });
                self.next_index = index + 1;
                self.breeding.note_issue(plan);
            }
            Record::Checkpoint { index, state } => {
                if let Some(open) = self.open.get_mut(index) {
                    open.checkpoint = Some(state.clone());
                    open.strikes = 0;
                }
            }
            Record::Kept { id, packing, pool, birth, elapsed } => {
                if let Some((birth, elite)) = birth.zip(pool.iter().find(|elite| elite.id == *id)) {
                    self.breeding.note_birth(elite, birth, *elapsed);
                }
                self.packings.insert(*id, packing.clone());
                self.pool = pool.clone();
                self.next_packing = id + 1;
                self.elapsed = *elapsed;
                self.drop_unused_packings();
                pool.iter().take(1).for_each(|best| self.statistics.note_best(best.value, *elapsed));
            }
            Record::Borrowed { id, copies, packing } => {
                self.packings.insert(*id, packing.clone());
                self.loans.insert(*copies, *id);
                self.next_packing = id + 1;
                self.drop_unused_packings();
            }
            Record::Working { working, packing } => {
                self.packings.extend(packing.clone().map(|packing| (working.id, packing)));
                self.working = Some(*working);
                self.next_packing = self.next_packing.max(working.id + 1);
                self.drop_unused_packings();
            }
            Record::Done(start) => {
                self.open.remove(&start.index);
                self.aside.remove(&start.index);
                self.done += 1;
                self.elapsed = start.elapsed;
                self.statistics.note_start(start, self.pool.first());
                self.breeding.note_end(start, &self.pool);
            }
            Record::Struck { index, strikes } => {
                self.open.entry(*index).and_modify(|open| open.strikes = *strikes);
            }
            Record::SetAside { index, cause } => {
                self.aside.insert(*index, cause.clone());
                if self.aside.len() > MOST_ASIDE {
                    self.aside.pop_first().and_then(|(oldest, _)| self.open.remove(&oldest));
                    self.forgotten += 1;
                }
            }
        }
    }

    fn drop_unused_packings(&mut self) {
        let mut in_use: BTreeSet<u64> = self.open.values().flat_map(|open| open.plan.parents()).collect();
        in_use.extend(self.pool.iter().map(|elite| elite.id));
        in_use.extend(self.working.map(|working| working.id));
        in_use.extend(self.loans.values());
        self.packings.retain(|id, _| in_use.contains(id));
        self.breeding.retain(|id| in_use.contains(id));
    }

    pub(crate) fn open_task(&self, index: u64) -> Option<OpenTask<'_>> {
        let start = self.open.get(&index).map(OpenTask::Start);
        start.or_else(|| self.proof.open.get(&index).map(OpenTask::Branch))
    }

    /// How many open starts have a checkpoint.
    pub fn checkpoints(&self) -> usize {
        self.open.values().filter(|open| open.checkpoint.is_some()).count()
    }

    pub fn best_value(&self) -> Option<f64> {
        self.pool.first().map(|best| best.value)
    }

    pub fn best(&self) -> Option<Incumbent> {
        let best = self.pool.first()?;
        Some(Incumbent { value: best.value, packing: self.packings.get(&best.id)?.clone() })
    }

    /// The incumbent's ancestors, the oldest first, and then itself.
    pub fn descent(&self) -> &[Ancestor] {
        self.pool.first().and_then(|best| self.breeding.lines.get(&best.id)).map_or(&[], Vec::as_slice)
    }

    pub fn set_aside(&self) -> u64 {
        self.aside.len() as u64 + self.forgotten
    }

    pub fn ending(&self, objective: Objective) -> Option<Ending> {
        let Limits { seconds, starts, target, gap } = self.limits;
        let starts = starts.filter(|starts| *starts > 0);
        let cost = self.pool.first().map(|best| best.score(objective).cost);
        let proof = gap.and_then(|gap| self.proof.ending(gap, cost));
        if let Some(ending) = proof.filter(|ending| *ending != Ending::Exhausted || !self.outlasts_the_tree()) {
            Some(ending)
        } else if target.zip(self.best_value()).is_some_and(|(target, best)| !objective.beats(target, best)) {
            Some(Ending::Target)
        } else if self.done == 0 && self.aside.len() as u64 >= starts.map_or(HOPELESS, |starts| starts.min(HOPELESS)) {
            Some(Ending::Failing)
        } else if starts.is_some_and(|starts| self.done + self.set_aside() >= starts) {
            Some(Ending::Starts)
        } else {
            seconds.is_some_and(|seconds| self.elapsed >= seconds).then_some(Ending::Time)
        }
    }

    /// Whether the search goes on once the tree is exhausted, since a better packing may yet close the gap. Without a
    /// limit of its own, it has the time of a study without limits, or as long again as its best packing took.
    fn outlasts_the_tree(&self) -> bool {
        match self.limits {
            Limits { starts: Some(0), .. } => false,
            Limits { seconds: None, starts: None, target: None, .. } => {
                let found_at = self.statistics.history.last().map_or(0.0, |best| best.elapsed);
                Some(self.elapsed) < Limits::FALLBACK.seconds || self.elapsed < 2.0 * found_at
            }
            _ => true,
        }
    }
}
