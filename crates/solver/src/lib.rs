//! Finds dense packings. Everything here is a function of the problem and a [`Task`]: no files, clocks or network.

mod task;
pub mod tree;

use phipack_model::Problem;

pub use task::{Backend, Options, Outcome, Strategy, Task, Unwatched, Watch};

/// Why a solver could not be set up.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{0}")]
    BackendMissing(String),
}

impl Backend {
    /// Whether this back end can be used on this machine.
    pub fn probe(self) -> Result<(), Error> {
        unimplemented!()
    }
}

/// A problem prepared for solving. Make one and give it many tasks.
pub struct Solver {}

impl Solver {
    pub fn new(_problem: &Problem, _options: Options) -> Result<Self, Error> {
        unimplemented!()
    }

    /// The work of a short start: the least that is worth a task. Longer runs are multiples of it.
    pub fn unit_of_work(_problem: &Problem) -> u64 {
        unimplemented!()
    }

    /// Runs the task. Unless `watch` stops it or names a best value, the same task gives the same outcome.
    pub fn run(&mut self, _task: &Task, _watch: &mut dyn Watch) -> Outcome {
        unimplemented!()
    }
}
