//! The limits of a drawing, and its default tolerance.

/// The most lines, arcs and curves in a drawing, with every block or group counted as often as it is used.
pub(super) const MOST_PIECES: usize = 1_000_000;
/// The most vertices that a drawing's outlines may have, with their curves replaced.
pub(super) const MOST_CORNERS: usize = 2_000_000;
/// The most pairs of things near each other that one search looks at.
pub(super) const MOST_PAIRS: usize = 5_000_000;
/// The most pairs of outlines that overlap, and the most places where one outline crosses itself.
pub(super) const MOST_OVERLAPS: usize = 20_000;
/// How deep blocks, groups and outlines may be nested.
pub(super) const DEEPEST: usize = 64;
/// The default tolerance, as a share of the drawing's size for gaps and of the part's size for curves.
pub(super) const TOLERANCE: f64 = 1e-4;
