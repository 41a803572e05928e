//! From files to a problem or a solution.
//!
//! `input` takes whatever a user brings: a `problem` file, a `list`, or files of `parts`, each a `drawing` or a `mesh`,
//! or a `folder` of those.

mod context;
mod conversion;
mod document;
mod drawing;
mod fault;
mod folder;
mod input;
mod list;
mod mesh;
mod names;
mod options;
mod parts;
mod problem;
mod quantity;
mod solution;
mod text;

pub(crate) use drawing::Doubts;
pub use folder::files_at;
pub(crate) use input::doubts;
pub use input::{Input, holds_parts, parse_input, parse_problem, read_input, read_problem};
pub use list::read_known;
pub use options::{Options, StockFlag, Uncut};
pub use problem::PROBLEM_SCHEMA;
pub(crate) use problem::plain_problem;
pub use quantity::without_quantity;
pub use solution::{parse_solution, read_recounted, read_solution, verify_solution, verify_solution_text};
