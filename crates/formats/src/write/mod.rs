//! From a packing to files: the `solution`, a `csv` table, `cad` drawings to cut, 3D `scene`s, and `picture`s.
//!
//! Drawings and scenes are of one layout. A `spread` makes one of several containers.

mod cad;
mod csv;
mod grid;
mod interlocking;
mod markup;
mod palette;
mod pattern;
mod picture;
mod resizing;
mod scene;
mod solids;
mod solution;
mod spread;

pub(crate) use self::cad::{Marked, marked_svg};
pub use self::cad::{layout_dxf, layout_dxf_r12, layout_svg};
pub use self::csv::placements_csv;
pub use self::interlocking::interlocking_warning;
pub use self::palette::{OBSTACLE, item_colour};
pub use self::pattern::{Cut, Pattern, patterns};
pub use self::picture::{MOST_COPIES_DRAWN, picture_svg, solution_svg};
pub use self::resizing::resizing_warning;
pub use self::scene::{scene_3mf, scene_glb, scene_stl};
pub use self::solids::item_triangles;
pub use self::solution::{Proof, solution_json};
pub use self::spread::{Arrangement, Spread};
