//! What a study remembers of its breeding: where each packing came from, and what each operator has paid.

use std::collections::BTreeMap;

use phipack_solver::Operator;
use serde::{Deserialize, Serialize};

use super::record::{Birth, Elite, Plan, Start};

/// A longer line of descent loses its smallest steps.
const MOST_ANCESTORS: usize = 32;
/// The record of an operator fades over this many tasks for each packing in the pool.
const MEMORY_A_PACKING: f64 = 10.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Breeding {
    /// By the id of a packing: its ancestors, the oldest first, and then itself.
    pub lines: BTreeMap<u64, Vec<Ancestor>>,
    /// By the id of a packing: the tasks that have gone on from it.
    pub tries: BTreeMap<u64, u32>,
    pub yields: BTreeMap<Operator, Yield>,
    /// The id of the last packing that was sent to be polished, or that came of that.
    pub polished: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ancestor {
    /// 0 for the first of its line.
    pub generation: u64,
    /// `None` for a packing that no operator made: one that was given, constructed, or found by a proof.
    pub operator: Option<Operator>,
    pub value: f64,
    pub elapsed: f64,
}

/// What an operator has cost and brought.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Yield {
    pub starts: u64,
    pub seconds: f64,
    /// The starts whose packing was in the pool when they ended, and those whose packing led it.
    pub kept: u64,
    pub leads: u64,
    /// Sums that fade with each later start.
    pub recent_work: f64,
    pub recent_reward: f64,
}

impl Breeding {
    pub fn tries_of(&self, elite: &Elite) -> u32 {
        self.tries.get(&elite.id).copied().unwrap_or(0)
    }

    pub(super) fn note_birth(&mut self, elite: &Elite, Birth { operator, parent, reward }: Birth, elapsed: f64) {
        let mut line = parent.and_then(|parent| self.lines.get(&parent)).cloned().unwrap_or_default();
        let generation = line.last().map_or(0, |parent| parent.generation + 1);
        line.push(Ancestor { generation, operator, value: elite.value, elapsed });
        if line.len() > MOST_ANCESTORS {
            let step = |place: &usize| (line[*place].value - line[place - 1].value).abs();
            let least = (1..MOST_ANCESTORS).min_by(|first, second| step(first).total_cmp(&step(second)));
            line.remove(least.unwrap_or(1));
        }
        self.lines.insert(elite.id, line);
        if operator == Some(Operator::Polish) {
            self.polished = Some(elite.id);
        }
        if let Some(operator) = operator {
            self.yields.entry(operator).or_default().recent_reward += reward;
        }
    }

    pub(super) fn note_issue(&mut self, plan: &Plan) {
        if let Some(parent) = plan.from {
            *self.tries.entry(parent).or_default() += 1;
        }
        if plan.operator == Some(Operator::Polish) {
            self.polished = plan.from;
        }
    }

    pub(super) fn note_end(&mut self, start: &Start, pool: &[Elite]) {
        let Some(operator) = start.operator else { return };
        let fading = 1.0 - 1.0 / (MEMORY_A_PACKING * pool.len().max(1) as f64);
        for earlier in self.yields.values_mut() {
            earlier.recent_work *= fading;
            earlier.recent_reward *= fading;
        }
        let rank = pool.iter().position(|elite| elite.start == Some(start.index));
        let own = self.yields.entry(operator).or_default();
        own.starts += 1;
        own.seconds += start.seconds;
        own.kept += u64::from(rank.is_some());
        own.leads += u64::from(rank == Some(0));
        own.recent_work += start.work as f64;
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(&u64) -> bool) {
        self.lines.retain(|id, _| is_kept(id));
        self.tries.retain(|id, _| is_kept(id));
    }
}
