//! Taking a 3D layout apart, one straight pull at a time.

mod greedy;
mod solids;

use phipack_geometry::DVec3;
use serde::{Deserialize, Serialize};

pub use self::greedy::{Assembly, Blocker, Effort, take_apart};
pub(crate) use self::solids::Solids;
use crate::{Layout, Problem};

/// One step of a removal: a copy leaves in a straight line, past those that are still there. Walls and obstacles do
/// not block it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pull {
    /// An index into [`Layout::placements`].
    pub placement: usize,
    /// Of unit length.
    pub direction: DVec3,
}

impl Layout {
    /// A removal of a 3D layout without overlaps, or else the placements for which no way out was found. There may
    /// still be one, along a direction that was not tried.
    pub fn find_removal(&self, problem: &Problem) -> Result<Vec<Pull>, Vec<usize>> {
        take_apart(&mut Solids::new(problem, self), Effort::Thorough)
    }

    /// Puts the placements in the order of their items.
    pub fn sort_by_item(&mut self) {
        if !self.removal.is_empty() {
            let mut order: Vec<usize> = (0..self.placements.len()).collect();
            order.sort_by_key(|&old| self.placements[old].item);
            let mut places = vec![0; order.len()];
            order.iter().enumerate().for_each(|(new, &old)| places[old] = new);
            self.removal.iter_mut().for_each(|pull| pull.placement = places[pull.placement]);
        }
        self.placements.sort_by_key(|placement| placement.item);
    }
}
