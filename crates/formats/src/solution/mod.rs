//! Solution files.

mod read;
mod verify;
mod write;

pub use read::{parse_solution, read_solution};
pub use verify::verify_solution;
pub use write::{Proof, solution_json};
