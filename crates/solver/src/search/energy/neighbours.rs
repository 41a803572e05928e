//! A list of near pairs (Verlet 1967) that is patched, not rebuilt, when a few copies stray.

use crate::search::bodies::contacts::Pair;
use crate::search::items::SoftItems;
use crate::search::numeric::grid::Grid;

/// A set of copies, with constant-time insertion and lookup.
pub struct CopySet {
    copies: Vec<u32>,
    holds: Vec<bool>,
}

impl CopySet {
    pub fn new(capacity: usize) -> Self {
        Self { copies: Vec::with_capacity(capacity), holds: vec![false; capacity] }
    }

    pub fn full(capacity: usize) -> Self {
        Self { copies: (0..capacity as u32).collect(), holds: vec![true; capacity] }
    }

    #[inline(always)]
    pub fn insert(&mut self, copy: usize) {
        if !std::mem::replace(&mut self.holds[copy], true) {
            self.copies.push(copy as u32);
        }
    }

    #[inline(always)]
    pub fn contains(&self, copy: usize) -> bool {
        self.holds[copy]
    }

    pub fn clear(&mut self) {
        self.copies.drain(..).for_each(|copy| self.holds[copy as usize] = false);
    }

    pub fn len(&self) -> usize {
        self.copies.len()
    }

    /// The copy that was inserted at this place.
    pub fn get(&self, place: usize) -> usize {
        self.copies[place] as usize
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.copies.iter().map(|copy| *copy as usize)
    }
}

/// The pairs with at least one member in a group, and whose boxes in the grid meet. Of a pair and its image, only one
/// is listed.
pub struct Neighbours<Hint> {
    pub pairs: Vec<Pair<Hint>>,
    /// The members whose boxes have changed since their pairs were listed.
    pub stale: CopySet,
    spare: Vec<u32>,
}

impl<Hint: Default> Neighbours<Hint> {
    pub fn new(copies: usize) -> Self {
        Self { pairs: Vec::new(), stale: CopySet::new(copies), spare: Vec::new() }
    }

    /// Forgets all pairs, and takes these copies as the group.
    pub fn restart(&mut self, members: impl Iterator<Item = usize>) {
        self.pairs.clear();
        self.stale.clear();
        members.for_each(|copy| self.stale.insert(copy));
    }

    #[inline(always)]
    pub fn refresh(&mut self, grid: &Grid, items: &SoftItems) {
        if self.stale.len() > 0 {
            self.patch(grid, items);
        }
    }

    /// Whether the list has the very pairs, gaps and weights that listing `group` afresh would give.
    pub fn matches_rebuild(&self, group: &CopySet, grid: &Grid, items: &SoftItems) -> bool {
        let mut fresh = Self::new(items.copy_count());
        fresh.restart(group.iter());
        fresh.patch(grid, items);
        // Either of two images may be listed, and their boxes need not meet alike.
        let has_no_image = |pair: &&Pair<Hint>| (pair.second as usize) < items.copy_count();
        let sorted = |pairs: &[Pair<Hint>]| {
            let key = |&Pair { first, second, weight, .. }: &Pair<Hint>| {
                (first.min(second), first.max(second), weight.to_bits())
            };
            let mut keys: Vec<(u32, u32, u32)> = pairs.iter().filter(has_no_image).map(key).collect();
            keys.sort_unstable();
            keys
        };
        let has_its_gap =
            |pair: &Pair<Hint>| pair.gap == items.gap_and_weight(pair.first as usize, pair.second as usize).0;
        sorted(&self.pairs) == sorted(&fresh.pairs) && self.pairs.iter().all(has_its_gap)
    }

    #[inline(never)]
    fn patch(&mut self, grid: &Grid, items: &SoftItems) {
        let is_stale = |body: usize| self.stale.contains(items.copy_of(body));
        self.pairs.retain(|pair| !(is_stale(pair.first as usize) | is_stale(pair.second as usize)));
        for copy in self.stale.iter() {
            let own = grid.get(copy);
            grid.visit(own, &mut self.spare, |other| {
                let partner = items.copy_of(other);
                if (other != copy) & (partner >= copy || !is_stale(other)) & grid.get(other).meets(own) {
                    let (gap, weight) = items.gap_and_weight(copy, other);
                    // A copy and its own image are one pair of the whole layout, where any other pair is two.
                    let weight = if partner == copy { weight / 2.0 } else { weight };
                    let (first, second) = (copy as u32, other as u32);
                    self.pairs.push(Pair { first, second, gap, weight, hint: Hint::default() });
                }
                true
            });
        }
        self.stale.clear();
    }
}
