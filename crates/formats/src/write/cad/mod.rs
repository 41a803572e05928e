//! A 2D packing as a drawing at true size, with the curves and layers that its parts came with.

mod content;
mod dxf;
mod marked;
mod path;
mod svg;

pub(super) use self::content::{caption, fixtures};
pub use self::dxf::{layout_dxf, layout_dxf_r12};
pub(crate) use self::marked::{Marked, marked_svg};
pub use self::svg::layout_svg;
