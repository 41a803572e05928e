//! One study while it runs: its ledger, its clock and the leases on its tasks.

use std::collections::BTreeMap;

use phipack_model::Objective;

use super::ledger::Open;
use super::plan::{self, Situation};
use super::proof::{FIRST_BRANCH, Prover};
use super::record::{Checkpoint, Elite, Task};
use super::{Assignment, Candidate, Ending, Ledger, Limits, Outcome, Record, Start, Ticket, WorkerId};

/// A task with so many strikes is set aside.
pub(super) const STRIKES_ALLOWED: u32 = 6;
/// The seconds between records of the clock: the most that a crash can add to a time limit.
const CLOCK_STEP: f64 = 1.0;

/// What stays the same while one coordinator runs a study.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub objective: Objective,
    pub seed: u64,
    /// The work of a short start.
    pub unit: u64,
    /// How many items are packed, and of how many kinds.
    pub copies: usize,
    pub kinds: usize,
    /// The papers' method, whose tasks are always fresh starts.
    pub classic: bool,
    /// No task may depend on another, or on the time.
    pub repeatable: bool,
    /// Drawn at random, to mark this run's tickets.
    pub stamp: u32,
}

pub struct Study {
    pub settings: Settings,
    pub ledger: Ledger,
    pub elapsed: f64,
    pub discarded: Discarded,
    /// Applied to the ledger, but not yet passed on to the journal.
    pub(super) records: Vec<Record>,
    pub(super) leases: BTreeMap<u64, WorkerId>,
    /// The open tasks that nobody holds, and the clock at which each goes before fresh ones.
    waiting: BTreeMap<u64, f64>,
    pub(super) prover: Prover,
}

/// The work in progress that was dropped on opening, because only the build that wrote it can read it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Discarded {
    pub checkpoints: usize,
    pub branches: usize,
}

impl Discarded {
    /// What to tell the user.
    pub fn warnings(self) -> impl Iterator<Item = String> {
        let losses = [
            (
                self.checkpoints,
                "checkpoints",
                "those starts begin again; finished starts and the best packing are kept",
            ),
            (self.branches, "open branches", "the proof begins again; its bound and the best packing are kept"),
        ];
        losses.into_iter().filter(|(count, ..)| *count > 0).map(|(count, what, consequence)| {
            format!("the {what} of another build of phipack cannot be read ({count} dropped), so {consequence}")
        })
    }
}

/// What a fault counts for. A lost worker is one strike, since its task may be innocent.
pub(super) fn strikes_for(certain: bool) -> u32 {
    if certain { STRIKES_ALLOWED / 2 } else { 1 }
}

impl Study {
    pub fn open(settings: Settings, ledger: Ledger, limits: Limits, build: &str) -> Self {
        let waiting = ledger.open.keys().map(|&index| (index, 0.0)).collect();
        let elapsed = ledger.elapsed;
        let checkpoints = ledger.checkpoints();
        let (records, leases, prover, discarded) = Default::default();
        let mut study = Self { settings, ledger, elapsed, records, leases, waiting, prover, discarded };
        study.record(Record::Opened { build: build.to_owned(), limits });
        study.discarded.checkpoints = checkpoints - study.ledger.checkpoints();
        study
    }

    pub fn ending(&self) -> Option<Ending> {
        self.ledger.ending(self.settings.objective)
    }

    /// The highest cost of a layout that is worth checking.
    pub fn worst_wanted(&self) -> f64 {
        plan::worst_wanted(&self.ledger.pool, self.settings.objective)
    }

    /// Offers a packing for the pool. It has no ticket if the user gave it.
    pub fn offer(&mut self, Candidate { value, packing }: Candidate, ticket: Option<Ticket>, finished: bool) {
        let id = self.ledger.next_packing;
        let newcomer = Elite { id, value, start: ticket.map(|ticket| ticket.index), finished };
        let parent = ticket.and_then(|ticket| self.task(ticket)?.task.from);
        if let Some(pool) = plan::admit(&self.ledger.pool, newcomer, parent, self.settings.objective) {
            self.record(Record::Kept { id, packing, pool, elapsed: self.elapsed });
            self.prune();
        }
    }

    pub(super) fn advance(&mut self, seconds: f64) {
        self.elapsed += seconds;
        let time_is_up = self.ledger.limits.seconds.is_some_and(|limit| self.elapsed >= limit);
        if time_is_up || self.elapsed >= self.ledger.elapsed + CLOCK_STEP {
            self.record_clock();
        }
    }

    pub(super) fn record_clock(&mut self) {
        self.record(Record::Clock { elapsed: self.elapsed });
    }

    /// Leases out a task that is due again, or else a fresh one, or else one that is resting.
    pub(super) fn lease(&mut self, study: usize, worker: WorkerId, rate: Option<f64>) -> Option<Assignment> {
        if let Some(branch) = self.lease_branch(study, worker) {
            return Some(branch);
        }
        let due = self.waiting.iter().find(|(_, due)| **due <= self.elapsed).map(|(index, _)| *index);
        let index = due.or_else(|| self.issue(rate)).or_else(|| self.waiting.keys().next().copied())?;
        self.grant(index, worker);
        let Open { task, checkpoint, .. } = self.ledger.open.get(&index)?;
        Some(Assignment {
            ticket: Ticket { study, index, stamp: task.stamp },
            seed: task.seed,
            work: task.work,
            from: task.from.and_then(|id| self.ledger.packings.get(&id).cloned()),
            checkpoint: checkpoint.clone(),
            best: self.ledger.best_value(),
            repeatable: self.settings.repeatable,
            descent: None,
        })
    }

    /// Lets a worker go on with a task from before it lost its link, unless another has it by now.
    pub(super) fn reclaim(&mut self, ticket: Ticket, worker: WorkerId) -> bool {
        let free = self.task(ticket).is_some() && self.waiting.contains_key(&ticket.index);
        if free {
            self.grant(ticket.index, worker);
        }
        free || self.reclaim_branch(ticket, worker)
    }

    pub(super) fn checkpoint(&mut self, ticket: Ticket, state: Vec<u8>) {
        let state = Checkpoint(state.into());
        // The same state again is no progress, and must not clear the task's strikes.
        if self.task(ticket).is_some_and(|open| open.checkpoint.as_ref() != Some(&state)) {
            self.record(Record::Checkpoint { index: ticket.index, state });
        }
    }

    /// Counts a result, unless its task is done already. Gives the worker whose lease this ends.
    pub(super) fn complete(&mut self, ticket: Ticket, outcome: Outcome, worker: String) -> Option<WorkerId> {
        let Outcome { value, candidate, work, seconds, resumed, explored } = outcome;
        let (index, checked) = (ticket.index, candidate.is_some());
        let value = candidate.as_ref().map(|candidate| candidate.value).or(value);
        // The packing goes first: a journal cut between the two records then repeats the task, and loses nothing.
        candidate.into_iter().for_each(|candidate| self.offer(candidate, Some(ticket), true));
        if index >= FIRST_BRANCH {
            return self.complete_branch(ticket, explored.map(|explored| *explored));
        }
        let Task { seed, from, .. } = self.task(ticket)?.task;
        let (continued, elapsed) = (from.is_some(), self.elapsed);
        self.record(Record::Done(Start {
            index,
            seed,
            value,
            checked,
            continued,
            resumed,
            work,
            seconds,
            elapsed,
            worker,
        }));
        self.waiting.remove(&index);
        self.leases.remove(&index)
    }

    /// Ends a lease without a result.
    pub(super) fn release(&mut self, index: u64) {
        self.leases.remove(&index);
        self.waiting.extend((index < FIRST_BRANCH).then_some((index, 0.0)));
    }

    /// Ends a lease after a fault. `certain` says that the fault was the task's own.
    pub(super) fn strike(&mut self, index: u64, certain: bool, cause: String) {
        self.leases.remove(&index);
        let Some(open) = self.ledger.open.get(&index) else { return self.strike_branch(index, certain, cause) };
        let strikes = open.strikes + strikes_for(certain);
        if strikes >= STRIKES_ALLOWED {
            return self.record(Record::SetAside { index, cause });
        }
        self.record(Record::Struck { index, strikes });
        // A rest after the second loss keeps a wave of pre-emptions from being blamed on one task.
        let rest = if certain || strikes < 2 { 0.0 } else { f64::from(1 << strikes) };
        self.waiting.insert(index, self.elapsed + rest);
    }

    fn issue(&mut self, rate: Option<f64>) -> Option<u64> {
        let Ledger { limits, next_index: index, ref pool, ref statistics, .. } = self.ledger;
        if limits.starts.is_some_and(|starts| index >= starts) {
            return None;
        }
        let rate = rate.or(statistics.pace.rate());
        let plan =
            plan::next(&Situation { settings: &self.settings, limits, index, elapsed: self.elapsed, rate, pool });
        let task = Task { stamp: self.settings.stamp, seed: plan.seed, work: self.allot(plan.work), from: plan.from };
        self.record(Record::Issued { index, task });
        Some(index)
    }

    fn grant(&mut self, index: u64, worker: WorkerId) {
        self.waiting.remove(&index);
        self.leases.insert(index, worker);
    }

    fn task(&self, ticket: Ticket) -> Option<&Open> {
        self.ledger.open.get(&ticket.index).filter(|open| open.task.stamp == ticket.stamp)
    }

    pub(super) fn record(&mut self, record: Record) {
        self.ledger.apply(&record);
        self.records.push(record);
    }
}
