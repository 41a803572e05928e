//! Files in and out: problems, solutions, drawings and pictures.

mod document;
mod drawing;
mod error;
mod export;
mod input;
mod inspection;
mod list;
mod markup;
mod mesh;
mod options;
mod picture;
mod problem;
mod reading;
mod resizing;
mod scene;
mod schema;
mod solution;
mod sources;
mod text;
mod unit;

pub use error::Error;
pub use export::{layout_dxf, layout_svg, placements_csv};
pub use input::{Input, holds_parts, parse_problem, read_input, read_problem};
pub use options::Options;
pub use picture::{item_colour, picture_svg};
pub use resizing::resizing_warning;
pub use scene::{item_triangles, scene_3mf, scene_glb, scene_stl};
pub use schema::PROBLEM_SCHEMA;
pub use solution::{Proof, parse_solution, read_solution, solution_json, verify_solution};
pub use sources::Sources;
pub use unit::Unit;
