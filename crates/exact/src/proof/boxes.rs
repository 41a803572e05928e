//! Boxes on a grid of whole numbers, which rule out most pairs cheaply.

use std::array::from_fn;

use super::number::{Dyadic, Vector};

/// The grid's step is 2 to this power.
const STEP: i32 = -64;

#[derive(Clone, Copy)]
pub struct GridBox {
    low: [i128; 3],
    high: [i128; 3],
}

impl GridBox {
    pub const EMPTY: Self = Self { low: [i128::MAX; 3], high: [i128::MIN; 3] };

    pub fn around(point: &Vector, reach: &Dyadic) -> Self {
        Self {
            low: from_fn(|axis| on_grid(&(&point.0[axis] - reach))),
            high: from_fn(|axis| on_grid(&(&point.0[axis] + reach))),
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: from_fn(|axis| self.low[axis].min(other.low[axis])),
            high: from_fn(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    /// If not, all that is in one is strictly apart from all that is in the other.
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.meets_along(other, axis))
    }

    pub fn meets_along(&self, other: &Self, axis: usize) -> bool {
        self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis]
    }
}

/// It never decreases, so numbers are in the order of their images wherever those differ.
fn on_grid(number: &Dyadic) -> i128 {
    number.floor(STEP).try_into().unwrap_or(if number.sign().is_lt() { i128::MIN } else { i128::MAX })
}

/// The labels of each two boxes that meet, the lesser first, by a sweep along x.
pub fn meeting<T: Copy + Ord>(boxes: impl Iterator<Item = (T, GridBox)>) -> Vec<[T; 2]> {
    let mut boxes: Vec<_> = boxes.collect();
    boxes.sort_by_key(|(_, bounds)| bounds.low[0]);
    let mut pairs = Vec::new();
    for (index, &(first, ours)) in boxes.iter().enumerate() {
        let abreast = boxes[index + 1..].iter().take_while(|(_, theirs)| theirs.low[0] <= ours.high[0]);
        let met = abreast.filter(|(_, theirs)| ours.meets(theirs));
        pairs.extend(met.map(|&(second, _)| [first.min(second), first.max(second)]));
    }
    pairs
}
