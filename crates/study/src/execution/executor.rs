//! Runs one job at a time, and keeps what it has prepared for the next.

use std::any::Any;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use phipack_model::Solution;
use phipack_solver::Solver;
use phipack_solver::tree::Tree;

use super::job::{Brief, Job, JobWatch, Reporter};
use super::stopwatch::Stopwatch;
use crate::task::{Detail, Outcome, Task};

const STACK_BYTES: usize = 64 << 20;

#[derive(Default)]
pub struct Executor {
    /// What the solver and the tree are prepared for.
    brief: Option<Arc<Brief>>,
    solver: Option<Solver>,
    tree: Option<Tree>,
}

/// A task that ran to its end.
pub struct Finished {
    pub outcome: Outcome,
    /// Its best. The study takes it only through the check.
    pub solution: Option<Solution>,
}

impl Executor {
    /// A thread with the stack that the solver needs.
    pub fn thread() -> std::thread::Builder {
        std::thread::Builder::new().name("solver".into()).stack_size(STACK_BYTES)
    }

    /// `None` if the job was stopped. An error is the cause of a failure or a panic.
    pub fn run(&mut self, job: &Job, reporter: &mut dyn Reporter) -> Option<Result<Finished, String>> {
        if job.is_stopped() {
            return None;
        }
        if !self.brief.as_ref().is_some_and(|brief| Arc::ptr_eq(brief, &job.brief)) {
            *self = Self { brief: Some(job.brief.clone()), ..Self::default() };
        }
        let result = match catch_unwind(AssertUnwindSafe(|| self.execute(job, reporter))) {
            Ok(result) => result.map_err(|error| error.to_string()),
            Err(panic) => Err(format!("the solver panicked: {}", message(&*panic))),
        };
        if result.is_err() {
            // What was prepared may be half changed.
            *self = Self::default();
        }
        (!job.is_stopped()).then_some(result)
    }

    fn execute(&mut self, job: &Job, reporter: &mut dyn Reporter) -> Result<Finished, Box<dyn Error>> {
        let Brief { problem, options } = &*job.brief;
        let watch = &mut JobWatch { job, reporter };
        // Each arm reads the clock after preparing, since the seconds measure the worker's speed.
        match &job.task {
            &Task::Start { seed, work, operator, ref from, ref mate, region, ref checkpoint, .. } => {
                let solver = prepared(&mut self.solver, || Solver::new(problem, *options))?;
                let started = Stopwatch::start();
                let task = phipack_solver::Task {
                    region,
                    seed,
                    work,
                    from: from.as_ref().map(|packing| packing.solution(problem)),
                    mate: mate.as_ref().map(|packing| packing.solution(problem)),
                    operator,
                    checkpoint: checkpoint.as_ref().map(|state| state.0.to_vec()),
                };
                let run = solver.run(&task, watch);
                let outcome = Outcome {
                    value: run.value.filter(|value| value.is_finite()),
                    work: run.work,
                    seconds: started.elapsed().as_secs_f64(),
                    detail: Detail::Start { resumed: checkpoint.is_some() },
                };
                Ok(Finished { outcome, solution: run.solution })
            }
            Task::Branch(descent) => {
                let tree = prepared(&mut self.tree, || Tree::new(problem))?;
                let started = Stopwatch::start();
                let mut explored = tree.explore(descent, watch)?;
                let solution = explored.solution.take();
                let outcome = Outcome {
                    value: solution.as_ref().map(|solution| solution.value(problem)),
                    work: explored.work,
                    seconds: started.elapsed().as_secs_f64(),
                    detail: Detail::Branch(explored.into()),
                };
                Ok(Finished { outcome, solution })
            }
        }
    }
}

fn prepared<T, E>(slot: &mut Option<T>, prepare: impl FnOnce() -> Result<T, E>) -> Result<&mut T, E> {
    match slot {
        Some(ready) => Ok(ready),
        None => Ok(slot.insert(prepare()?)),
    }
}

fn message(panic: &(dyn Any + Send)) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
