//! A bound on the bounded knapsack problem, by branch and bound on Dantzig's fractional solution.

use phipack_geometry::SortByNumber;

/// The share of a sum that its rounding can amount to.
pub const ROUNDING: f64 = 1e-12;

/// Equal things, of which any whole number up to `count` can be taken.
#[derive(Clone, Copy, Debug)]
pub struct Lot {
    /// Of one. The content is positive, and the value is not negative.
    pub content: f64,
    pub value: f64,
    pub count: f64,
    /// Whether part of one can be taken too.
    pub is_divisible: bool,
}

/// No choice that fits in `room` is worth more. It is the best choice's value if that takes no more than `steps` to
/// find, and otherwise that of the fractional solution.
pub fn most_value(mut lots: Vec<Lot>, room: f64, steps: usize) -> f64 {
    lots.retain(|lot| lot.count > 0.0 && lot.value > 0.0);
    lots.sort_by_number(|lot| -(lot.value / lot.content));
    let mut search = Search { lots, best: 0.0, steps };
    let value = search.descend(0, room, 0.0).map_or_else(|| search.fractional(0, room), |()| search.best);
    value * (1.0 + 2.0 * ROUNDING)
}

struct Search {
    /// The most value for its content first.
    lots: Vec<Lot>,
    best: f64,
    /// A node takes a step for each lot, so the depth stays under the root of their number.
    steps: usize,
}

impl Search {
    /// Tries every count of the lots from `next` on. `None` once the steps are used up.
    fn descend(&mut self, next: usize, room: f64, gained: f64) -> Option<()> {
        self.steps = self.steps.checked_sub(self.lots.len())?;
        let bound = gained + self.fractional(next, room);
        match self.lots.get(next).copied() {
            _ if bound <= self.best * (1.0 + ROUNDING) => {}
            None => self.best = bound,
            // It takes the room that the others leave.
            Some(lot) if lot.is_divisible => self.descend(next + 1, room, gained)?,
            Some(Lot { content, value, count, .. }) => {
                for taken in (0..=count.min(room / content) as u64).rev().map(|taken| taken as f64) {
                    self.descend(next + 1, (room - taken * content).max(0.0), gained + taken * value)?;
                }
            }
        }
        Some(())
    }

    /// The value of the lots that are still open, were all of them divisible.
    fn fractional(&self, next: usize, mut room: f64) -> f64 {
        let mut value = 0.0;
        for (_, lot) in self.lots.iter().enumerate().filter(|(index, lot)| *index >= next || lot.is_divisible) {
            let taken = lot.count.min(room / lot.content);
            value += taken * lot.value;
            room = (room - taken * lot.content).max(0.0);
        }
        value
    }
}
