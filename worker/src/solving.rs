//! The solver's thread. It runs one job at a time, while the main thread keeps the link alive.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::Instant;

use phipack_proto::encode;
use phipack_proto::wire::report::Kind;
use phipack_proto::wire::{Done, Failed};
use phipack_solver::{Solver, Watch};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use crate::descending::descend;
use crate::job::{Job, Subject};

const STACK_BYTES: usize = 64 << 20;

/// A job that ran to its end, with its `Done` or `Failed` report.
pub type Ended = (Arc<Job>, Kind);

pub fn spawn() -> std::io::Result<(mpsc::Sender<Arc<Job>>, UnboundedReceiver<Ended>)> {
    let (jobs, queue) = mpsc::channel::<Arc<Job>>();
    let (results, ended) = unbounded_channel();
    std::thread::Builder::new().name("solver".into()).stack_size(STACK_BYTES).spawn(move || {
        let (mut prepared, mut tree) = (None, None);
        for job in queue.iter().filter(|job| !job.as_ref().should_stop()) {
            let run = || match &job.descent {
                Some(descent) => descend(&job, descent, &mut tree),
                None => solve(&job, &mut prepared),
            };
            let result = catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|panic| {
                let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                Err(format!("the solver panicked: {}", text.unwrap_or("no message")))
            });
            let report = result.unwrap_or_else(|cause| Some(Kind::Failed(Failed { ticket: job.ticket, cause })));
            if report.is_some_and(|report| results.send((job, report)).is_err()) {
                return;
            }
        }
    })?;
    Ok((jobs, ended))
}

/// `None` if the job was stopped. The solver is kept for the next job, unless this one panics.
fn solve(mut job: &Job, prepared: &mut Option<(Arc<Subject>, Solver)>) -> Result<Option<Kind>, String> {
    let subject = job.subject.clone();
    let mut solver = match prepared.take().filter(|(known, _)| Arc::ptr_eq(known, &subject)) {
        Some((_, solver)) => solver,
        None => Solver::new(&subject.problem, subject.options).map_err(|error| error.to_string())?,
    };
    let (started, task) = (Instant::now(), &job.task);
    let outcome = solver.run(task, &mut job);
    *prepared = Some((subject, solver));
    Ok(outcome.finished.then(|| {
        Kind::Done(Done {
            ticket: job.ticket,
            value: outcome.value.filter(|value| value.is_finite()),
            layout: outcome.solution.as_ref().map(encode),
            work: outcome.work,
            seconds: started.elapsed().as_secs_f64(),
            resumed: task.checkpoint.is_some(),
            explored: None,
        })
    }))
}
