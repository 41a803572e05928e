//! A copy as upright columns on a grid, which together cover it.

use std::ops::Range;

use phipack_geometry::{DMat3, DVec2, DVec3};
use phipack_model::Placement;

use crate::construct::envelope::{Surface, bounds, clip};
use crate::construct::part::{HAIR, Part};
use crate::construct::room::Room;

/// The floor of a room, in cells.
#[derive(Clone, Copy)]
pub struct Grid {
    pub cell: DVec2,
    pub counts: [usize; 2],
}

/// Cells along x and y.
pub type Window = [Range<usize>; 2];

/// Heights are measured from the copy's origin.
#[derive(Clone, Copy, PartialEq)]
pub struct Column {
    /// The index of its cell when the footprint lies in the grid's corner.
    pub cell: u32,
    pub bottom: f32,
    pub top: f32,
}

pub struct Footprint {
    pub turn: Placement,
    /// From the footprint's corner to the copy's origin.
    pub origin: DVec2,
    pub counts: [usize; 2],
    /// In a scattered order, so that the first few already tell much.
    pub columns: Vec<Column>,
    /// The heights of their centroid, and of the highest.
    pub centroid: f32,
    pub top: f32,
}

/// The lowest and the highest point over each cell. A point counts for every cell within `margin` of it.
struct Raster {
    grid: Grid,
    margin: f64,
    spans: Vec<(f64, f64)>,
}

impl Grid {
    /// Windows of about this side, each of which overlaps its neighbours by half.
    pub fn windows(&self, side: usize) -> Vec<Window> {
        let [across, deep] = self.counts.map(|count| {
            let steps = (2 * count / side).max(2);
            (0..steps - 1).map(move |step| step * count / steps..(step + 2) * count / steps)
        });
        deep.flat_map(|rows| across.clone().map(move |columns| [columns, rows.clone()])).collect()
    }
}

impl Footprint {
    /// Of a copy grown by half the room's gap; `None` if it is wider than the floor.
    pub fn new(part: &Part, turn: Placement, room: &Room, floor: Grid) -> Option<Self> {
        let envelope = &*part.envelope;
        let rotation = part.matrix(&turn);
        let matrix =
            DMat3::from_cols(room.local(rotation.x_axis), room.local(rotation.y_axis), room.local(rotation.z_axis));
        let margin = envelope.rounding + room.gap / 2.0;
        let (low, high) = bounds(envelope.corners.iter().map(|corner| matrix * *corner));
        let sides = high - low + 2.0 * margin * room.real_axes();
        let counts = [0, 1].map(|axis| (((sides[axis] - HAIR) / floor.cell[axis]).ceil() as usize).max(1));
        if counts[0] > floor.counts[0] || counts[1] > floor.counts[1] {
            return None;
        }
        let origin = (margin * room.real_axes() - low).with_z(0.0);
        let placed = |point: &DVec3| origin + matrix * *point;
        let spans = vec![(f64::INFINITY, f64::NEG_INFINITY); counts[0] * counts[1]];
        let mut raster = Raster { grid: Grid { cell: floor.cell, counts }, margin, spans };
        match &envelope.surface {
            Surface::Point => raster.add_ball(placed(&envelope.centre)),
            Surface::Polygon(points) => {
                let mut from = placed(&points[points.len() - 1]);
                for to in points.iter().map(placed) {
                    raster.add_edge(from, to);
                    from = to;
                }
            }
            Surface::Faces(faces) => {
                let mut buffers = [const { Vec::new() }; 3];
                for face in faces {
                    buffers[0].clear();
                    buffers[0].extend(face.iter().map(placed));
                    raster.add_face(&mut buffers);
                }
            }
        }
        let spans = raster.spans.iter().enumerate().filter(|(_, (bottom, top))| bottom <= top);
        let column = |(index, (bottom, top)): (usize, &(f64, f64))| Column {
            cell: (index / counts[0] * floor.counts[0] + index % counts[0]) as u32,
            bottom: *bottom as f32,
            top: *top as f32,
        };
        let mut columns = Vec::with_capacity(raster.spans.len());
        columns.extend(spans.map(column));
        if room.dimension == 3 {
            columns.sort_unstable_by_key(|column| column.cell.wrapping_mul(0x9e37_79b9));
        }
        let thickness: f32 = columns.iter().map(|column| column.top - column.bottom).sum();
        let moment: f32 = columns.iter().map(|column| column.top.powi(2) - column.bottom.powi(2)).sum();
        let centroid = moment / (2.0 * thickness);
        Some(Self { turn, origin: origin.truncate(), counts, columns, centroid, top: (high.z + margin) as f32 })
    }
}

impl Raster {
    /// The cells along an axis that points between `low` and `high` count for, each with the range that counts.
    fn slices(&self, axis: usize, low: f64, high: f64) -> impl Iterator<Item = (usize, f64, f64)> + use<> {
        let (side, margin) = (self.grid.cell[axis], self.margin);
        let [first, last] =
            [low - margin, high + margin].map(|at| ((at / side) as u32 as usize).min(self.grid.counts[axis] - 1));
        (first..last + 1).map(move |index| {
            (index, f64::from(index as u32) * side - margin, f64::from(index as u32 + 1) * side + margin)
        })
    }

    fn cover(&mut self, cell: usize, height: f64, margin: f64) {
        let (bottom, top) = &mut self.spans[cell];
        *bottom = if *bottom < height - margin { *bottom } else { height - margin };
        *top = if *top > height + margin { *top } else { height + margin };
    }

    fn add_ball(&mut self, centre: DVec3) {
        let radius = self.margin;
        for (row, front, back) in self.slices(1, centre.y, centre.y) {
            for (column, left, right) in self.slices(0, centre.x, centre.x) {
                let beyond =
                    DVec2::new(left - centre.x, front - centre.y).max(centre.truncate() - DVec2::new(right, back));
                let squared = radius * radius - (beyond + radius).max(DVec2::ZERO).length_squared();
                if squared > 0.0 {
                    self.cover(row * self.grid.counts[0] + column, centre.z, squared.sqrt());
                }
            }
        }
    }

    fn add_edge(&mut self, from: DVec3, to: DVec3) {
        let (from, to) = if from.x <= to.x { (from, to) } else { (to, from) };
        let slope = (to.z - from.z) / (to.x - from.x).max(f64::MIN_POSITIVE.sqrt());
        let height = |x: f64| from.z + slope * (x.min(to.x).max(from.x) - from.x);
        for (column, left, right) in self.slices(0, from.x, to.x) {
            self.cover(column, height(left), self.margin);
            self.cover(column, if right >= to.x { to.z } else { height(right) }, self.margin);
        }
    }

    /// The face is in the first buffer.
    fn add_face(&mut self, [face, strip, piece]: &mut [Vec<DVec3>; 3]) {
        let (low, high) = bounds(face.iter().copied());
        for (row, front, back) in self.slices(1, low.y, high.y) {
            clip(face, 1, front, back, strip);
            let (low, high) = bounds(strip.iter().copied());
            for (column, left, right) in self.slices(0, low.x, high.x) {
                clip(strip, 0, left, right, piece);
                piece.iter().for_each(|point| self.cover(row * self.grid.counts[0] + column, point.z, self.margin));
            }
        }
    }
}
