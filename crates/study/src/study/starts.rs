//! The tasks of the multistart.

use super::Study;
use crate::event::Ticket;
use crate::ledger::{Blob, FIRST_BRANCH, Limits, OpenStart, OpenTask, Plan, Record, Start};
use crate::policy::horizon::allowance;
use crate::policy::multistart::{self, Situation};
use crate::policy::pool;
use crate::policy::proof::longest_start;
use crate::task::{Detail, Outcome, Task};

impl Study {
    /// A start that is due again, or else a fresh one. `rate` is the worker's measured work a second, and `workers`
    /// are connected.
    pub(super) fn next_start(&mut self, rate: Option<f64>, workers: usize) -> Option<u64> {
        let due = self.leases.due(..FIRST_BRANCH, self.elapsed).next();
        due.or_else(|| self.has_fresh_starts().then(|| self.issue(rate, workers)))
    }

    pub(super) fn has_fresh_starts(&self) -> bool {
        self.ledger.limits.starts.is_none_or(|starts| self.ledger.next_index < starts)
    }

    pub(super) fn start_task(&self, OpenStart { plan, checkpoint, .. }: &OpenStart) -> Task {
        // A start that is taken up again may have less time than was planned, or no limit any more.
        let allowed = self.planned_limits().seconds.map(|limit| allowance(limit, self.elapsed));
        let packing = |id: Option<u64>| self.ledger.packings.get(&id?).cloned();
        Task::Start {
            seed: plan.seed,
            work: plan.work,
            seconds: plan.seconds.zip(allowed).map(|(planned, allowed)| planned.min(allowed)),
            operator: plan.operator,
            from: packing(plan.from),
            mate: packing(plan.mate),
            region: plan.share.map(|share| share.region),
            checkpoint: checkpoint.clone(),
            repeatable: self.settings.repeatable,
        }
    }

    pub(crate) fn checkpoint(&mut self, ticket: Ticket, state: Vec<u8>) {
        let Some(OpenTask::Start(start)) = self.open_task(ticket) else { return };
        let state = Blob(state.into());
        // The same state again is no progress, and must not clear the task's strikes.
        if start.checkpoint.as_ref() != Some(&state) {
            self.record(Record::Checkpoint { index: ticket.index, state });
            self.leases.note_progress(ticket.index);
        }
    }

    pub(super) fn finish_start(
        &mut self,
        index: u64,
        plan: Plan,
        outcome: &Outcome,
        checked_value: Option<f64>,
        worker: String,
    ) {
        self.record(Record::Done(Start {
            index,
            seed: plan.seed,
            operator: plan.operator,
            value: checked_value.or(outcome.value),
            checked: checked_value.is_some(),
            continued: plan.from.is_some(),
            resumed: matches!(outcome.detail, Detail::Start { resumed: true }),
            work: outcome.work,
            seconds: outcome.seconds,
            elapsed: self.elapsed,
            worker,
        }));
        self.leases.close(index);
    }

    /// Its limits, with the end of its turn as the time limit.
    fn planned_limits(&self) -> Limits {
        Limits { seconds: self.turn_ends.or(self.ledger.limits.seconds), ..self.ledger.limits }
    }

    pub(super) fn issue(&mut self, rate: Option<f64>, workers: usize) -> u64 {
        let ledger = &self.ledger;
        let limits = self.planned_limits();
        let index = ledger.next_index;
        let rate = rate.or(ledger.statistics.pace.rate());
        let situation =
            Situation { settings: &self.settings, ledger, limits, index, elapsed: self.elapsed, rate, workers };
        let ordinary = multistart::next(&situation);
        let is_fresh = ledger.done == 0 || ledger.pool.is_empty();
        // The pool does not shrink while workers are away.
        self.places = self.places.max(pool::places(workers, ledger.done));
        let mut plan = match self.regions.as_ref().and_then(|_| multistart::next_of_large(&situation, is_fresh)) {
            Some(fresh) if is_fresh => fresh,
            Some(round) => self.in_a_region(round, workers).unwrap_or(ordinary),
            None => ordinary,
        };
        if limits.gap.is_some() && self.ledger.proof.has_work() {
            plan.work = plan.work.min(longest_start(self.elapsed, self.settings.unit));
        }
        self.shares.note_start(plan.work);
        self.record(Record::Issued { index, plan });
        self.leases.add([index]);
        index
    }
}
