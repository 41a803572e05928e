//! A task in progress: what the solver's thread and the link's thread share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Context;
use phipack_model::{Score, Solution};
use phipack_proto::wire::report::Content;
use phipack_proto::wire::{Assignment, Checkpoint, Claim, Found, Ticket};
use phipack_proto::{report_limit, task_from_wire};
use phipack_study::{Brief, Job, Reporter};
use tokio::sync::Notify;

/// The pause between checkpoints is the task's age divided by this, within limits, so that long tasks load the journal
/// lightly.
const AGE_PER_PAUSE: u32 = 20;
const SHORTEST_PAUSE: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(120);
/// Room for the rest of the message that carries a checkpoint.
const ENVELOPE_BYTES: usize = 1024;

pub struct Attempt {
    pub ticket: Option<Ticket>,
    pub job: Job,
    news: Mutex<News>,
    /// Notified when there is news to send.
    has_news: Arc<Notify>,
    started: Instant,
}

/// Only the newest of each kind is kept, so a slow link never holds the solver up.
#[derive(Default)]
struct News {
    found: Option<(Score, Claim)>,
    found_sent: bool,
    checkpoint: Option<Vec<u8>>,
    /// The task's age when a checkpoint last went out.
    checkpoint_sent: Duration,
}

impl Attempt {
    pub fn new(assignment: Assignment, brief: Arc<Brief>, has_news: Arc<Notify>) -> anyhow::Result<Self> {
        let task = assignment.task.context("the coordinator sent an unknown task")?;
        let task = task_from_wire(task, &brief.problem).context("cannot read the coordinator's task")?;
        let job = Job::new(brief, task, assignment.best.map(Score::from));
        Ok(Self { ticket: assignment.ticket, job, news: Mutex::default(), has_news, started: Instant::now() })
    }

    /// What has not been reported yet. When `urgent`, as a link opens or closes, that is everything worth having.
    pub fn take_news(&self, urgent: bool) -> impl Iterator<Item = Content> + use<> {
        let mut news = self.news();
        let found = if urgent || !news.found_sent { news.found.clone() } else { None };
        news.found_sent = true;
        let found = found.filter(|(score, _)| self.job.would_be_best(*score));
        let found = found.map(|(_, claim)| Found { ticket: self.ticket, claim: Some(claim) });

        let due = urgent || self.checkpoint_is_due(&news);
        let state = news.checkpoint.take_if(|_| due);
        if state.is_some() {
            news.checkpoint_sent = self.started.elapsed();
        }
        let checkpoint = state.map(|state| Checkpoint { ticket: self.ticket, state: state.into() });
        found.map(Content::Found).into_iter().chain(checkpoint.map(Content::Checkpoint))
    }

    fn checkpoint_is_due(&self, news: &News) -> bool {
        let age = self.started.elapsed();
        age - news.checkpoint_sent >= (age / AGE_PER_PAUSE).clamp(SHORTEST_PAUSE, LONGEST_PAUSE)
    }

    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Reporter for &Attempt {
    fn found(&mut self, solution: &Solution, score: Score) {
        let claim = Claim::new(solution, score);
        let mut news = self.news();
        news.found = Some((score, claim));
        news.found_sent = false;
        self.has_news.notify_one();
    }

    fn checkpoint(&mut self, state: &[u8]) {
        if state.len() + ENVELOPE_BYTES < report_limit(&self.job.brief.problem) {
            let mut news = self.news();
            news.checkpoint = Some(state.to_vec());
            if self.checkpoint_is_due(&news) {
                self.has_news.notify_one();
            }
        }
    }
}
