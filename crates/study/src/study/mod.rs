//! One study while it runs: its ledger, its clock and the leases on its tasks. `starts` and `branches` add what is
//! particular to each kind of task.

mod branches;
mod discarded;
mod leases;
mod population;
mod regions;
mod starts;

use std::sync::Arc;

use phipack_model::{Problem, Score};

use crate::candidate::Candidate;
use crate::event::{Assignment, Ticket, WorkerId};
use crate::ledger::{Ending, Growth, Ledger, Limits, OpenTask, Record};
use crate::policy::proof::Shares;
use crate::policy::{self, pool};
use crate::settings::Settings;
use crate::task::{Detail, Outcome};
use discarded::Discarded;
pub(crate) use leases::Blame;
use leases::{Leases, Verdict};
use population::Likeness;
pub(crate) use regions::Regions;

/// The seconds between records of the clock: the most that a crash can add to a time limit.
const CLOCK_STEP: f64 = 1.0;

pub struct Study {
    pub settings: Settings,
    pub ledger: Ledger,
    pub elapsed: f64,
    /// In a table, the time on its own clock at which its present turn ends. Its tasks are planned to be in by then.
    pub turn_ends: Option<f64>,
    pub discarded: Discarded,
    /// Applied to the ledger, but not yet passed on to the journal.
    pub(crate) records: Vec<Record>,
    pub(crate) leases: Leases,
    /// `None` if every start is on the whole layout.
    pub(crate) regions: Option<Regions>,
    /// `None` if packings are akin only to their parents.
    likeness: Option<Likeness>,
    /// Those of the pool.
    places: usize,
    shares: Shares,
}

impl Study {
    /// Goes on from a ledger, which is empty for a new study. `build` names the code that reads and writes checkpoints.
    pub fn open(settings: Settings, ledger: Ledger, limits: Limits, build: &str) -> Self {
        let checkpoints = ledger.checkpoints();
        let set_aside = ledger.aside.clone();
        let mut study = Self {
            settings,
            elapsed: ledger.elapsed,
            turn_ends: None,
            likeness: None,
            places: ledger.pool.len().max(pool::SMALLEST),
            ledger,
            discarded: Discarded::default(),
            records: Vec::new(),
            leases: Leases::default(),
            regions: None,
            shares: Shares::default(),
        };
        study.record(Record::Opened { build: build.to_owned(), limits });
        study.discarded.checkpoints = checkpoints - study.ledger.checkpoints();
        // Opening gives the starts that were set aside another try, which never comes if the study is over.
        if study.ending().is_some() {
            for (index, cause) in set_aside {
                study.record(Record::SetAside { index, cause });
            }
        }
        study.leases.add(study.ledger.open.keys().copied().filter(|index| !study.ledger.aside.contains_key(index)));
        study
    }

    /// Lets the workers of a timed study share one layout if the problem is large, and otherwise lets the pool tell its
    /// packings apart by where their copies lie.
    pub fn use_geometry(&mut self, problem: &Arc<Problem>) {
        self.regions = policy::regions::most(problem).map(|most| Regions { problem: problem.clone(), most });
        self.likeness = self.regions.is_none().then(|| Likeness::new(problem));
    }

    pub fn ending(&self) -> Option<Ending> {
        self.ledger.ending(self.settings.objective)
    }

    pub fn best_score(&self) -> Option<Score> {
        self.ledger.pool.first().map(|incumbent| incumbent.score(self.settings.objective))
    }

    pub(crate) fn advance(&mut self, seconds: f64) {
        self.elapsed += seconds;
        let time_is_up = self.ledger.limits.seconds.is_some_and(|limit| self.elapsed >= limit);
        if time_is_up || self.elapsed >= self.ledger.elapsed + CLOCK_STEP {
            self.record_clock();
        }
    }

    pub(crate) fn record_clock(&mut self) {
        self.record(Record::Clock { elapsed: self.elapsed });
    }

    /// Leases out the next task. One that should still rest goes out only if there is no other. A worker
    /// that `is_on_trial` gets a fresh start, if there is one.
    pub(crate) fn lease(
        &mut self,
        study: usize,
        worker: WorkerId,
        rate: Option<f64>,
        workers: usize,
        is_on_trial: bool,
    ) -> Option<Assignment> {
        let index = if is_on_trial && self.has_fresh_starts() {
            self.issue(rate, workers)
        } else {
            self.next_branch().or_else(|| self.next_start(rate, workers)).or_else(|| self.leases.first_waiting())?
        };
        let open = self.ledger.open_task(index)?;
        let ticket = Ticket { study, index, stamp: open.stamp() };
        let task = match open {
            OpenTask::Start(start) => self.start_task(start),
            OpenTask::Branch(branch) => self.branch_task(branch)?,
        };
        self.leases.grant(index, worker);
        Some(Assignment { ticket, task, best: self.best_score() })
    }

    /// Lets a worker go on with a task from before it lost its link, unless another has it by now.
    pub(crate) fn reclaim(&mut self, ticket: Ticket, worker: WorkerId) -> bool {
        self.open_task(ticket).is_some() && self.leases.grant(ticket.index, worker)
    }

    /// Counts a result, unless its task is done already. Gives the worker whose lease this ends.
    pub(crate) fn complete(
        &mut self,
        ticket: Ticket,
        outcome: Outcome,
        candidate: Option<Candidate>,
        worker: String,
    ) -> Option<WorkerId> {
        let checked_value = candidate.as_ref().map(|candidate| candidate.value);
        // The packing goes first: a journal cut between the two records then repeats the task, and loses nothing.
        if let Some(candidate) = candidate {
            self.offer(candidate.clone(), Some(ticket), true);
            if let Some(OpenTask::Start(start)) = self.open_task(ticket) {
                self.stitch_in(start.plan, &candidate);
            }
        }
        let holder = self.leases.holder(ticket.index);
        match (self.open_task(ticket)?, &outcome.detail) {
            (OpenTask::Start(start), Detail::Start { .. }) => {
                self.finish_start(ticket.index, start.plan, &outcome, checked_value, worker);
            }
            (OpenTask::Branch(_), Detail::Branch(explored)) => self.finish_branch(ticket.index, explored),
            _ => self.strike(ticket.index, Blame::Possible, "its result is of another kind of task".into()),
        }
        holder
    }

    /// Counts a fault against a task, and ends its lease.
    pub(crate) fn strike(&mut self, index: u64, blame: Blame, cause: String) {
        let Some(verdict) = self.leases.strike(index, blame, self.elapsed) else { return };
        let Some(open) = self.ledger.open_task(index) else { return };
        self.record(match (verdict, open) {
            (Verdict::TryAgain { strikes }, _) => Record::Struck { index, strikes },
            (Verdict::SetAside, OpenTask::Start(_)) => Record::SetAside { index, cause },
            (Verdict::SetAside, OpenTask::Branch(_)) => Record::Tree(Growth::SetAside { index, cause }),
        });
    }

    fn open_task(&self, ticket: Ticket) -> Option<OpenTask<'_>> {
        self.ledger.open_task(ticket.index).filter(|open| open.stamp() == ticket.stamp)
    }

    fn record(&mut self, record: Record) {
        self.ledger.apply(&record);
        self.records.push(record);
    }
}
