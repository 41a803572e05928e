//! Finds the items whose boxes may meet a given box.

use glam::{IVec3, Vec3A};

use super::pose::Bounds;

/// Up to this many boxes, sets of bits are faster than cells.
const MOST_IN_SLICES: usize = 512;
const SLICES: usize = 128;

pub struct Grid {
    boxes: Vec<Bounds>,
    index: Index,
}

enum Index {
    Slices(Slices),
    /// Cells that wrap around, so that the grid need not know the container.
    Cells {
        cells: Vec<Vec<u32>>,
        counts: IVec3,
    },
}

/// The container, sliced along each axis. The outermost slices go on for ever.
struct Slices {
    /// For every 64 items, each axis and each slice: those that begin in it or before, and those that end before it.
    sets: Vec<[[[u64; 2]; SLICES]; 3]>,
    origin: Vec3A,
    inverse_size: Vec3A,
    dimension: usize,
}

impl Grid {
    /// A grid for this many items, which will about fill `container`.
    pub fn new(items: usize, dimension: usize, container: &Bounds) -> Self {
        let size = (container.high - container.low).max(Vec3A::splat(1e-3));
        let index = if items <= MOST_IN_SLICES {
            let sets = vec![[[[0; 2]; SLICES]; 3]; items.div_ceil(64)];
            Index::Slices(Slices { sets, origin: container.low, inverse_size: SLICES as f32 / size, dimension })
        } else {
            let content: f32 = size.to_array()[..dimension].iter().product();
            let counts = size * (items as f32 / content).powf(1.0 / dimension as f32);
            let counts = counts.as_ivec3().clamp(IVec3::ONE, IVec3::splat(items as i32));
            Index::Cells { cells: vec![Vec::new(); counts.element_product() as usize], counts }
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
            Index::Slices(slices) => slices.shift(item, &old, &bounds),
            Index::Cells { cells, counts } => {
                for_cells(&old, *counts, |cell| cells[cell].retain(|other| *other as usize != item));
                for_cells(&bounds, *counts, |cell| cells[cell].push(item as u32));
            }
        }
    }

    /// Visits, in ascending order, the items whose boxes meet `bounds` and perhaps some near them, as long as `visit`
    /// returns true. `spare` is room to work in.
    #[inline(always)]
    pub fn visit(&self, bounds: &Bounds, spare: &mut Vec<u32>, mut visit: impl FnMut(usize) -> bool) {
        match &self.index {
            Index::Slices(slices) => {
                let (low, high) = (slices.of(bounds.low), slices.of(bounds.high));
                for (word, sets) in slices.sets.iter().enumerate() {
                    let along = |axis: usize| sets[axis][high[axis]][0] & !sets[axis][low[axis]][1];
                    let mut set = along(0) & along(1) & if slices.dimension == 3 { along(2) } else { u64::MAX };
                    while set != 0 {
                        if !visit(64 * word + set.trailing_zeros() as usize) {
                            return;
                        }
                        set &= set - 1;
                    }
                }
            }
            Index::Cells { cells, counts } => {
                self.gather(cells, *counts, bounds, spare);
                spare.iter().all(|item| visit(*item as usize));
            }
        }
    }

    #[inline(never)]
    fn gather(&self, cells: &[Vec<u32>], counts: IVec3, bounds: &Bounds, found: &mut Vec<u32>) {
        let meets = |other: &&u32| self.boxes[**other as usize].meets(bounds);
        found.clear();
        for_cells(bounds, counts, |cell| found.extend(cells[cell].iter().filter(meets)));
        found.sort_unstable();
        found.dedup();
    }
}

impl Slices {
    #[inline(always)]
    fn of(&self, point: Vec3A) -> [usize; 3] {
        let at = ((point - self.origin) * self.inverse_size).max(Vec3A::ZERO).min(Vec3A::splat(SLICES as f32 - 1.0));
        // Adding 2^23 leaves a whole number in the lowest bits.
        (at + 8_388_608.0).to_array().map(|at| at.to_bits() as usize % SLICES)
    }

    /// Changes the item's bit in the slices that either end of its box has crossed.
    fn shift(&mut self, item: usize, old: &Bounds, new: &Bounds) {
        let firsts = |bounds: &Bounds| match bounds.low.x == f32::INFINITY {
            true => [[SLICES; 3]; 2],
            false => [self.of(bounds.low), self.of(bounds.high).map(|slice| slice + 1)],
        };
        let (old, new) = (firsts(old), firsts(new));
        for (axis, slices) in self.sets[item / 64].iter_mut().enumerate().take(self.dimension) {
            for end in 0..2 {
                let (from, to) = (old[end][axis], new[end][axis]);
                slices[from.min(to)..from.max(to)].iter_mut().for_each(|sets| sets[end] ^= 1 << (item % 64));
            }
        }
    }
}

/// Cells are twice as wide as an average item.
fn for_cells(bounds: &Bounds, counts: IVec3, mut visit: impl FnMut(usize)) {
    if !bounds.low.cmple(bounds.high).all() {
        return;
    }
    let [low, high] = [bounds.low, bounds.high].map(|corner| (corner * 0.5).floor().as_ivec3());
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
