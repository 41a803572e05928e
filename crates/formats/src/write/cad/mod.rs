//! A 2D packing as a drawing at true size, with the curves and layers that its parts came with.

mod content;
mod dxf;
mod svg;

pub use self::dxf::layout_dxf;
pub use self::svg::layout_svg;
