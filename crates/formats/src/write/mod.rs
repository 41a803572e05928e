//! From a packing to files: the `solution`, a `csv` table, `cad` drawings to cut, 3D `scene`s, and `picture`s.

mod cad;
mod csv;
mod markup;
mod palette;
mod picture;
mod resizing;
mod scene;
mod solids;
mod solution;

pub(crate) use self::cad::{Marked, marked_svg};
pub use self::cad::{layout_dxf, layout_dxf_r12, layout_svg};
pub use self::csv::placements_csv;
pub use self::palette::item_colour;
pub use self::picture::{MOST_COPIES_DRAWN, picture_svg};
pub use self::resizing::resizing_warning;
pub use self::scene::{scene_3mf, scene_glb, scene_stl};
pub use self::solids::item_triangles;
pub use self::solution::{Proof, solution_json};
