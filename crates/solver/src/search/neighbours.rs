//! A list of near pairs that is patched, not rebuilt, when a few items stray.

use super::cast::Cast;
use super::grid::Grid;
use super::loads::Pair;

/// A set of items, with constant-time insertion and lookup.
pub struct ItemSet {
    items: Vec<u32>,
    holds: Vec<bool>,
}

impl ItemSet {
    pub fn new(capacity: usize) -> Self {
        Self { items: Vec::with_capacity(capacity), holds: vec![false; capacity] }
    }

    pub fn full(capacity: usize) -> Self {
        Self { items: (0..capacity as u32).collect(), holds: vec![true; capacity] }
    }

    #[inline(always)]
    pub fn insert(&mut self, item: usize) {
        if !std::mem::replace(&mut self.holds[item], true) {
            self.items.push(item as u32);
        }
    }

    #[inline(always)]
    pub fn contains(&self, item: usize) -> bool {
        self.holds[item]
    }

    pub fn clear(&mut self) {
        self.items.drain(..).for_each(|item| self.holds[item as usize] = false);
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// The item that was inserted at this place.
    pub fn get(&self, place: usize) -> usize {
        self.items[place] as usize
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.items.iter().map(|item| *item as usize)
    }
}

/// The pairs with at least one member in a group, and whose boxes in the grid meet.
pub struct Neighbours<Hint> {
    pub pairs: Vec<Pair<Hint>>,
    /// The members whose boxes have changed since their pairs were listed.
    pub stale: ItemSet,
    spare: Vec<u32>,
}

impl<Hint: Default> Neighbours<Hint> {
    pub fn new(items: usize) -> Self {
        Self { pairs: Vec::new(), stale: ItemSet::new(items), spare: Vec::new() }
    }

    /// Forgets all pairs, and takes these items as the group.
    pub fn restart(&mut self, members: impl Iterator<Item = usize>) {
        self.pairs.clear();
        self.stale.clear();
        members.for_each(|item| self.stale.insert(item));
    }

    #[inline(always)]
    pub fn refresh(&mut self, grid: &Grid, cast: &Cast) {
        if self.stale.len() > 0 {
            self.patch(grid, cast);
        }
    }

    #[inline(never)]
    fn patch(&mut self, grid: &Grid, cast: &Cast) {
        self.pairs
            .retain(|pair| !(self.stale.contains(pair.first as usize) | self.stale.contains(pair.second as usize)));
        for item in self.stale.iter() {
            let own = grid.get(item);
            grid.visit(own, &mut self.spare, |other| {
                if (other > item || !self.stale.contains(other)) & grid.get(other).meets(own) {
                    let (gap, weight) = cast.gap_and_weight(item, other);
                    let (first, second) = (item as u32, other as u32);
                    self.pairs.push(Pair { first, second, gap, weight, hint: Hint::default() });
                }
                true
            });
        }
        self.stale.clear();
    }
}
