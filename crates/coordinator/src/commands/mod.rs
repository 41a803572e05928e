//! The commands. Each has its `Arguments`, and a `run` that gives the exit code. `reading` holds the flags that they share,
//! and `failure` prints their errors.

pub mod access;
pub mod bench;
pub mod bundle;
pub mod check;
pub mod completions;
mod counts;
pub mod export;
pub mod failure;
pub mod inspect;
pub mod man;
pub mod reading;
pub mod salvage;
pub mod schema;
pub mod status;
pub mod study;
