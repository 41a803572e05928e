//! Equal cells in rows, for showing several containers at once.

use phipack_geometry::DVec2;

/// The whole is about this many times as wide as it is high, like a screen.
const ASPECT: f64 = 1.6;

#[derive(Clone, Copy)]
pub(super) struct Grid {
    cell: DVec2,
    columns: usize,
    rows: usize,
}

impl Grid {
    pub fn new(count: usize, cell: DVec2) -> Self {
        let widest = ((ASPECT * count as f64 * cell.y / cell.x).sqrt().ceil() as usize).max(1);
        let rows = count.div_ceil(widest).max(1);
        Self { cell, columns: count.div_ceil(rows).max(1), rows }
    }

    /// From the upper left corner of the whole to that of a cell: to the right, and downwards.
    pub fn corner(self, index: usize) -> DVec2 {
        self.cell * DVec2::new((index % self.columns) as f64, (index / self.columns) as f64)
    }

    pub fn size(self) -> DVec2 {
        self.cell * DVec2::new(self.columns as f64, self.rows as f64)
    }
}
