//! Solution files, whoever wrote them.

mod layout;
mod mismatch;
mod verify;

pub use layout::{parse_solution, read_solution};
pub use verify::verify_solution;
