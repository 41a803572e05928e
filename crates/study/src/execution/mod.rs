//! Runs tasks. It is the same code in a worker process and on a thread.

mod executor;
mod job;
mod stopwatch;

pub use executor::{Executor, Finished};
pub use job::{Brief, Job, Reporter};
pub use stopwatch::Stopwatch;
