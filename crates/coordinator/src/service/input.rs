//! What the network edge hands to the main loop.

use phipack_study::{Event, Ticket, WorkerId};
use tokio::sync::mpsc;

use super::orders::Mail;

/// What the main loop receives.
pub enum Input {
    Event(Event),
    /// A worker is in, and this is the way to it.
    Joined {
        worker: WorkerId,
        name: String,
        node: String,
        mailbox: mpsc::UnboundedSender<Mail>,
    },
    /// These results are on the disk.
    Saved(Vec<(WorkerId, Ticket)>),
}
