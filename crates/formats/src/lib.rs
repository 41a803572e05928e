//! Files in and out: problems, solutions, drawings and pictures.

mod document;
mod error;
mod mesh;
mod picture;
mod problem;
mod scene;
mod solution;
mod text;

pub use error::Error;
pub use picture::{item_colour, picture_svg};
pub use problem::{parse_problem, read_problem};
pub use scene::{item_triangles, scene_3mf, scene_glb, scene_stl};
pub use solution::{Proof, parse_solution, read_solution, solution_json};
