//! The parts into which a large layout is cut, so that several workers can improve it at once.

use phipack_geometry::DVec3;
use phipack_model::{Layout, Objective, Placement, Problem};
use serde::{Deserialize, Serialize};

use crate::container::Boundary;
use crate::frame::moved_to;
use crate::measures::middle_of;

/// A region has at least this many copies. With fewer, too many lie at its border.
const FEWEST_COPIES: usize = 200;

/// One of `count` compact parts of a layout, which have about as many copies each and none in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Region {
    pub index: usize,
    pub count: usize,
}

impl Region {
    /// The most regions that a layout of this problem is worth cutting into; 1 if it is best searched as a whole.
    pub fn most(problem: &Problem) -> usize {
        let is_hull = Boundary::new(&problem.container.shape).hull.is_some();
        let is_whole = is_hull || !problem.stock.is_empty() || problem.objective == Objective::Clearance;
        if is_whole { 1 } else { (problem.copy_count() / FEWEST_COPIES).max(1) }
    }

    /// The places of its copies in a layout whose placements go item by item. It bisects across the longest side.
    pub fn copies(self, problem: &Problem, layout: &Layout) -> Vec<usize> {
        let middles = middles(problem, layout);
        let position = |copy: usize| middles[copy];
        let mut copies: Vec<usize> = (0..layout.placements.len()).collect();
        let Self { mut index, mut count } = self;
        while count > 1 && !copies.is_empty() {
            let low = copies.iter().map(|&copy| position(copy)).fold(DVec3::INFINITY, DVec3::min);
            let high = copies.iter().map(|&copy| position(copy)).fold(DVec3::NEG_INFINITY, DVec3::max);
            let axis = (high - low).max_position();
            let half = count / 2;
            let cut = copies.len() * half / count;
            copies
                .select_nth_unstable_by(cut, |&a, &b| position(a)[axis].total_cmp(&position(b)[axis]).then(a.cmp(&b)));
            if index < half {
                copies.truncate(cut);
                count = half;
            } else {
                copies.drain(..cut);
                index -= half;
                count -= half;
            }
        }
        copies.sort_unstable();
        copies
    }
}

/// Gives these copies the poses that they have in `improved`, stretched to the container of `layout`. Both have their
/// placements in one order. The result is a start for the search: it overlaps a little along the seams.
pub fn stitch(problem: &Problem, layout: &mut Layout, improved: &Layout, copies: &[usize]) {
    let boundary = Boundary::new(&problem.container.shape);
    let ratio = boundary.stretch(&layout.sizes) / boundary.stretch(&improved.sizes);
    let middles = middles(problem, improved);
    for &copy in copies {
        let pose = improved.placements[copy].pose;
        let offset = (middles[copy] - pose.in_space().0) * (layout.scale / improved.scale);
        layout.placements[copy].mirrored = improved.placements[copy].mirrored;
        layout.placements[copy].pose = moved_to(&pose, middles[copy] * ratio - offset);
    }
}

/// Where each copy lies. Its position does not say that, since an item's origin may be far outside it.
fn middles(problem: &Problem, layout: &Layout) -> Vec<DVec3> {
    let own: Vec<DVec3> = problem.items.iter().map(|item| middle_of(&item.shape)).collect();
    let middle = |placement: &Placement| {
        let (position, rotation) = placement.pose.in_space();
        let own = own[placement.item];
        position + layout.scale * (rotation * if placement.mirrored { own.with_x(-own.x) } else { own })
    };
    layout.placements.iter().map(middle).collect()
}
