//! The upper surface of the copies in a room, on a grid over its floor.

use phipack_geometry::{DVec2, DVec3};

use super::barriers::Barriers;
use super::cavities::Cavities;
use super::footprint::{Column, Footprint, Grid, Window};
use crate::construct::room::Room;

/// So many neighbouring places are tried at once, which the compiler turns into vector instructions.
const LANES: usize = 8;
/// After every so many columns, places that already lie too high are given up.
const COLUMNS_A_LOOK: usize = 8;
/// Looking for a cavity takes as long as so many columns on the surface.
const CAVITY_COLUMNS: usize = 3;
/// The height of the floor outside the room.
const OUTSIDE: f32 = 1e30;
/// Heights are single precision, so each copy is lifted by this share of them.
const LIFT: f32 = 1e-6;

#[derive(Clone)]
pub struct HeightMap {
    pub grid: Grid,
    heights: Vec<f32>,
    ceilings: Vec<f32>,
    top: f32,
    pub cavities: Cavities,
    barriers: Barriers,
    pub columns_seen: usize,
}

/// A landing's score is the height of the copy's centroid, plus `weight` times the mean gap beneath it.
#[derive(Clone, Copy)]
pub struct Scoring {
    pub weight: f32,
    /// A deeper gap counts as this deep. Otherwise no copy would bridge a chasm, and towers would grow beside it.
    pub deepest: f32,
}

#[derive(Clone, Copy)]
pub struct Landing<'a> {
    pub footprint: &'a Footprint,
    cell: usize,
    pub height: f32,
    pub score: f32,
}

impl HeightMap {
    /// Heights count from the room's lowest point. Cavities of at least `least_cavity` are remembered.
    /// Beneath a pin, copies are dropped only where at least `open_height` is free.
    pub fn new(room: &Room, cell_side: f64, least_cavity: f64, open_height: f64) -> Self {
        let sides = room.sides().truncate();
        let mut counts = [0, 1].map(|axis| ((sides[axis] / cell_side) as usize).max(1));
        if room.dimension == 2 {
            counts[1] = 1;
        }
        let cell = sides / DVec2::from(counts.map(|count| count as f64));
        let chord = |corner: usize| {
            let at = cell * DVec2::new((corner % (counts[0] + 1)) as f64, (corner / (counts[0] + 1)) as f64);
            let chord = room.chord(room.low + at.extend(0.0), DVec3::Z);
            chord.map_or((OUTSIDE, 0.0), |(from, to)| (from as f32, to as f32 * (1.0 - LIFT)))
        };
        let chords: Vec<(f32, f32)> = (0..(counts[0] + 1) * (counts[1] + 1)).map(chord).collect();
        // The room is convex, so a cell is inside where its four corners are.
        let span = |index: usize| {
            let corners = [0, 1, counts[0] + 1, counts[0] + 2].map(|step| chords[index + index / counts[0] + step]);
            corners.into_iter().fold((0.0, OUTSIDE), |(floor, ceiling), (from, to)| (from.max(floor), to.min(ceiling)))
        };
        let (mut heights, mut ceilings): (Vec<f32>, Vec<f32>) = (0..counts[0] * counts[1]).map(span).unzip();
        heights.extend([OUTSIDE; LANES]);
        let top = (room.sides().z as f32).min(OUTSIDE / 2.0);
        let grid = Grid { cell, counts };
        let mut cavities = Cavities::new(ceilings.len(), least_cavity as f32);
        let mut barriers = Barriers::new(room, grid);
        barriers.ground(&mut heights, &mut ceilings, &mut cavities, open_height as f32);
        Self { grid, heights, ceilings, top, cavities, barriers, columns_seen: 0 }
    }

    pub fn lowest_in(&self, [columns, rows]: &Window) -> f32 {
        let rows = rows.clone().map(|row| &self.heights[row * self.grid.counts[0]..][columns.clone()]);
        rows.flatten().copied().fold(OUTSIDE, f32::min)
    }

    /// The best place with the copy's middle in the window, or as near to it as the walls allow.
    pub fn best_landing<'a>(
        &mut self,
        footprints: &'a [Footprint],
        window: &Window,
        scoring: Scoring,
    ) -> Option<Landing<'a>> {
        let mut best: Option<Landing> = None;
        for footprint in footprints {
            let [across, deep] = [0, 1].map(|axis| {
                let last = self.grid.counts[axis] - footprint.counts[axis];
                let corner = |middle: usize| middle.saturating_sub(footprint.counts[axis] / 2).min(last);
                corner(window[axis].start)..corner(window[axis].end) + 1
            });
            let headroom = self.top - footprint.top;
            let weight = scoring.weight / footprint.columns.len() as f32;
            for row in deep {
                for first in across.clone().step_by(LANES) {
                    let cell = row * self.grid.counts[0] + first;
                    let limit = best.map_or(headroom, |best| headroom.min(best.score - footprint.centroid));
                    let Some(heights) = self.rests(footprint, cell, limit) else { continue };
                    let gaps = self.gaps(footprint, cell, heights, scoring.deepest);
                    for lane in 0..LANES.min(across.end - first) {
                        let mut height = heights[lane];
                        if !self.barriers.is_empty() {
                            let mut seen = 0;
                            height = self.rise(footprint, cell + lane, height, limit, &mut seen).unwrap_or(OUTSIDE);
                            self.columns_seen += seen;
                        }
                        let score = height + footprint.centroid + weight * gaps[lane];
                        let landing = Landing { footprint, cell: cell + lane, height, score };
                        if height <= limit && best.is_none_or(|best| score < best.score) && self.is_inside(landing) {
                            best = Some(landing);
                        }
                    }
                }
            }
        }
        best
    }

    /// The lowest place anywhere at which the copy's thickest column lies in a cavity.
    pub fn lowest_in_cavity<'a>(&mut self, footprints: &'a [Footprint]) -> Option<Landing<'a>> {
        let mut best: Option<Landing> = None;
        let mut seen = 0;
        let stride = self.grid.counts[0];
        for footprint in footprints {
            let thickness = |column: &&Column| column.top - column.bottom;
            let key = footprint.columns.iter().max_by(|a, b| thickness(a).total_cmp(&thickness(b)))?;
            let [across, deep] = [0, 1].map(|axis| 0..self.grid.counts[axis] - footprint.counts[axis] + 1);
            for cell in deep.flat_map(|row| across.clone().map(move |column| row * stride + column)) {
                seen += 1;
                for (floor, roof) in self.cavities.at(cell + key.cell as usize) {
                    let limit = best.map_or(OUTSIDE, |best| best.score - footprint.centroid).min(roof - key.top);
                    let Some(height) = self.rise(footprint, cell, floor - key.bottom, limit, &mut seen) else {
                        continue;
                    };
                    let landing = Landing { footprint, cell, height, score: height + footprint.centroid };
                    best = Some(landing).filter(|landing| self.is_inside(*landing)).or(best);
                }
            }
        }
        self.columns_seen += CAVITY_COLUMNS * seen;
        best
    }

    /// The least height up to the limit at which every column lies in a cavity or above the map, and in no barrier.
    fn rise(&self, footprint: &Footprint, cell: usize, mut height: f32, limit: f32, seen: &mut usize) -> Option<f32> {
        let headroom = 4.0 * LIFT * (limit.abs() + footprint.top.abs() + 1.0);
        let mut free_columns = 0;
        for column in footprint.columns.iter().cycle() {
            *seen += 1;
            if height > limit || free_columns == footprint.columns.len() {
                break;
            }
            let cell = cell + column.cell as usize;
            let above = height.max(self.heights[cell] - column.bottom);
            let rest = self.cavities.rest(cell, column, height, headroom).unwrap_or(above);
            let rest = self.barriers.rest(cell, column, rest);
            free_columns = if rest > height { 0 } else { free_columns + 1 };
            height = rest;
        }
        (height <= limit).then_some(height)
    }

    /// The heights at which the copy rests in neighbouring places. `None` once all are above the limit.
    fn rests(&mut self, footprint: &Footprint, cell: usize, limit: f32) -> Option<[f32; LANES]> {
        let mut rests = [f32::MIN; LANES];
        for columns in footprint.columns.chunks(COLUMNS_A_LOOK) {
            self.columns_seen += columns.len();
            for column in columns {
                let heights = &self.heights[cell + column.cell as usize..][..LANES];
                for lane in 0..LANES {
                    let rest = heights[lane] - column.bottom;
                    rests[lane] = if rests[lane] > rest { rests[lane] } else { rest };
                }
            }
            if rests.iter().fold(true, |all, rest| all & (*rest > limit)) {
                return None;
            }
        }
        Some(rests)
    }

    /// The sums of the gaps beneath the columns, in those places.
    fn gaps(&mut self, footprint: &Footprint, cell: usize, rests: [f32; LANES], deepest: f32) -> [f32; LANES] {
        let mut sums = [0.0; LANES];
        self.columns_seen += footprint.columns.len();
        for column in &footprint.columns {
            let heights = &self.heights[cell + column.cell as usize..][..LANES];
            for lane in 0..LANES {
                let gap = rests[lane] + column.bottom - heights[lane];
                sums[lane] += if gap < deepest { gap } else { deepest };
            }
        }
        sums
    }

    fn is_inside(&self, landing: Landing) -> bool {
        let height = landing.lifted();
        let ceilings = &self.ceilings[landing.cell..];
        landing.footprint.columns.iter().all(|column| height + column.top <= ceilings[column.cell as usize])
    }

    /// Puts the copy on the map, and returns where its origin lies.
    pub fn settle(&mut self, landing: Landing) -> DVec3 {
        let height = landing.lifted();
        for column in &landing.footprint.columns {
            let cell = landing.cell + column.cell as usize;
            let (bottom, top) = ((height + column.bottom) * (1.0 - LIFT), (height + column.top) * (1.0 + LIFT));
            if top > self.heights[cell] {
                self.cavities.add(cell, self.heights[cell], bottom);
                self.heights[cell] = top;
            } else {
                self.cavities.occupy(cell, bottom, top);
            }
        }
        let corner = [landing.cell % self.grid.counts[0], landing.cell / self.grid.counts[0]].map(|step| step as f64);
        (DVec2::from(corner) * self.grid.cell + landing.footprint.origin).extend(f64::from(height))
    }

    /// The height of the highest copy, in a room with a level floor.
    pub fn highest(&self) -> f32 {
        self.heights.iter().copied().filter(|height| *height < OUTSIDE).fold(0.0, f32::max)
    }
}

impl Landing<'_> {
    fn lifted(&self) -> f32 {
        self.height + LIFT * (self.height.abs() + 1.0)
    }
}
