//! Solution files, whoever wrote them.

mod layout;
mod mismatch;
mod recounted;
mod verify;

pub use layout::{parse_solution, read_solution};
pub use recounted::read_recounted;
pub use verify::{verify_solution, verify_solution_text};
