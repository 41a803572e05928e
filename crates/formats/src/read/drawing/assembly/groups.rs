//! Things that belong together.

use phipack_geometry::planar::spot;
use phipack_geometry::{Bounds, BoxTree, DVec2, STOP_SEARCH};

use crate::read::drawing::limits::MOST_PAIRS;
use crate::wording::rough;

/// Disjoint sets of indices (union-find). A set is known by its least member.
pub(super) struct Groups(Vec<usize>);

impl Groups {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    /// Groups the points that are within `reach` of each other.
    pub fn of_points(points: &[DVec2], reach: f64) -> Result<Self, String> {
        let mut groups = Self::new(points.len());
        close_pairs(points, reach)?.into_iter().for_each(|[first, second]| groups.unite(first, second));
        Ok(groups)
    }

    pub fn find(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    pub fn unite(&mut self, first: usize, second: usize) {
        let (first, second) = (self.find(first), self.find(second));
        self.0[first.max(second)] = first.min(second);
    }

    /// The members of each set, in order.
    pub fn sets(mut self) -> Vec<Vec<usize>> {
        let mut sets = vec![Vec::new(); self.0.len()];
        (0..self.0.len()).for_each(|index| sets[self.find(index)].push(index));
        sets.retain(|set| !set.is_empty());
        sets
    }
}

/// The pairs of points within `reach` of each other, the lesser index first.
pub(super) fn close_pairs(points: &[DVec2], reach: f64) -> Result<Vec<[usize; 2]>, String> {
    let mut pairs = Vec::new();
    BoxTree::new(points.iter().map(|&point| Bounds::<2>::point(point))).own_pairs(reach, |first, second| {
        pairs.push([first.min(second), first.max(second)]);
        if pairs.len() > MOST_PAIRS { STOP_SEARCH } else { reach }
    });
    if pairs.len() > MOST_PAIRS {
        let at = spot(&points[pairs[MOST_PAIRS][0]]);
        return Err(format!("too many curves lie within {} of each other, as at {at}", rough(reach)));
    }
    Ok(pairs)
}
