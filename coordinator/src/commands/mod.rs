//! The subcommands. Each has a `run` that gives the exit code.

pub mod access;
pub mod bench;
pub mod check;
pub mod completions;
pub mod export;
pub mod inspect;
pub mod schema;
pub mod status;
