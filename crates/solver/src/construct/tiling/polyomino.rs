//! Parts made of equal square cells, on the grid of those cells. A depth-first search with restarts covers the first
//! free cell with a part, or leaves it empty while the room has cells to spare.

use phipack_geometry::planar::{Edge, Motion, Region};
use phipack_geometry::{DVec3, Shape};
use phipack_model::{Placement, Problem};
use rand::seq::SliceRandom;

use super::effort::Effort;
use super::target::common_unit;
use crate::Random;
use crate::construct::envelope::bounds;
use crate::construct::part::{BoundingBox, HAIR, Part};
use crate::construct::room::Room;

/// The cells from the first free one onwards, row by row.
type Cells = u128;
/// Counted nanoseconds for looking at one way.
const WAY_WORK: u64 = 2;
/// The nodes of the first attempt. Each further one has half as many more.
const FIRST_NODES: u64 = 2000;
/// A part has at most so many cells along a side.
const MOST_SPAN: f64 = 12.0;

pub struct Polyominoes<'a> {
    parts: &'a [Part],
    unit: f64,
    ways: Vec<Way>,
    /// Of all copies.
    cell_count: usize,
}

/// One quarter turn of a part.
struct Way {
    part: usize,
    bounding: BoundingBox,
    /// Their middles, in cells from the box's corner.
    cells: Vec<DVec3>,
}

/// A way on the grid of one room.
struct Mask {
    way: usize,
    part: usize,
    cells: Cells,
    /// The column of its first cell, and its numbers of columns and rows.
    first: usize,
    counts: [usize; 2],
}

struct Search {
    counts: [usize; 2],
    masks: Vec<Mask>,
    left: Vec<usize>,
    copies: usize,
    /// A way, and the cell at its box's corner.
    steps: Vec<(usize, usize)>,
    nodes_left: u64,
}

impl<'a> Polyominoes<'a> {
    /// `None` unless all parts are polyominoes of one grid, and may touch.
    pub fn new(problem: &Problem, parts: &'a [Part]) -> Option<Self> {
        let is_square = |edge: Edge| edge.bulge == 0.0 && (edge.end - edge.start).abs().min_element() < HAIR;
        let mut turned = Vec::new();
        let mut offsets = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            for &turn in part.turns.iter() {
                let Shape::Outline(outline) = &problem.items[turn.item].shape else { return None };
                let outline = outline.moved(&turn.pose.motion(1.0));
                if !outline.rings().flat_map(|ring| ring.edges()).all(is_square) {
                    continue;
                }
                let points = outline.rings().flat_map(|ring| &ring.0).map(|vertex| vertex.point.extend(0.0));
                let (low, high) = bounds(points.clone());
                offsets.extend(points.flat_map(|point| (point - low).to_array()));
                turned.push((index, BoundingBox { turn, low, sides: high - low }, outline));
            }
            turned.last().filter(|(last, ..)| *last == index && problem.widest_gap() == 0.0)?;
        }
        let unit = common_unit(offsets.iter().copied())?;
        if offsets.iter().any(|offset| *offset > MOST_SPAN * unit + HAIR) {
            return None;
        }
        let mut ways: Vec<Way> = Vec::new();
        for (part, bounding, outline) in turned {
            let region = Region::new(outline.rings(), &Motion::IDENTITY);
            let [columns, rows, _] = (bounding.sides / unit).round().to_array().map(|count| count as usize);
            let middles = (0..columns * rows).map(|cell| [cell % columns, cell / columns, 0].map(|at| at as f64 + 0.5));
            let is_inside = |middle: &DVec3| region.contains((bounding.low + unit * middle).truncate());
            let cells: Vec<DVec3> = middles.map(DVec3::from).filter(is_inside).collect();
            if !ways.iter().any(|way| way.part == part && way.cells == cells) {
                ways.push(Way { part, bounding, cells });
            }
        }
        let of_parts = ways.chunk_by(|a, b| a.part == b.part);
        let cell_count = of_parts.map(|ways| parts[ways[0].part].count * ways[0].cells.len()).sum();
        Some(Self { parts, unit, ways, cell_count })
    }

    /// A packing of all copies, if it finds one. With `holes`, one that leaves at most so many cells empty will also do.
    pub fn search(
        &self,
        room: &Room,
        holes: Option<usize>,
        effort: &mut Effort,
        random: &mut Random,
    ) -> Option<Vec<Placement>> {
        // Rows run along the shorter side, where dead ends show soonest.
        let [across, up] = if room.sides().x <= room.sides().z { [0, 2] } else { [2, 0] };
        let counts = [across, up].map(|axis| ((room.sides()[axis] + HAIR) / self.unit) as usize);
        if counts.contains(&0) {
            return None;
        }
        let spare = (counts[0] * counts[1]).checked_sub(self.cell_count).max(holes)?;
        let mask = |(index, way): (usize, &Way)| {
            let sides = [across, up].map(|axis| (room.local(way.bounding.sides)[axis] / self.unit).round() as usize);
            let cells = way.cells.iter().map(|middle| room.local(*middle));
            let bits = cells.map(|middle| middle[up] as usize * counts[0] + middle[across] as usize);
            let cells = bits.map(|bit| Cells::checked_shl(1, bit as u32)).try_fold(0, |all, bit| Some(all | bit?))?;
            let first = cells.trailing_zeros() as usize;
            Some(Mask { way: index, part: way.part, cells: cells >> first, first, counts: sides })
        };
        let left: Vec<usize> = self.parts.iter().map(|part| part.count).collect();
        let masks = self.ways.iter().enumerate().map(mask).collect::<Option<_>>()?;
        let mut search = Search { counts, masks, copies: left.iter().sum(), left, steps: Vec::new(), nodes_left: 0 };
        let mut nodes = FIRST_NODES;
        loop {
            search.masks.shuffle(random);
            search.nodes_left = nodes;
            if search.descend(0, 0, spare, effort) {
                break;
            } else if search.nodes_left > 0 || effort.is_spent() {
                return None;
            }
            nodes += nodes / 2;
        }
        let place = |(way, cell): &(usize, usize)| {
            let way = &self.ways[*way];
            let steps = (cell % counts[0]) as f64 * DVec3::AXES[across] + (cell / counts[0]) as f64 * DVec3::AXES[up];
            room.place_box(&way.bounding, room.low + self.unit * steps)
        };
        Some(search.steps.iter().map(place).collect())
    }
}

impl Search {
    /// `taken` begins at `cell`.
    fn descend(&mut self, mut cell: usize, mut taken: Cells, spare: usize, effort: &mut Effort) -> bool {
        if self.steps.len() == self.copies {
            return true;
        }
        for still_spare in (0..=spare).rev() {
            let skipped = taken.trailing_ones();
            taken = taken.unbounded_shr(skipped);
            cell += skipped as usize;
            let (column, row) = (cell % self.counts[0], cell / self.counts[0]);
            if row >= self.counts[1] {
                return true;
            } else if self.nodes_left == 0 || effort.is_spent() {
                return false;
            }
            self.nodes_left -= 1;
            effort.spend(WAY_WORK * self.masks.len() as u64);
            for index in 0..self.masks.len() {
                let Mask { way, part, cells, first, counts } = self.masks[index];
                let is_inside = column >= first
                    && column - first + counts[0] <= self.counts[0]
                    && row + counts[1] <= self.counts[1];
                if cells & taken != 0 || self.left[part] == 0 || !is_inside {
                    continue;
                }
                self.left[part] -= 1;
                self.steps.push((way, cell - first));
                if self.descend(cell, taken | cells, still_spare, effort) {
                    return true;
                }
                self.steps.pop();
                self.left[part] += 1;
            }
            taken |= 1;
        }
        false
    }
}
