//! What the benchmarks measure inside the solver. It is no part of the interface.

pub use crate::search::repeat_evaluation;
