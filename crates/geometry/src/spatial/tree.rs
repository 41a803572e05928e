//! A hierarchy of boxes over the cells of a solid, in the solid's own frame.

use glam::{DMat3, DVec3};

use super::{Bounds, Motion};
use crate::box_tree::BoxTree;

/// Widens a ray's span in a box, so that rounding loses no cell.
const SPAN_MARGIN: f64 = 1e-12;

/// In a search, `visit` returns the reach from then on. Cells that touch are always within reach.
#[derive(Clone, Debug)]
pub(super) struct Tree(BoxTree<3>);

impl Tree {
    pub fn new(cells: impl Iterator<Item = Bounds>) -> Self {
        Self(BoxTree::new(cells.map(Into::into)))
    }

    pub fn bounds(&self) -> Bounds {
        self.0.bounds().map_or(Bounds::around([]), Into::into)
    }

    /// Visits every pair of cells that may be within `reach` once `other` is moved.
    pub fn pairs(&self, other: &Self, motion: &Motion, reach: f64, mut visit: impl FnMut(usize, usize) -> f64) {
        let inverse = motion.inverse();
        let measure = |here: &crate::bounds::Bounds<3>, there: &crate::bounds::Bounds<3>| {
            let (here, there) = (Bounds::from(*here), Bounds::from(*there));
            here.distance(&there.moved(motion)).max(there.distance(&here.moved(&inverse)))
        };
        self.0.pairs_by(&other.0, measure, reach.max(0.0), |here, there| visit(here, there).max(0.0));
    }

    /// A pair of cells that is wanted, among those whose boxes would overlap by more than `tolerance` if this tree went
    /// on along the unit `direction`.
    pub fn find_ahead(
        &self,
        direction: DVec3,
        other: &Self,
        motion: &Motion,
        tolerance: f64,
        mut is_wanted: impl FnMut(usize, usize) -> bool,
    ) -> Option<[usize; 2]> {
        let (along, across) = direction.any_orthonormal_pair();
        let view = Motion { position: DVec3::ZERO, turn: DMat3::from_cols(along, across, direction) };
        let [ours, theirs] = [Motion::IDENTITY, *motion].map(|motion| motion.seen_from(&view));
        let measure = |here: &crate::bounds::Bounds<3>, there: &crate::bounds::Bounds<3>| {
            let (here, there) = (Bounds::from(*here).moved(&ours), Bounds::from(*there).moved(&theirs));
            (here.low - there.high).max_element().max((there.low - here.high).truncate().max_element()) + tolerance
        };
        let mut found = None;
        self.0.pairs_by(&other.0, measure, 0.0, |here, there| {
            found = found.or_else(|| is_wanted(here, there).then_some([here, there]));
            if found.is_some() { f64::NEG_INFINITY } else { 0.0 }
        });
        found
    }

    pub fn near(&self, point: DVec3, reach: f64, mut visit: impl FnMut(usize) -> f64) {
        self.0.near(&crate::bounds::Bounds::point(point), reach.max(0.0), |cell| visit(cell).max(0.0));
    }

    /// The cells whose boxes are within `reach` of this one.
    pub fn within(&self, bounds: &Bounds, reach: f64) -> Vec<usize> {
        let mut found = Vec::new();
        self.0.near(&(*bounds).into(), reach, |cell| {
            found.push(cell);
            reach
        });
        found
    }

    /// Visits every cell that the ray may meet, by the slab test. Every coordinate of its direction has to be positive.
    pub fn along(&self, origin: DVec3, direction: DVec3, mut visit: impl FnMut(usize)) {
        let miss = |bounds: &crate::bounds::Bounds<3>| {
            let [entry, exit] = [bounds.low, bounds.high].map(|corner| (DVec3::from(corner) - origin) / direction);
            entry.max_element().max(0.0) - exit.min_element() * (1.0 + SPAN_MARGIN)
        };
        self.0.near_by(miss, 0.0, |cell| {
            visit(cell);
            0.0
        });
    }
}
