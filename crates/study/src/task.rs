//! What a worker can be asked to do, and what comes of it.

use phipack_solver::tree::{Descent, Explored};
use phipack_solver::{Operator, Region};

use crate::ledger::{Blob, Packing};

#[derive(Clone, Debug, PartialEq)]
pub enum Task {
    /// One run of the search.
    Start {
        seed: u64,
        work: u64,
        /// The time that it may take from now. A start that falls behind does less than its work.
        seconds: Option<f64>,
        operator: Option<Operator>,
        /// A packing to improve, instead of a fresh one, and the second parent of a crossover.
        from: Option<Packing>,
        mate: Option<Packing>,
        /// The only part of `from` that is rearranged.
        region: Option<Region>,
        checkpoint: Option<Blob>,
        /// The solver must not see the incumbent, since that would make the outcome depend on timing.
        repeatable: bool,
    },
    /// One depth-first run through a branch of the proof's tree.
    Branch(Descent),
}

/// What a task came to, apart from its packing.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// As the worker reports it. Without a packing, it is an estimate.
    pub value: Option<f64>,
    pub work: u64,
    pub seconds: f64,
    pub detail: Detail,
}

/// The part of an outcome that depends on the kind of [`Task`].
#[derive(Clone, Debug, PartialEq)]
pub enum Detail {
    Start {
        /// It went on from a checkpoint, so the seconds cover only part of the work.
        resumed: bool,
    },
    Branch(Box<Explored>),
}
