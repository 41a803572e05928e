//! Finds the items whose boxes meet a given box.

use glam::{IVec3, Vec3A};

use super::lanes::{Block, Instructions, Kernel, Lanes, bits};
use super::pose::Bounds;

/// Up to this many boxes, scanning them all, eight at a time, is faster than cells.
const MOST_SCANNED: usize = 320;

pub struct Grid {
    boxes: Vec<Bounds>,
    index: Index,
}

enum Index {
    /// For every eight items, their low x, y, z and their high x, y, z.
    Scan(Vec<[Block; 6]>, Instructions),
    /// Cells that wrap around, so that the grid need not know the container.
    Cells { cells: Vec<Vec<u32>>, counts: IVec3, inverse_size: f32 },
}

impl Grid {
    /// A grid for this many items, which will fill a box of about these proportions.
    pub fn new(items: usize, dimension: usize, proportions: Vec3A, instructions: Instructions) -> Self {
        let index = if items <= MOST_SCANNED {
            let nowhere = [0, 1, 2, 3, 4, 5].map(|row| [if row < 3 { f32::INFINITY } else { f32::NEG_INFINITY }; 8]);
            Index::Scan(vec![nowhere; items.div_ceil(8)], instructions)
        } else {
            let content: f32 = proportions.to_array()[..dimension].iter().product();
            let counts = proportions * (items as f32 / content).powf(1.0 / dimension as f32);
            let counts = counts.as_ivec3().clamp(IVec3::ONE, IVec3::splat(items as i32));
            Index::Cells { cells: vec![Vec::new(); counts.element_product() as usize], counts, inverse_size: 0.5 }
        };
        Self { boxes: vec![Bounds::EMPTY; items], index }
    }

    #[inline(always)]
    pub fn get(&self, item: usize) -> &Bounds {
        &self.boxes[item]
    }

    pub fn set(&mut self, item: usize, bounds: Bounds) {
        let old = std::mem::replace(&mut self.boxes[item], bounds);
        match &mut self.index {
            Index::Scan(blocks, _) => {
                let values = bounds.low.to_array().into_iter().chain(bounds.high.to_array());
                blocks[item / 8].iter_mut().zip(values).for_each(|(block, value)| block[item % 8] = value);
            }
            Index::Cells { cells, counts, inverse_size } => {
                for_cells(&old, *counts, *inverse_size, |cell| cells[cell].retain(|other| *other as usize != item));
                for_cells(&bounds, *counts, *inverse_size, |cell| cells[cell].push(item as u32));
            }
        }
    }

    /// Replaces `found` with the items whose boxes meet `bounds`, in ascending order.
    pub fn find(&self, bounds: &Bounds, found: &mut Vec<u32>) {
        found.clear();
        match &self.index {
            Index::Scan(blocks, instructions) => instructions.run(Scan { blocks, bounds, found }),
            Index::Cells { cells, counts, inverse_size } => {
                let meets = |other: &&u32| self.boxes[**other as usize].meets(bounds);
                for_cells(bounds, *counts, *inverse_size, |cell| found.extend(cells[cell].iter().filter(meets)));
                found.sort_unstable();
                found.dedup();
            }
        }
    }
}

fn for_cells(bounds: &Bounds, counts: IVec3, inverse_size: f32, mut visit: impl FnMut(usize)) {
    if !bounds.low.cmple(bounds.high).all() {
        return;
    }
    let [low, high] = [bounds.low, bounds.high].map(|corner| (corner * inverse_size).floor().as_ivec3());
    let (spans, low) = (high.saturating_sub(low).min(counts - 1), low.rem_euclid(counts));
    let wrapped = |axis: usize| {
        (low[axis]..=low[axis] + spans[axis]).map(move |at| at - counts[axis] * i32::from(at >= counts[axis]))
    };
    for z in wrapped(2) {
        for y in wrapped(1) {
            wrapped(0).for_each(|x| visit(((z * counts.y + y) * counts.x + x) as usize));
        }
    }
}

struct Scan<'a> {
    blocks: &'a [[Block; 6]],
    bounds: &'a Bounds,
    found: &'a mut Vec<u32>,
}

impl Kernel for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let (low, high) = (self.bounds.low.to_array(), self.bounds.high.to_array());
        for (chunk, blocks) in self.blocks.chunks(4).enumerate() {
            let mut meeting = 0;
            for (index, block) in blocks.iter().enumerate() {
                let mut room = L::splat(0.0);
                for axis in 0..3 {
                    room = room.min(L::splat(high[axis]) - L::load(&block[axis]));
                    room = room.min(L::load(&block[axis + 3]) - L::splat(low[axis]));
                }
                meeting |= (!(room + L::splat(0.0)).negatives() & 0xFF) << (8 * index);
            }
            self.found.extend(bits(meeting).map(|bit| (32 * chunk + bit) as u32));
        }
    }
}
