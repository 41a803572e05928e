//! Files in and out.
//!
//! `read` makes problems and solutions of files, and `write` makes files of packings. Neither imports the other: what
//! they share stands below both, and `inspection`, which shows what was read, stands above.

mod artwork;
mod covering;
mod error;
mod extent;
mod inspection;
mod keywords;
mod read;
mod sources;
mod unit;
mod wording;
mod write;

pub use covering::{cover_meshes, covered};
pub use error::Error;
pub use extent::Extent;
pub use inspection::doubts_svg;
pub use keywords::format_of;
pub use read::{
    Input, Options, PROBLEM_SCHEMA, StockFlag, Uncut, files_at, holds_parts, parse_input, parse_problem,
    parse_solution, read_input, read_known, read_problem, read_recounted, read_solution, verify_solution,
    verify_solution_text, without_quantity,
};
pub use sources::Sources;
pub use unit::Unit;
pub use write::{
    Arrangement, Cut, MOST_COPIES_DRAWN, OBSTACLE, Pattern, Proof, Spread, interlocking_warning, item_colour,
    item_triangles, layout_dxf, layout_dxf_r12, layout_svg, patterns, picture_svg, placements_csv, resizing_warning,
    scene_3mf, scene_glb, scene_stl, solution_json, solution_svg,
};
