//! The solver's thread. It runs one task at a time, while the main thread keeps the link alive.

use std::sync::{Arc, mpsc};

use phipack_proto::wire::report::Content;
use phipack_proto::wire::{Done, Failed};
use phipack_study::Executor;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use crate::attempt::Attempt;

/// An attempt that was not stopped, with its `Done` or `Failed` report.
pub type Ended = (Arc<Attempt>, Content);

pub fn spawn() -> std::io::Result<(mpsc::Sender<Arc<Attempt>>, UnboundedReceiver<Ended>)> {
    let (attempts, queue) = mpsc::channel::<Arc<Attempt>>();
    let (results, ended) = unbounded_channel();
    Executor::thread().spawn(move || {
        let mut executor = Executor::default();
        for attempt in queue {
            let report = match executor.run(&attempt.job, &mut attempt.as_ref()) {
                Some(Ok(finished)) => Content::Done(Done::new(attempt.ticket, finished, &attempt.job.brief.problem)),
                Some(Err(cause)) => Content::Failed(Failed { ticket: attempt.ticket, cause }),
                None => continue,
            };
            if results.send((attempt, report)).is_err() {
                return;
            }
        }
    })?;
    Ok((attempts, ended))
}
