//! What all pictures have in common.

/// The container's longer side, in the picture's units. Viewers draw in single precision, so the user's units and a
/// far origin are both taken out.
pub(super) const SIDE: f64 = 1000.0;
pub(super) const MARGIN: f64 = 12.0;
pub(super) const INK: &str = "#2b3644";

/// A picture of more copies than this is a raster, so that it stays small enough to open.
pub const MOST_COPIES_DRAWN: usize = 25_000;
