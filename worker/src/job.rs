//! A task in progress: what the solver's thread and the link's thread share.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use phipack_model::{Problem, Solution};
use phipack_proto::wire::report::Kind;
use phipack_proto::wire::{Assignment, Checkpoint, Found, Ticket};
use phipack_proto::{decode, encode, report_limit};
use phipack_solver::tree::Descent;
use phipack_solver::{Options, Task, Watch};
use tokio::sync::Notify;

/// Checkpoints go out this often at first, then after a twentieth of the task's age, so that long tasks load the
/// journal lightly.
const CHECKPOINT_PAUSES: [Duration; 2] = [Duration::from_secs(5), Duration::from_secs(120)];

/// A problem, and how to solve it.
pub struct Subject {
    pub problem: Problem,
    pub options: Options,
}

pub struct Job {
    pub ticket: Option<Ticket>,
    pub subject: Arc<Subject>,
    pub task: Task,
    /// If there is one, it is run instead of `task`.
    pub descent: Option<Descent>,
    repeatable: bool,
    stop: AtomicBool,
    /// The bits of the study's best value; NaN while there is none.
    best: AtomicU64,
    news: Mutex<News>,
    /// Rung when there is news.
    bell: Arc<Notify>,
    started: Instant,
}

/// Only the newest of each kind is kept, so a slow link never holds the solver up.
#[derive(Default)]
struct News {
    found: Option<Found>,
    found_sent: bool,
    checkpoint: Option<Vec<u8>>,
    /// The task's age when a checkpoint last went out.
    checkpoint_sent: Duration,
}

impl Job {
    pub fn new(assignment: Assignment, subject: Arc<Subject>, bell: Arc<Notify>) -> anyhow::Result<Self> {
        let Assignment { ticket, seed, work, from, checkpoint, best, repeatable, descent, .. } = assignment;
        let from = from.map(|bytes| decode(&bytes)).transpose()?;
        let task = Task { seed, work, from, checkpoint: checkpoint.map(Vec::from) };
        let (stop, best) = (AtomicBool::new(false), AtomicU64::new(best.unwrap_or(f64::NAN).to_bits()));
        Ok(Self {
            ticket,
            subject,
            task,
            descent: descent.map(|bytes| decode(&bytes)).transpose()?,
            repeatable,
            stop,
            best,
            news: Mutex::default(),
            bell,
            started: Instant::now(),
        })
    }

    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    pub fn set_best(&self, value: f64) {
        self.best.store(value.to_bits(), Ordering::Relaxed);
    }

    /// What has not been reported yet. When `urgent`, as a link opens or closes, that is everything worth having.
    pub fn take_news(&self, urgent: bool) -> impl Iterator<Item = Kind> + use<> {
        let mut news = self.news();
        let found = if urgent || !news.found_sent { news.found.clone() } else { None };
        news.found_sent = true;
        let due = urgent || self.checkpoint_is_due(&news);
        let state = news.checkpoint.take_if(|_| due);
        if state.is_some() {
            news.checkpoint_sent = self.started.elapsed();
        }
        let checkpoint = state.map(|state| Checkpoint { ticket: self.ticket, state: state.into() });
        let found = found.filter(|found| self.beats_best(found.value));
        found.map(Kind::Found).into_iter().chain(checkpoint.map(Kind::Checkpoint))
    }

    fn checkpoint_is_due(&self, news: &News) -> bool {
        let age = self.started.elapsed();
        age - news.checkpoint_sent >= (age / 20).clamp(CHECKPOINT_PAUSES[0], CHECKPOINT_PAUSES[1])
    }

    fn shared_best(&self) -> Option<f64> {
        Some(f64::from_bits(self.best.load(Ordering::Relaxed))).filter(|best| !best.is_nan())
    }

    fn beats_best(&self, value: f64) -> bool {
        self.shared_best().is_none_or(|best| self.subject.problem.objective.beats(value, best))
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Watch for &Job {
    fn should_stop(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    fn best(&self) -> Option<f64> {
        self.shared_best().filter(|_| !self.repeatable)
    }

    fn found(&mut self, layout: &Solution, value: f64) {
        if self.beats_best(value) {
            let found = Found { ticket: self.ticket, value, layout: encode(layout) };
            let mut news = self.news();
            (news.found, news.found_sent) = (Some(found), false);
            self.bell.notify_one();
        }
    }

    fn checkpoint(&mut self, state: &[u8]) {
        if state.len() < report_limit(&self.subject.problem) - 1024 {
            let mut news = self.news();
            news.checkpoint = Some(state.to_vec());
            if self.checkpoint_is_due(&news) {
                self.bell.notify_one();
            }
        }
    }
}
