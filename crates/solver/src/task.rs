//! What the solver is asked to do, and how it reports back.

use phipack_model::Solution;
use rand::SeedableRng;

use crate::{Operator, Random, Region};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub strategy: Strategy,
    pub backend: Backend,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// A soft search, then the exact polish.
    #[default]
    Search,
    /// The papers' method: a random start grown from tiny copies, then the exact polish.
    Classic,
}

/// The solver of the non-linear programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    /// POUNCE, a Rust port of Ipopt.
    #[default]
    Embedded,
    /// The system's Ipopt library, loaded at run time.
    Ipopt,
}

/// One run of the solver.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Task {
    pub seed: u64,
    /// The budget, in counted work. A unit takes roughly a microsecond.
    pub work: u64,
    /// A solution to improve, instead of a fresh start. It need not be quite valid, nor have the right counts.
    pub from: Option<Solution>,
    /// The second parent of a crossover.
    pub mate: Option<Solution>,
    /// Without one, the seed chooses.
    pub operator: Option<Operator>,
    /// The only part of `from` whose copies are rearranged. The others merely yield.
    pub region: Option<Region>,
    /// What an interrupted run of this same task last passed to [`Watch::checkpoint`].
    pub checkpoint: Option<Vec<u8>>,
}

impl Task {
    /// A generator for each stage, so that a run that resumes at one draws the same numbers.
    pub(crate) fn random(&self, stage: u64) -> Random {
        Random::seed_from_u64(self.seed ^ (stage + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    /// The best valid solution of this run. There is none if all that it found was invalid or could not win.
    pub solution: Option<Solution>,
    /// The value of `solution`, or else an estimate of the value that the run came to.
    pub value: Option<f64>,
    /// The work done, including that before a checkpoint.
    pub work: u64,
    /// False if [`Watch::should_stop`] cut the run short.
    pub finished: bool,
}

/// The solver's view of the study while it runs a task.
pub trait Watch {
    /// Asked very often, so it should be cheap.
    fn should_stop(&self) -> bool {
        false
    }

    /// The share of its planned time that the task has used. A run that is behind with its work does less of it.
    fn time_used(&self) -> f64 {
        0.0
    }

    /// The best value known anywhere. The run may skip polishing what cannot beat it.
    fn best(&self) -> Option<f64> {
        None
    }

    /// Takes a solution that passed the check and is the run's best so far.
    fn found(&mut self, _solution: &Solution, _value: f64) {}

    /// Takes a state from which the task can resume to the very same outcome.
    fn checkpoint(&mut self, _state: &[u8]) {}
}

/// Lets every task run to its end.
pub struct Unwatched;

impl Watch for Unwatched {}
