//! All of a study that survives a crash. It is also the journal's snapshot, so the rules for records hold here too.

use std::collections::{BTreeMap, BTreeSet};

use phipack_model::Objective;
use serde::{Deserialize, Serialize};

use super::proof::Proof;
use super::record::{Checkpoint, Elite, Task};
use super::statistics::Statistics;
use super::{Candidate, Limits, Packing, Record};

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
    /// The tasks that were issued and are not done, including those in `aside`.
    pub open: BTreeMap<u64, Open>,
    /// Why each was set aside.
    pub aside: BTreeMap<u64, String>,
    /// How many more were set aside than `aside` holds.
    forgotten: u64,
    /// The best distinct packings, the best first.
    pub pool: Vec<Elite>,
    /// The packings that the pool and the open tasks refer to.
    pub packings: BTreeMap<u64, Packing>,
    pub next_packing: u64,
    pub statistics: Statistics,
    pub proof: Proof,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Open {
    pub task: Task,
    pub checkpoint: Option<Checkpoint>,
    /// Counted since the task last made progress.
    pub strikes: u32,
}

/// Why a study is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    Target,
    Starts,
    Time,
    /// Every task fails.
    Failing,
    /// The gap is closed.
    Proven,
    /// It is proven that there is no packing.
    Infeasible,
    /// The tree has no more work to give, but the gap is still open.
    Exhausted,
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
            Record::Issued { index, task } => {
                self.open.insert(*index, Open { task: *task, checkpoint: None, strikes: 0 });
                self.next_index = index + 1;
            }
            Record::Checkpoint { index, state } => {
                if let Some(open) = self.open.get_mut(index) {
                    (open.checkpoint, open.strikes) = (Some(state.clone()), 0);
                }
            }
            Record::Kept { id, packing, pool, elapsed } => {
                self.packings.insert(*id, packing.clone());
                (self.pool, self.next_packing, self.elapsed) = (pool.clone(), id + 1, *elapsed);
                let in_use = self.open.values().filter_map(|open| open.task.from);
                let in_use: BTreeSet<u64> = in_use.chain(pool.iter().map(|elite| elite.id)).collect();
                self.packings.retain(|id, _| in_use.contains(id));
                pool.iter().take(1).for_each(|best| self.statistics.note_best(best.value, *elapsed));
            }
            Record::Done(start) => {
                self.open.remove(&start.index);
                self.aside.remove(&start.index);
                (self.done, self.elapsed) = (self.done + 1, start.elapsed);
                self.statistics.note_start(start, self.pool.first());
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

    /// How many open tasks have a checkpoint.
    pub fn checkpoints(&self) -> usize {
        self.open.values().filter(|open| open.checkpoint.is_some()).count()
    }

    pub fn best_value(&self) -> Option<f64> {
        self.pool.first().map(|best| best.value)
    }

    pub fn best(&self) -> Option<Candidate> {
        let best = self.pool.first()?;
        Some(Candidate { value: best.value, packing: self.packings.get(&best.id)?.clone() })
    }

    pub fn set_aside(&self) -> u64 {
        self.aside.len() as u64 + self.forgotten
    }

    pub fn ending(&self, objective: Objective) -> Option<Ending> {
        let Limits { seconds, starts, target, gap } = self.limits;
        let (starts, cost) = (starts.filter(|starts| *starts > 0), self.best_value().map(|best| objective.cost(best)));
        if let Some(ending) = gap.and_then(|gap| self.proof.ending(gap, cost)) {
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
}
