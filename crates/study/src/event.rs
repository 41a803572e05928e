//! What the core is told, and what it asks to have done.

use phipack_solver::tree::{Descent, Explored};

use super::record::Checkpoint;
use super::{Packing, Record};

/// One link to one solver process.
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

/// A layout that has passed the check on the coordinator, with the value that the check gave.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub value: f64,
    pub packing: Packing,
}

/// What a task came to.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// As the worker reports it, unless there is a candidate.
    pub value: Option<f64>,
    pub candidate: Option<Candidate>,
    pub work: u64,
    pub seconds: f64,
    /// `seconds` covers only the work since a checkpoint.
    pub resumed: bool,
    /// What became of the branch, if the task was one.
    pub explored: Option<Box<Explored>>,
}

#[derive(Clone, Debug)]
pub enum Event {
    Joined {
        worker: WorkerId,
        name: String,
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
    },
    Failed {
        worker: WorkerId,
        ticket: Ticket,
        cause: String,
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
}

#[derive(Clone, Debug)]
pub enum Order {
    /// Replaces whatever task the worker has.
    Assign(Assignment),
    Best(f64),
    Cancel,
    End {
        resumes: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub ticket: Ticket,
    pub seed: u64,
    pub work: u64,
    pub from: Option<Packing>,
    pub checkpoint: Option<Checkpoint>,
    pub best: Option<f64>,
    pub repeatable: bool,
    /// Makes the task a branch of the tree instead of a start.
    pub descent: Option<Descent>,
}
