//! Finds dense packings. Everything here is a function of the problem and a [`Task`]: no files, clocks or network.

#[doc(hidden)]
pub mod bench;
mod classic;
mod construct;
mod container;
mod frame;
mod isometry;
mod measures;
mod nlp;
mod operator;
mod pins;
mod polish;
mod region;
mod rotation;
mod run;
#[cfg(test)]
mod samples;
mod search;
mod settle;
mod sites;
mod solver;
mod stock;
mod task;
pub mod tree;

pub use measures::can_tangle;
pub use operator::Operator;
pub use region::{Region, stitch};
pub use settle::least_work as settling_work;
pub use sites::Sites;
pub use solver::Solver;
pub use task::{Backend, Options, Outcome, Strategy, Task, Unwatched, Watch};

/// A generator whose stream is the same on every platform and in every version of `rand`.
type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Why a solver could not be set up.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{0}")]
    BackendMissing(String),
    #[error("the problem mixes 2D and 3D shapes, or has one that cannot be measured")]
    Shapes,
    #[error("the strategy classic {0}; use the strategy search")]
    NotClassic(&'static str),
}
