//! Pictures of packings, as SVG.

mod page;
mod planar;
mod png;
mod raster;
mod spatial;

use phipack_model::{Layout, Problem};

pub use page::MOST_COPIES_DRAWN;

/// A picture of the layout, with a colour for each item and its name on hover. Beyond [`MOST_COPIES_DRAWN`] it is
/// a raster, and says so.
pub fn picture_svg(problem: &Problem, layout: &Layout) -> String {
    if problem.dimension() == 2 { planar::picture(problem, layout) } else { spatial::picture(problem, layout) }
}
