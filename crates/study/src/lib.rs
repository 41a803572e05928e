//! A study: many tasks on one problem, and the best packings that they find.
//!
//! The core is pure. A [`Dispatcher`] turns `(state, event, now)` into effects, and touches no clock, file or socket.
//! Whatever must survive a crash is in a study's [`Ledger`], which changes only by applying a [`Record`], so running
//! live and replaying the journal cannot disagree. `policy` decides which task comes next and which packings are kept.
//!
//! Two parts use the clock: an [`Executor`] runs a [`Task`] for any kind of worker, and [`run_on_threads`] drives the
//! core with threads as its workers. The coordinator drives the same core over gRPC.

mod candidate;
mod dispatcher;
mod event;
mod execution;
mod first_packing;
mod ledger;
mod policy;
mod salvage;
#[doc(hidden)]
pub mod samples;
mod settings;
mod study;
mod table;
mod task;
#[cfg(test)]
mod tests;
mod threads;

pub use candidate::Candidate;
pub use dispatcher::Dispatcher;
pub use event::{Assignment, Effect, Event, Order, Ticket, WorkerId};
pub use execution::{Brief, Executor, Finished, Job, Reporter, Stopwatch};
pub use first_packing::FirstPacking;
pub use ledger::{
    Ancestor, Blob, Ending, Improvement, Incumbent, Ledger, Limits, Packing, Record, Standing, Start, Tally, Yield,
    host_of,
};
pub use salvage::{Losses, Salvage};
pub use settings::Settings;
pub use study::Study;
pub use table::{Entry, Given};
pub use task::{Detail, Outcome, Task};
pub use threads::{Observer, run_on_threads};
