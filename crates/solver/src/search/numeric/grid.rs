//! Finds the copies whose boxes may meet a given box.

use glam::{IVec3, Vec3A};

use super::pose::Bounds;

/// Up to this many boxes, sets of bits are faster than cells.
const MOST_IN_SLICES: usize = 512;
const SLICES: usize = 128;
const NO_SETS: [[[u64; 2]; SLICES]; 3] = [[[0; 2]; SLICES]; 3];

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
    /// For every 64 copies, each axis and each slice: those that begin in it or before, and those that end before it.
    sets: Vec<[[[u64; 2]; SLICES]; 3]>,
    origin: Vec3A,
    inverse_size: Vec3A,
    dimension: usize,
}

impl Grid {
    /// A grid for this many copies, which will about fill `container`.
    pub fn new(copies: usize, dimension: usize, container: &Bounds) -> Self {
        let size = (container.high - container.low).max(Vec3A::splat(1e-3));
        let index = if copies <= MOST_IN_SLICES {
            let sets = vec![NO_SETS; copies.div_ceil(64)];
            Index::Slices(Slices { sets, origin: container.low, inverse_size: SLICES as f32 / size, dimension })
        } else {
            let content: f32 = size.to_array()[..dimension].iter().product();
            let counts = size * (copies as f32 / content).powf(1.0 / dimension as f32);
            let counts = counts.as_ivec3().clamp(IVec3::ONE, IVec3::splat(copies as i32));
            Index::Cells { cells: vec![Vec::new(); counts.element_product() as usize], counts }
        };
        Self { boxes: vec![Bounds::EMPTY; copies], index }
    }

    #[inline(always)]
    pub fn get(&self, copy: usize) -> &Bounds {
        &self.boxes[copy]
    }

    pub fn set(&mut self, copy: usize, bounds: Bounds) {
        let old = std::mem::replace(&mut self.boxes[copy], bounds);
        match &mut self.index {
            Index::Slices(slices) => slices.shift(copy, &old, &bounds),
            Index::Cells { cells, counts } => {
                for_cells(&old, *counts, |cell| cells[cell].retain(|other| *other as usize != copy));
                for_cells(&bounds, *counts, |cell| cells[cell].push(copy as u32));
            }
        }
    }

    /// Whether the index is what setting every box once, in an empty one, would give.
    pub fn matches_rebuild(&self) -> bool {
        let index = match &self.index {
            Index::Slices(slices) => Index::Slices(Slices { sets: vec![NO_SETS; slices.sets.len()], ..*slices }),
            Index::Cells { cells, counts } => Index::Cells { cells: vec![Vec::new(); cells.len()], counts: *counts },
        };
        let mut fresh = Self { boxes: vec![Bounds::EMPTY; self.boxes.len()], index };
        self.boxes.iter().enumerate().for_each(|(copy, bounds)| fresh.set(copy, *bounds));
        let is_same = |(own, fresh): (&Vec<u32>, &Vec<u32>)| {
            own.len() == fresh.len() && fresh.iter().all(|copy| own.contains(copy))
        };
        match (&self.index, &fresh.index) {
            (Index::Slices(own), Index::Slices(fresh)) => own.sets == fresh.sets,
            (Index::Cells { cells: own, .. }, Index::Cells { cells: fresh, .. }) => own.iter().zip(fresh).all(is_same),
            _ => false,
        }
    }

    /// Visits, in ascending order, the copies whose boxes meet `bounds` and perhaps some near them, as long as `visit`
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
                spare.iter().all(|copy| visit(*copy as usize));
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

    /// Changes the copy's bit in the slices that either end of its box has crossed.
    fn shift(&mut self, copy: usize, old: &Bounds, new: &Bounds) {
        let firsts = |bounds: &Bounds| match bounds.low.x == f32::INFINITY {
            true => [[SLICES; 3]; 2],
            false => [self.of(bounds.low), self.of(bounds.high).map(|slice| slice + 1)],
        };
        let (old, new) = (firsts(old), firsts(new));
        for (axis, slices) in self.sets[copy / 64].iter_mut().enumerate().take(self.dimension) {
            for end in 0..2 {
                let (from, to) = (old[end][axis], new[end][axis]);
                slices[from.min(to)..from.max(to)].iter_mut().for_each(|sets| sets[end] ^= 1 << (copy % 64));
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
    let spans = high.saturating_sub(low).min(counts - 1);
    let low = low.rem_euclid(counts);
    let wrapped = |axis: usize| {
        (low[axis]..=low[axis] + spans[axis]).map(move |at| at - counts[axis] * i32::from(at >= counts[axis]))
    };
    for z in wrapped(2) {
        for y in wrapped(1) {
            wrapped(0).for_each(|x| visit(((z * counts.y + y) * counts.x + x) as usize));
        }
    }
}
