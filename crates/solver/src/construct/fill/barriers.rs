//! A room's pinned bodies on the grid of a height map. Copies come to rest beneath them as well as on them.

use super::cavities::Cavities;
use super::footprint::{Column, Grid};
use crate::construct::pinned::{Span, merge};
use crate::construct::room::Room;

/// Heights are single precision, so barriers and columns count as thicker by this share of them.
const PADDING: f32 = 4e-6;

#[derive(Clone)]
pub struct Barriers {
    /// For each cell, the bottom and the top of each barrier, the lowest first. It is empty in a room without pins.
    of_cells: Vec<Vec<(f32, f32)>>,
}

impl Barriers {
    pub fn new(room: &Room, grid: Grid) -> Self {
        let cells = if room.pins.is_empty() { 0 } else { grid.counts[0] * grid.counts[1] };
        let mut spans: Vec<Vec<Span>> = vec![Vec::new(); cells];
        for pin in &room.pins {
            let margin = pin.margin.max(0.0);
            let [columns, rows] = [0, 1].map(|axis| {
                let cell_at = |at: f64| ((at - room.low[axis]) / grid.cell[axis]) as usize;
                let end = cell_at(pin.bounds.high[axis] + margin).saturating_add(1).min(grid.counts[axis]);
                cell_at(pin.bounds.low[axis] - margin)..end
            });
            let slab = |axis: usize, cell: usize| {
                let from = room.low[axis] + cell as f64 * grid.cell[axis];
                [from - margin, from + grid.cell[axis] + margin]
            };
            let slabs: Vec<Span> = columns.clone().map(|column| slab(0, column)).collect();
            let widened = |[bottom, top]: Span| [bottom - margin - room.low.z, top + margin - room.low.z];
            for row in rows {
                for (column, found) in columns.clone().zip(pin.spans(&slabs, slab(1, row))) {
                    spans[row * grid.counts[0] + column].extend(found.into_iter().map(widened));
                }
            }
        }
        let padded = |span: Span| {
            let [bottom, top] = span.map(|height| height as f32);
            (bottom - padding(bottom), top + padding(top))
        };
        spans.iter_mut().for_each(merge);
        Self { of_cells: spans.into_iter().map(|spans| spans.into_iter().map(padded).collect()).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.of_cells.is_empty()
    }

    /// Makes barriers part of the ceiling where they reach it, and part of the floor where they leave less than
    /// `open_height` beneath them. That space becomes a cavity.
    pub fn ground(&mut self, floors: &mut [f32], ceilings: &mut [f32], cavities: &mut Cavities, open_height: f32) {
        for (cell, barriers) in self.of_cells.iter_mut().enumerate() {
            while let Some((bottom, _)) = barriers.pop_if(|(_, top)| *top >= ceilings[cell]) {
                ceilings[cell] = ceilings[cell].min(bottom);
            }
            while let Some((bottom, top)) = barriers.first().copied()
                && bottom - floors[cell] < open_height
            {
                cavities.add(cell, floors[cell], bottom);
                floors[cell] = floors[cell].max(top);
                barriers.remove(0);
            }
        }
    }

    /// The least height from `from` up at which the column is clear of the cell's barriers.
    pub fn rest(&self, cell: usize, column: &Column, from: f32) -> f32 {
        let barriers = self.of_cells.get(cell).into_iter().flatten();
        barriers.fold(from, |height, (bottom, top)| {
            let is_beneath = height + column.top + padding(height.abs() + column.top.abs()) <= *bottom;
            if is_beneath { height } else { height.max(top - column.bottom) }
        })
    }
}

fn padding(height: f32) -> f32 {
    PADDING * (height.abs() + 1.0)
}
