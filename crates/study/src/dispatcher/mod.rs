//! Shares the workers among the studies of a batch. They take turns in order; the next turn begins when those
//! before it are over, or have no task left to give. Outside a table, a study has one turn.

mod faults;
mod nodes;
mod turns;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::candidate::Candidate;
use crate::event::{Effect, Event, Order, Ticket, WorkerId};
use crate::ledger::{Pace, Record};
use crate::study::Study;
use crate::table::{Entry, Table, Turn, turns};
use crate::task::{Detail, Outcome};
use nodes::Nodes;

#[derive(Default)]
pub struct Dispatcher {
    pub studies: Vec<Study>,
    pub workers: BTreeMap<WorkerId, Worker>,
    /// The studies whose clocks are running.
    pub running: Vec<usize>,
    /// The seconds without [`Event::Alive`] after which a solver is taken to hang. `None` where it cannot be restarted.
    pub hang_timeout: Option<f64>,
    queued: VecDeque<Turn>,
    table: Option<Table>,
    idle: BTreeSet<WorkerId>,
    /// Idle, but on a node that gets no task for now.
    resting: BTreeSet<WorkerId>,
    nodes: Nodes,
    /// Of any solver that went on afterwards.
    longest_silence: f64,
    next_round: f64,
    /// Set once stopped: whether the workers should wait for another coordinator.
    resumes: Option<bool>,
    now: f64,
    effects: Vec<Effect>,
}

#[derive(Default)]
pub struct Worker {
    pub name: String,
    pub holding: Option<Ticket>,
    pub starts: u64,
    node: String,
    /// When it got its task, or last showed that it is at work on it.
    last_alive: f64,
    pace: Pace,
    /// The position of the study on which `pace` was measured.
    measured_on: usize,
}

impl Dispatcher {
    /// Its clock starts at 0.
    pub fn new(studies: Vec<Study>) -> Self {
        let turns = (0..studies.len()).map(|study| Turn { study, ends: None }).collect();
        Self::start(studies, turns, None)
    }

    /// For studies of the same items at rising counts, each with its entry.
    pub fn of_table(studies: Vec<Study>, entries: Vec<Entry>) -> Self {
        let turns = turns(&entries, &studies);
        let table = Table::new(entries, &studies);
        Self::start(studies, turns, Some(table))
    }

    fn start(studies: Vec<Study>, turns: Vec<Turn>, table: Option<Table>) -> Self {
        let queued = turns.into_iter().filter(|turn| studies[turn.study].ending().is_none()).collect();
        let mut dispatcher = Self { studies, queued, table, ..Self::default() };
        (0..dispatcher.studies.len()).for_each(|study| dispatcher.collect(study));
        dispatcher.settle();
        dispatcher
    }

    pub fn is_finished(&self) -> bool {
        self.running.is_empty() && self.queued.is_empty()
    }

    pub fn handle(&mut self, event: Event, now: f64) -> Vec<Effect> {
        self.advance(now - self.now);
        self.now = now;
        match event {
            Event::Joined { worker, name, node } => {
                self.workers.insert(worker, Worker { name, node, ..Worker::default() });
                self.effects.extend(self.resumes.map(|resumes| Effect::Send(worker, Order::End { resumes })));
            }
            Event::Ready { worker, holding } => self.on_ready(worker, holding),
            Event::Found { ticket, candidate } => {
                self.change(ticket.study, |study| study.offer(candidate, Some(ticket), false));
            }
            Event::Checkpoint { ticket, state } => self.change(ticket.study, |study| study.checkpoint(ticket, state)),
            Event::Done { worker, ticket, outcome, candidate } => self.on_done(worker, ticket, outcome, candidate),
            Event::Failed { worker, ticket, cause } => self.on_failed(worker, ticket, cause),
            Event::Alive { worker } => self.on_alive(worker),
            Event::Left { worker, fault } => self.on_left(worker, fault),
            Event::Tick => self.on_tick(),
            Event::Stop { resumes } => {
                self.resumes = Some(resumes);
                self.running.iter().for_each(|&study| self.studies[study].record_clock());
                self.effects.extend(self.workers.keys().map(|&worker| Effect::Send(worker, Order::End { resumes })));
            }
        }
        self.settle();
        std::mem::take(&mut self.effects)
    }

    fn on_ready(&mut self, worker: WorkerId, holding: Option<Ticket>) {
        let Some(name) = self.workers.get(&worker).filter(|new| new.holding.is_none()).map(|new| &new.name) else {
            return;
        };
        let Some(ticket) = holding.filter(|ticket| self.running.contains(&ticket.study)) else {
            return self.cancel(worker);
        };
        // The worker's old link may not have been found dead yet.
        let holder = self.studies[ticket.study].leases.holder(ticket.index);
        if let Some(old) = holder.filter(|old| self.workers[old].name == *name) {
            self.studies[ticket.study].leases.release(ticket.index);
            self.cancel(old);
            self.idle.remove(&old);
        }
        if self.studies[ticket.study].reclaim(ticket, worker) {
            self.hold(worker, ticket);
            let best = self.studies[ticket.study].best_score();
            self.effects.extend(best.map(|best| Effect::Send(worker, Order::Best(best))));
        } else {
            self.cancel(worker);
        }
    }

    fn on_done(&mut self, worker: WorkerId, ticket: Ticket, outcome: Outcome, candidate: Option<Candidate>) {
        let Some(reporter) = self.workers.get_mut(&worker) else { return };
        if reporter.measured_on != ticket.study {
            reporter.measured_on = ticket.study;
            reporter.pace = Pace::default();
        }
        if let Detail::Start { resumed } = outcome.detail {
            reporter.starts += 1;
            if !resumed {
                reporter.pace.note(outcome.work, outcome.seconds);
            }
        }
        if reporter.holding == Some(ticket) {
            self.nodes.note_result(&reporter.node);
        }
        let name = reporter.name.clone();
        match self.change(ticket.study, |study| study.complete(ticket, outcome, candidate, name)) {
            Some(holder) if holder == worker => self.free(holder),
            Some(holder) => self.cancel(holder),
            None => {}
        }
        self.effects.push(Effect::Acknowledge(worker, ticket));
    }

    /// Whether the running studies had a task for every idle worker.
    fn employ(&mut self) -> bool {
        while let Some(&worker) = self.idle.first() {
            let Worker { pace, measured_on, ref node, .. } = self.workers[&worker];
            let node = self.nodes.get(node);
            if self.now < node.rests_until {
                self.resting.extend(self.idle.take(&worker));
                continue;
            }
            let lease = |&study: &usize| {
                let rate = pace.rate().filter(|_| study == measured_on);
                self.studies[study].lease(study, worker, rate, self.workers.len(), node.is_on_trial)
            };
            let Some(assignment) = self.running.iter().find_map(lease) else { return false };
            self.collect(assignment.ticket.study);
            self.hold(worker, assignment.ticket);
            self.effects.push(Effect::Send(worker, Order::Assign(assignment)));
        }
        true
    }

    fn change<T>(&mut self, study: usize, change: impl FnOnce(&mut Study) -> T) -> T {
        let result = change(&mut self.studies[study]);
        self.collect(study);
        result
    }

    /// Passes a study's new records on, and tells its workers of a new incumbent.
    fn collect(&mut self, position: usize) {
        let study = &mut self.studies[position];
        for record in study.records.drain(..) {
            if let Record::Kept { id, pool, .. } = &record
                && let Some(best) = pool.first().filter(|best| best.id == *id)
            {
                let score = best.score(study.settings.objective);
                self.effects.extend(study.leases.holders().map(|holder| Effect::Send(holder, Order::Best(score))));
            }
            self.effects.push(Effect::Record(position, record));
        }
        self.share(position);
    }

    fn hold(&mut self, worker: WorkerId, ticket: Ticket) {
        self.idle.remove(&worker);
        self.resting.remove(&worker);
        self.workers.entry(worker).and_modify(|worker| {
            worker.holding = Some(ticket);
            worker.last_alive = self.now;
        });
    }

    fn free(&mut self, worker: WorkerId) {
        self.idle.insert(worker);
        self.workers.entry(worker).and_modify(|worker| worker.holding = None);
    }

    fn cancel(&mut self, worker: WorkerId) {
        self.free(worker);
        self.effects.push(Effect::Send(worker, Order::Cancel));
    }
}
