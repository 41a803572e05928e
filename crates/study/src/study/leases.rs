//! Who holds which task, and what happens to a task that fails. The rules are the same for every kind of task.

use std::collections::BTreeMap;
use std::ops::RangeBounds;

use crate::event::WorkerId;

/// A task with so many strikes is set aside.
const STRIKES_ALLOWED: u32 = 6;
/// From this strike on, a lost task rests for `2^strikes` seconds. That keeps a wave of pre-emptions from being
/// blamed on one task.
const STRIKES_BEFORE_REST: u32 = 2;

/// Whether a fault was the task's own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    /// It failed or panicked.
    Certain,
    /// Its worker was lost, or its result is of no use.
    Possible,
}

pub enum Verdict {
    TryAgain { strikes: u32 },
    SetAside,
}

/// By their indices, the tasks that are open and not set aside. Each is either held or waiting.
#[derive(Default)]
pub struct Leases {
    held: BTreeMap<u64, WorkerId>,
    /// With the study's clock at which each has rested enough.
    waiting: BTreeMap<u64, f64>,
    /// Counted since the task last made progress.
    strikes: BTreeMap<u64, u32>,
}

impl Leases {
    pub fn add(&mut self, indices: impl IntoIterator<Item = u64>) {
        self.waiting.extend(indices.into_iter().map(|index| (index, 0.0)));
    }

    pub fn holder(&self, index: u64) -> Option<WorkerId> {
        self.held.get(&index).copied()
    }

    pub fn holders(&self) -> impl ExactSizeIterator<Item = WorkerId> {
        self.held.values().copied()
    }

    /// The waiting tasks among these that need no more rest at this time.
    pub fn due(&self, indices: impl RangeBounds<u64>, now: f64) -> impl Iterator<Item = u64> {
        self.waiting.range(indices).filter(move |(_, due)| **due <= now).map(|(index, _)| *index)
    }

    /// Whether it has rested or not.
    pub fn first_waiting(&self) -> Option<u64> {
        self.waiting.keys().next().copied()
    }

    /// False unless the task was waiting.
    pub fn grant(&mut self, index: u64, worker: WorkerId) -> bool {
        let was_waiting = self.waiting.remove(&index).is_some();
        if was_waiting {
            self.held.insert(index, worker);
        }
        was_waiting
    }

    /// Ends a lease without a result or a fault.
    pub fn release(&mut self, index: u64) {
        if self.held.remove(&index).is_some() {
            self.add([index]);
        }
    }

    /// Ends every lease, and gives the holders.
    pub fn release_all(&mut self) -> Vec<WorkerId> {
        let held = std::mem::take(&mut self.held);
        self.add(held.keys().copied());
        held.into_values().collect()
    }

    pub fn note_progress(&mut self, index: u64) {
        self.strikes.remove(&index);
    }

    /// Counts a fault, and ends the task's lease. `None` if the table does not have the task.
    pub fn strike(&mut self, index: u64, blame: Blame, now: f64) -> Option<Verdict> {
        if self.held.remove(&index).is_none() {
            self.waiting.remove(&index)?;
        }
        let added = if blame == Blame::Certain { STRIKES_ALLOWED / 2 } else { 1 };
        let strikes = self.strikes.remove(&index).unwrap_or(0) + added;
        if strikes >= STRIKES_ALLOWED {
            return Some(Verdict::SetAside);
        }
        let rests = blame == Blame::Possible && strikes >= STRIKES_BEFORE_REST;
        self.waiting.insert(index, if rests { now + f64::from(1 << strikes) } else { now });
        self.strikes.insert(index, strikes);
        Some(Verdict::TryAgain { strikes })
    }

    /// Forgets a task that is no longer open.
    pub fn close(&mut self, index: u64) {
        self.held.remove(&index);
        self.waiting.remove(&index);
        self.strikes.remove(&index);
    }
}
