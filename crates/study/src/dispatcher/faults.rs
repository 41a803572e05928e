//! What becomes of a task whose worker fails, is lost or hangs.

use super::nodes::Culprit;
use super::{Dispatcher, Worker};
use crate::event::{Effect, Order, Ticket, WorkerId};
use crate::study::Blame;

/// The seconds between two looks at the workers that are resting or silent.
const ROUND_EVERY: f64 = 0.25;
/// A solver may be silent for this many times the longest silence that ended well.
const SILENCE_MARGIN: f64 = 4.0;
/// Each fault of a node doubles the silence that it is allowed, so that a slow step gets through in the end.
const MOST_DOUBLINGS: u32 = 4;

impl Dispatcher {
    pub(super) fn on_failed(&mut self, worker: WorkerId, ticket: Ticket, cause: String) {
        if self.workers.get(&worker).is_some_and(|known| known.holding == Some(ticket)) {
            self.judge(worker, Blame::Certain, cause);
            self.free(worker);
        }
    }

    pub(super) fn on_left(&mut self, worker: WorkerId, fault: Option<String>) {
        if let Some(cause) = fault.filter(|_| self.resumes.is_none()) {
            self.judge(worker, Blame::Possible, cause);
        }
        self.idle.remove(&worker);
        self.resting.remove(&worker);
        let Some(gone) = self.workers.remove(&worker) else { return };
        self.nodes.note_leaving(&gone.node);
        if let Some(Ticket { study, index, .. }) = gone.holding {
            self.studies[study].leases.release(index);
        }
    }

    pub(super) fn on_alive(&mut self, worker: WorkerId) {
        if let Some(worker) = self.workers.get_mut(&worker).filter(|worker| worker.holding.is_some()) {
            self.longest_silence = self.longest_silence.max(self.now - worker.last_alive);
            worker.last_alive = self.now;
        }
    }

    pub(super) fn on_tick(&mut self) {
        if self.now < self.next_round || self.resumes.is_some() {
            return;
        }
        self.next_round = self.now + ROUND_EVERY;
        // Those that have not rested enough go back when they are offered a task.
        self.idle.append(&mut self.resting);
        let hung = self.workers.iter().filter(|(_, worker)| self.hangs(worker));
        for worker in hung.map(|(&worker, _)| worker).collect::<Vec<_>>() {
            let Worker { name, last_alive, .. } = &self.workers[&worker];
            let cause = format!("the solver of {name} hung: no sign of life for {:.0}s", self.now - last_alive);
            self.judge(worker, Blame::Possible, cause.clone());
            self.effects.push(Effect::Send(worker, Order::Restart { cause }));
        }
    }

    fn hangs(&self, worker: &Worker) -> bool {
        let Some(timeout) = self.hang_timeout.filter(|_| worker.holding.is_some()) else { return false };
        let doublings = self.nodes.get(&worker.node).faults.min(MOST_DOUBLINGS);
        let allowed = (timeout * f64::from(1 << doublings)).max(SILENCE_MARGIN * self.longest_silence);
        self.now - worker.last_alive > allowed
    }

    /// Ends the worker's lease, and counts the fault against its task or its node.
    fn judge(&mut self, worker: WorkerId, blame: Blame, cause: String) {
        let Some(faulty) = self.workers.get_mut(&worker) else { return };
        let Some(Ticket { study, index, .. }) = faulty.holding.take() else { return };
        let node = faulty.node.clone();
        let connected = self.workers.values().map(|worker| worker.node.as_str());
        match self.nodes.note_fault(&node, connected, self.now) {
            Culprit::Task => self.change(study, |study| study.strike(index, blame, cause)),
            Culprit::Node { rest } => {
                self.studies[study].leases.release(index);
                let faults = self.nodes.get(&node).faults;
                self.effects.extend(rest.map(|rest| Effect::Blamed { node, faults, rest, cause }));
            }
        }
    }
}
