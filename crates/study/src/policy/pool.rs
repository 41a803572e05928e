//! The elite pool: which packings are worth going on from. Its first is the incumbent.

use phipack_model::{Objective, Score};

use crate::ledger::{Elite, same_value};

const POOL_SIZE: usize = 6;
/// A packing that is worse than the incumbent by more than this share of its cost is hopeless.
const POOL_REACH: f64 = 0.02;

/// The pool with `newcomer` in it, or `None` if it earns no place. `parent` is the packing that its task went on from.
///
/// Ties go to the earlier task, so that the incumbent does not depend on the order in which results arrive.
pub fn admit(pool: &[Elite], newcomer: Elite, parent: Option<u64>, objective: Objective) -> Option<Vec<Elite>> {
    let rank = |elite: &Elite| (elite.score(objective), elite.start, !elite.finished);
    // A line of descent gets one place, so that the pool stays varied.
    let is_akin = |elite: &Elite| {
        elite.start == newcomer.start
            || Some(elite.id) == parent
            || same_score(elite.score(objective), newcomer.score(objective))
    };
    if pool.iter().any(|elite| is_akin(elite) && rank(elite) <= rank(&newcomer)) {
        return None;
    }
    let mut pool: Vec<Elite> = pool.iter().copied().filter(|elite| !is_akin(elite)).collect();
    pool.insert(pool.partition_point(|elite| rank(elite) <= rank(&newcomer)), newcomer);
    let limit = worst_wanted(&pool, objective)?;
    pool.retain(|elite| elite.score(objective) <= limit);
    pool.truncate(POOL_SIZE);
    pool.contains(&newcomer).then_some(pool)
}

/// The worst score that could still earn a place; `None` while any would.
pub fn worst_wanted(pool: &[Elite], objective: Objective) -> Option<Score> {
    let cost = pool.first()?.score(objective).cost;
    let reach = Score { cost: cost + POOL_REACH * cost.abs(), tie_break: f64::INFINITY };
    Some(pool.get(POOL_SIZE - 1).map_or(reach, |last| reach.min(last.score(objective))))
}

fn same_score(first: Score, second: Score) -> bool {
    same_value(first.cost, second.cost) && same_value(first.tie_break, second.tie_break)
}
