//! Pictures of packings, as SVG.

mod figure;
mod gallery;
mod page;
mod planar;
mod png;
mod raster;
mod spatial;

use phipack_model::{Layout, Problem, Solution};

pub use self::page::MOST_COPIES_DRAWN;
use self::page::{Page, Tile};
use super::pattern::{Pattern, patterns};

/// A picture of the layout, with a colour for each item and its name on hover. Beyond [`MOST_COPIES_DRAWN`] it is
/// a raster, and says so.
pub fn picture_svg(problem: &Problem, layout: &Layout) -> String {
    page(problem, layout, Tile::ALONE).svg(&problem.name)
}

/// The same for a whole solution. Stock is shown side by side, each pattern once, with its number and its fill.
pub fn solution_svg(problem: &Problem, solution: &Solution) -> String {
    if problem.stock.is_empty() {
        return picture_svg(problem, solution.first_layout());
    }
    let draw = |pattern: &Pattern, tile: Tile| page(problem, pattern.layout(solution), tile);
    gallery::page(&patterns(problem, solution), draw).svg(&problem.name)
}

fn page(problem: &Problem, layout: &Layout, tile: Tile) -> Page {
    if problem.dimension() == 2 { planar::page(problem, layout, tile) } else { spatial::page(problem, layout, tile) }
}
