//! The policy for a layout too large for one start to anneal in the time that it has: a few short fresh starts, and
//! then rounds in which each worker improves its own region of one working layout.

use phipack_model::Problem;
use phipack_solver::Region;

/// With fewer copies, starts on the whole layout do better.
const FEWEST_COPIES: usize = 800;
/// A fresh start takes at most a unit of work, and this share of the time left over the number of workers, but at least
/// the second. Few workers gain less from sharing a layout than one long anneal gains over several short ones.
const FRESH_SHARE_ALONE: f64 = 1.5;
const LEAST_FRESH_SHARE: f64 = 0.2;
/// A round takes this share of the time left, so that there are several.
const ROUND_SHARE: f64 = 1.0 / 3.0;
/// But it takes at least so many units of work, twice what it costs to come to rest and make the layout valid.
const SHORTEST_ROUND: f64 = 0.3;
/// A packing that is better by this share of the cost is worth giving up the working layout and its running starts.
const CLEARLY_BETTER: f64 = 0.003;

/// The most regions that the problem's layouts are cut into; `None` if they are searched whole.
pub fn most(problem: &Problem) -> Option<usize> {
    Some(Region::most(problem)).filter(|&most| most > 1 && problem.copy_count() >= FEWEST_COPIES)
}

/// `unit` is the seconds that a unit of work takes.
pub fn fresh_seconds(left: f64, unit: f64, workers: usize) -> f64 {
    ((FRESH_SHARE_ALONE / workers as f64).max(LEAST_FRESH_SHARE) * left).min(unit)
}

pub fn round_seconds(left: f64, unit: f64) -> f64 {
    (ROUND_SHARE * left).max(SHORTEST_ROUND * unit)
}

/// The first of `count` regions that is not held.
pub fn vacant(count: usize, held: &[Region]) -> Option<Region> {
    (0..count).map(|index| Region { index, count }).find(|region| !held.contains(region))
}

pub fn is_clearly_better(cost: f64, other: f64) -> bool {
    cost < other - CLEARLY_BETTER * other.abs()
}
