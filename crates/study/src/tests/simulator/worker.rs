//! A simulated worker. It keeps to the protocol as the real one does, and a task takes it three steps.

use std::collections::VecDeque;

use crate::samples::{candidate, done};
use crate::{Assignment, Event, Order, Task, Ticket, WorkerId};

pub struct Worker {
    name: String,
    node: u64,
    /// Its solver takes no step, and its link lives on.
    pub hangs: bool,
    pub link: Option<WorkerId>,
    /// On their way to the coordinator.
    pub reports: VecDeque<Event>,
    /// On their way to this worker.
    pub orders: VecDeque<Order>,
    /// The ticket, the seed and the steps done.
    task: Option<(Ticket, u64, u8)>,
    /// Tickets and seeds.
    unsaved: Vec<(Ticket, u64)>,
    ever_done: Vec<(Ticket, u64)>,
}

/// There are few values, so that ties are common.
pub fn result_of(seed: u64) -> f64 {
    100.0 + (seed % 8) as f64 / 2.0
}

impl Worker {
    pub fn new(node: u64, process: u64) -> Self {
        let (link, reports, orders, task, unsaved, ever_done) = Default::default();
        Self { name: format!("host:{process}"), node, hangs: false, link, reports, orders, task, unsaved, ever_done }
    }

    /// A new process takes its place. Gives the link that this leaves dead.
    pub fn replace(&mut self, process: u64) -> Option<WorkerId> {
        std::mem::replace(self, Self::new(self.node, process)).link
    }

    pub fn has_task(&self) -> bool {
        self.task.is_some()
    }

    pub fn connect(&mut self, worker: WorkerId) {
        self.link = Some(worker);
        self.reports = VecDeque::from([Event::Joined { worker, name: self.name.clone(), node: self.node.to_string() }]);
        self.unsaved.clone().into_iter().for_each(|result| self.report(result));
        self.reports.push_back(Event::Ready { worker, holding: self.task.map(|(ticket, ..)| ticket) });
    }

    pub fn disconnect(&mut self) -> Option<WorkerId> {
        self.orders.clear();
        self.link.take()
    }

    /// False if the process ends.
    pub fn obey(&mut self) -> bool {
        match self.orders.pop_front() {
            Some(Order::Assign(Assignment { ticket, task: Task::Start { seed, checkpoint, .. }, .. })) => {
                self.task = Some((ticket, seed, checkpoint.map_or(0, |state| state.0[0])));
            }
            Some(Order::Cancel) => self.task = None,
            Some(Order::Restart { .. }) => return false,
            _ => {}
        }
        true
    }

    pub fn work(&mut self) {
        let Some((ticket, seed, steps)) = self.task.as_mut().filter(|_| !self.hangs) else { return };
        let (ticket, seed) = (*ticket, *seed);
        *steps += 1;
        if *steps == 2 {
            self.reports.extend(self.link.map(|worker| Event::Alive { worker }));
        }
        match steps {
            // Sometimes as good as the result, with another layout: the result must still win.
            1 => self
                .reports
                .push_back(Event::Found { ticket, candidate: candidate(result_of(seed) + (seed % 3) as f64, 0) }),
            2 => self.reports.push_back(Event::Checkpoint { ticket, state: vec![2] }),
            _ => {
                self.task = None;
                self.unsaved.push((ticket, seed));
                self.ever_done.push((ticket, seed));
                self.report((ticket, seed));
            }
        }
    }

    /// Reports an old result again, if there is one.
    pub fn repeat(&mut self, choice: u16) -> bool {
        let old = self.ever_done.get(usize::from(choice) % self.ever_done.len().max(1)).copied();
        old.filter(|_| self.link.is_some()).map(|result| self.report(result)).is_some()
    }

    pub fn forget(&mut self, saved: Ticket) {
        self.unsaved.retain(|(ticket, _)| *ticket != saved);
    }

    fn report(&mut self, (ticket, seed): (Ticket, u64)) {
        self.reports.extend(self.link.map(|worker| done(worker, ticket, result_of(seed), seed)));
    }
}
