//! What the core is told, and what it asks to have done.

use phipack_model::Score;

use crate::candidate::Candidate;
use crate::ledger::Record;
use crate::task::{Outcome, Task};

/// One link to one solver, in a process or on a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WorkerId(pub u64);

/// Names one task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket {
    /// The study's position in the batch.
    pub study: usize,
    pub index: u64,
    /// Of the run that issued the task. A crash can forget a task, and its index then goes to another.
    pub stamp: u32,
}

#[derive(Clone, Debug)]
pub enum Event {
    Joined {
        worker: WorkerId,
        name: String,
        /// Names what has started the worker, and would start another in its place.
        node: String,
    },
    /// The worker wants a task, or to go on with the one it held before it lost its link.
    Ready {
        worker: WorkerId,
        holding: Option<Ticket>,
    },
    Found {
        ticket: Ticket,
        candidate: Candidate,
    },
    Checkpoint {
        ticket: Ticket,
        state: Vec<u8>,
    },
    Done {
        worker: WorkerId,
        ticket: Ticket,
        outcome: Outcome,
        /// `None` if the task found no solution that was worth checking.
        candidate: Option<Candidate>,
    },
    Failed {
        worker: WorkerId,
        ticket: Ticket,
        cause: String,
    },
    /// The worker's solver is still at work on its task.
    Alive {
        worker: WorkerId,
    },
    /// `fault` says what went wrong, unless the worker left of its own accord.
    Left {
        worker: WorkerId,
        fault: Option<String>,
    },
    /// Time has passed.
    Tick,
    /// Hand out nothing more and send the workers away. They wait for a coordinator that `resumes`.
    Stop {
        resumes: bool,
    },
}

#[derive(Clone, Debug)]
pub enum Effect {
    /// Append to the journal of the study at this position.
    Record(usize, Record),
    /// Send at once.
    Send(WorkerId, Order),
    /// Once every record before this is on the disk, tell the worker that its result is safe.
    Acknowledge(WorkerId, Ticket),
    /// Tell the user that a fault was the node's, which has had so many in a row and gets no task for `rest` seconds.
    Blamed { node: String, faults: u32, rest: f64, cause: String },
}

#[derive(Clone, Debug)]
pub enum Order {
    /// Replaces whatever task the worker has.
    Assign(Assignment),
    /// The study has a new incumbent.
    Best(Score),
    Cancel,
    /// The solver hangs, so only a new process can take another task.
    Restart {
        cause: String,
    },
    End {
        resumes: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub ticket: Ticket,
    pub task: Task,
    /// The score of the incumbent.
    pub best: Option<Score>,
}
