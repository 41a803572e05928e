//! What all pictures have in common.

use phipack_geometry::DVec2;

use crate::write::markup::escaped;
use crate::write::pattern::Cut;

/// The container's longer side, in the picture's units. Viewers draw in single precision, so the user's units and a
/// far origin are both taken out.
pub(super) const SIDE: f64 = 1000.0;
pub(super) const MARGIN: f64 = 12.0;
pub(super) const INK: &str = "#2b3644";

/// A picture of more copies than this is a raster, so that it stays small enough to open.
pub const MOST_COPIES_DRAWN: usize = 25_000;

/// A picture, before it becomes a file or a part of a larger one.
pub(super) struct Page {
    pub size: DVec2,
    /// Its units for each of the user's.
    pub zoom: f64,
    pub markup: String,
}

impl Page {
    pub fn svg(&self, title: &str) -> String {
        let DVec2 { x: width, y: height } = self.size;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\">\n\
             <title>{}</title>\n{}</svg>\n",
            escaped(title),
            self.markup
        )
    }
}

/// The place of one container's picture among those of a file, which share their ids and their budget of detail.
#[derive(Clone, Copy)]
pub(super) struct Tile {
    pub index: usize,
    pub count: usize,
    pub offcut: Option<Cut>,
}

impl Tile {
    pub const ALONE: Self = Self { index: 0, count: 1, offcut: None };
}
