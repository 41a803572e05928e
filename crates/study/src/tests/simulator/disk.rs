//! The simulated disk. It also holds the core to its promises, since it sees all that is durable.

use std::collections::{BTreeMap, VecDeque};

use super::worker::result_of;
use crate::{Effect, Ledger, Record, Ticket, WorkerId};

pub struct Disk {
    /// Written, and not synced yet.
    pub cache: VecDeque<Effect>,
    pub studies: Vec<Stored>,
}

#[derive(Clone, Default)]
pub struct Stored {
    pub ledger: Ledger,
    /// The stamp of each index.
    issued: BTreeMap<u64, u32>,
    /// The seed of each index.
    pub done: BTreeMap<u64, u64>,
    pub stitches: usize,
    /// The faults that were counted against tasks.
    pub strikes: usize,
}

/// Names the schedule when an assertion fails.
pub struct Context(pub u64);

impl Drop for Context {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in the schedule with seed {}", self.0);
        }
    }
}

pub fn assert_no_worse(before: Option<f64>, after: Option<f64>) {
    assert!(
        after.unwrap_or(f64::INFINITY) <= before.unwrap_or(f64::INFINITY),
        "the best went from {before:?} to {after:?}"
    );
}

impl Disk {
    pub fn new(studies: usize) -> Self {
        Self { cache: VecDeque::new(), studies: vec![Stored::default(); studies] }
    }

    /// Makes the first `count` effects durable, and gives the acknowledgements among them.
    pub fn sync(&mut self, count: usize) -> Vec<(WorkerId, Ticket)> {
        let mut acknowledged = Vec::new();
        for effect in self.cache.drain(..count.min(self.cache.len())) {
            match effect {
                Effect::Record(study, record) => self.studies[study].apply(&record),
                Effect::Acknowledge(worker, ticket) => {
                    self.studies[ticket.study].assert_safe(ticket);
                    acknowledged.push((worker, ticket));
                }
                Effect::Send(..) | Effect::Blamed { .. } => unreachable!("that does not go to the disk"),
            }
        }
        acknowledged
    }

    /// The ledgers after a crash, by way of their stored form.
    pub fn recover(&mut self) -> Vec<Ledger> {
        self.cache.clear();
        let reread = |stored: &Stored| serde_json::from_slice(&serde_json::to_vec(&stored.ledger).unwrap()).unwrap();
        self.studies.iter().map(reread).collect()
    }
}

impl Stored {
    fn apply(&mut self, record: &Record) {
        let before = self.ledger.best_value();
        self.ledger.apply(record);
        assert_no_worse(before, self.ledger.best_value());
        match record {
            Record::Issued { index, plan } => {
                assert!(self.issued.insert(*index, plan.stamp).is_none(), "issued twice");
                let running = self.ledger.open.iter().filter(|(index, _)| !self.ledger.aside.contains_key(index));
                let holders = running.filter(|(_, open)| open.plan.share == plan.share).count();
                assert!(plan.share.is_none() || holders == 1, "a region is held twice");
            }
            Record::Working { packing, .. } => {
                self.stitches += usize::from(packing.is_some());
                let mut parents = self.ledger.open.values().filter_map(|open| open.plan.from);
                assert!(parents.all(|id| self.ledger.packings.contains_key(&id)), "a start has lost its layout");
            }
            Record::Done(start) => {
                assert!(self.done.insert(start.index, start.seed).is_none(), "start {} counts twice", start.index);
                assert_eq!(start.value, Some(result_of(start.seed)), "a result went to the wrong task");
                assert_no_worse(start.value, self.ledger.best_value());
            }
            Record::Struck { .. } | Record::SetAside { .. } => self.strikes += 1,
            _ => {}
        }
    }

    /// A result counts before it is acknowledged, unless a crash took the very record that issued its task.
    fn assert_safe(&self, ticket: Ticket) {
        let is_known = self.issued.get(&ticket.index) == Some(&ticket.stamp);
        assert!(!is_known || self.done.contains_key(&ticket.index), "{ticket:?} is acknowledged and not saved");
    }
}
