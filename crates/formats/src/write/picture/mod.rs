//! Pictures of packings, as SVG.

mod page;
mod planar;
mod spatial;

use phipack_model::{Layout, Problem};

/// A picture of the layout, with a colour for each item and its name on hover.
pub fn picture_svg(problem: &Problem, layout: &Layout) -> String {
    if problem.dimension() == 2 { planar::picture(problem, layout) } else { spatial::picture(problem, layout) }
}
