//! A task in progress, and the solver's view of it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use phipack_model::{Problem, Score, Solution};
use phipack_solver::{Options, Watch};

use super::stopwatch::Stopwatch;
use crate::task::Task;

/// A problem, and how to solve it.
pub struct Brief {
    pub problem: Arc<Problem>,
    pub options: Options,
}

/// Shared by the thread that runs the task and the thread that takes the study's orders.
pub struct Job {
    pub brief: Arc<Brief>,
    pub task: Task,
    received: Stopwatch,
    stop: AtomicBool,
    /// Set whenever the solver asks whether to stop, as it does between any two of its steps.
    has_stepped: AtomicBool,
    /// The score of the study's incumbent.
    best: Mutex<Option<Score>>,
}

/// Takes what a task has to tell before it ends. It is called on the solver's thread.
pub trait Reporter {
    /// A solution that beats the incumbent, as far as the job knows.
    fn found(&mut self, solution: &Solution, score: Score);

    /// A state from which the task can resume.
    fn checkpoint(&mut self, _state: &[u8]) {}
}

impl Job {
    pub fn new(brief: Arc<Brief>, task: Task, best: Option<Score>) -> Self {
        Self {
            brief,
            task,
            received: Stopwatch::start(),
            stop: AtomicBool::new(false),
            has_stepped: AtomicBool::new(false),
            best: Mutex::new(best),
        }
    }

    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    /// Whether the solver has taken a step since the last call.
    pub fn take_sign_of_life(&self) -> bool {
        self.has_stepped.swap(false, Ordering::Relaxed)
    }

    pub fn set_best(&self, score: Score) {
        *self.best.lock().unwrap_or_else(PoisonError::into_inner) = Some(score);
    }

    pub fn would_be_best(&self, score: Score) -> bool {
        self.best().is_none_or(|best| score < best)
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    fn best(&self) -> Option<Score> {
        *self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct JobWatch<'a> {
    pub job: &'a Job,
    pub reporter: &'a mut dyn Reporter,
}

impl Watch for JobWatch<'_> {
    fn should_stop(&self) -> bool {
        self.job.has_stepped.store(true, Ordering::Relaxed);
        self.job.is_stopped()
    }

    fn time_used(&self) -> f64 {
        match self.job.task {
            Task::Start { seconds: Some(seconds), .. } => {
                (self.job.received.elapsed().as_secs_f64() / seconds).min(1.0)
            }
            _ => 0.0,
        }
    }

    fn best(&self) -> Option<f64> {
        if matches!(self.job.task, Task::Start { repeatable: true, .. }) {
            return None;
        }
        // The cost of a cost is the value again.
        self.job.best().map(|best| self.job.brief.problem.objective.cost(best.cost))
    }

    fn found(&mut self, solution: &Solution, _value: f64) {
        let score = solution.score(&self.job.brief.problem);
        if self.job.would_be_best(score) {
            self.reporter.found(solution, score);
        }
    }

    fn checkpoint(&mut self, state: &[u8]) {
        self.reporter.checkpoint(state);
    }
}
