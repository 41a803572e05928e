//! The pure core. A [`Dispatcher`] turns `(state, event, now)` into effects, and touches no clock, file or socket.
//!
//! Whatever must survive a crash is in a study's [`Ledger`], which changes only by applying a [`Record`]. Running
//! live and replaying the journal therefore cannot disagree.

mod dispatcher;
mod event;
mod ledger;
mod packing;
mod plan;
mod proof;
mod record;
#[doc(hidden)]
pub mod samples;
mod state;
mod statistics;
#[cfg(test)]
mod tests;

pub use dispatcher::Dispatcher;
pub use event::{Assignment, Candidate, Effect, Event, Order, Outcome, Ticket, WorkerId};
pub use ledger::{Ending, Ledger};
pub use packing::Packing;
pub use proof::Standing;
pub use record::{Limits, Record, Start};
pub use state::{Settings, Study};
pub use statistics::{Improvement, Tally, host_of};
