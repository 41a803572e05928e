//! The containers that a task takes over from its parents. The copies that they leave are packed anew.

use phipack_geometry::SortByNumber;
use phipack_model::{Layout, Solution};
use rand::RngExt;

use super::plan::Plan;
use crate::run::Run;
use crate::{Random, Task};

/// A crossover takes up to this share of the mate's containers.
const MATE_SHARE: f64 = 0.5;

/// The crossover of a grouping genetic algorithm (Falkenauer 1996): the mate's fullest containers, and those of the
/// host that still have all their copies. A single parent may have other counts, and loses its surplus.
pub fn inherit(task: &Task, random: &mut Random, run: &Run) -> Plan {
    let frame = run.frame;
    let fullest_first = |parent: &Option<Solution>| {
        let mut layouts = parent.as_ref().and_then(|from| frame.normalised_all(from, run.original)).unwrap_or_default();
        layouts.sort_by_number(|layout| -layout.density(&frame.problem));
        layouts
    };
    let mut layouts = fullest_first(&task.mate);
    layouts.truncate(1 + (random.random_range(0.0..MATE_SHARE) * layouts.len() as f64) as usize);
    let mut own = fullest_first(&task.from);
    if task.mate.is_some() {
        // Its emptiest container is where the copies go that are packed anew.
        own.pop();
    }
    layouts.extend(own);

    let empty = Plan::new(frame, Vec::new());
    let mut available = empty.available(&frame.problem);
    let mut left = empty.left_over;
    layouts.retain_mut(|layout: &mut Layout| {
        let Some(kind) = layout.stock.filter(|kind| available[*kind] > 0) else { return false };
        let before = layout.placements.len();
        let mut rest = left.clone();
        layout.placements.retain(|placement| {
            let count = &mut rest[frame.originals[placement.item]];
            count.checked_sub(1).map(|fewer| *count = fewer).is_some()
        });
        let is_kept = !layout.placements.is_empty() && (task.mate.is_none() || layout.placements.len() == before);
        if is_kept {
            left = rest;
            available[kind] -= 1;
        }
        is_kept
    });
    Plan::new(frame, layouts)
}
