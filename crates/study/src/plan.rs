//! The whole policy of the multistart: which task comes next, and which packings are worth going on from.

use phipack_model::Objective;

use super::record::Elite;
use super::statistics::same_value;
use super::{Limits, Settings};

/// During this share of the time limit, short runs find a good packing soon and measure the workers' speed.
const OPENING: f64 = 0.08;
/// Such a run takes this share of the time so far.
const SHARE_OF_ELAPSED: f64 = 0.6;
/// After the opening a run takes this share of the time left: one long anneal beats several short ones.
const SHARE_OF_LEFT: f64 = 0.75;
/// That holds up to so many units of work for each item, and so many more for each further kind, since unlike items
/// have more orders to try. Beyond it, more starts pay better than longer ones...
const LONGEST_UNITS_AN_ITEM: [u64; 2] = [1, 4];
/// ...until the study is this many times as old as such a run.
const RUNS_BEFORE_LENGTHENING: f64 = 12.0;
/// Work a second, until it has been measured.
const ASSUMED_RATE: f64 = 1e6;
/// One task in so many goes on from the pool.
const CONTINUE_EVERY: u64 = 3;
const POOL_SIZE: usize = 6;
/// A packing that is worse than the best by more than this share of its value is hopeless.
const POOL_REACH: f64 = 0.02;

/// What is known when a worker asks for a task.
pub struct Situation<'a> {
    pub settings: &'a Settings,
    pub limits: Limits,
    pub index: u64,
    pub elapsed: f64,
    /// The measured work a second: of this worker if it has finished a task, or else of all.
    pub rate: Option<f64>,
    /// The best first.
    pub pool: &'a [Elite],
}

pub struct Plan {
    pub seed: u64,
    pub work: u64,
    /// The id of a packing of the pool.
    pub from: Option<u64>,
}

pub fn next(situation: &Situation) -> Plan {
    let &Situation { settings, limits, index, pool, .. } = situation;
    let seed = mix(mix(settings.seed).wrapping_add(index));
    let counted = limits.starts.is_some() && limits.seconds.is_none();
    let (work, is_closing) =
        if counted { (work_by_index(settings.unit, index), false) } else { work_by_time(situation) };
    let continues = !settings.repeatable && !settings.classic && (is_closing || index.is_multiple_of(CONTINUE_EVERY));
    // The lesser of two draws favours the better packings.
    let draw = |salt: u64| (mix(seed ^ salt) % pool.len() as u64) as usize;
    Plan { seed, work, from: (continues && !pool.is_empty()).then(|| pool[draw(1).min(draw(2))].id) }
}

/// Every fourth start is twice as long, every sixteenth four times, and so on; the mean stays at 1.5 units.
fn work_by_index(unit: u64, index: u64) -> u64 {
    unit.saturating_mul(1 << ((index + 1).trailing_zeros() / 2))
}

/// The work, and whether the time left is too short for a fresh start to catch up with the pool.
fn work_by_time(situation: &Situation) -> (u64, bool) {
    let &Situation { settings, elapsed, .. } = situation;
    let (limit, rate) = (situation.limits.seconds.unwrap_or(f64::INFINITY), situation.rate.unwrap_or(ASSUMED_RATE));
    let seconds =
        if elapsed < OPENING * limit { SHARE_OF_ELAPSED * elapsed } else { SHARE_OF_LEFT * (limit - elapsed) };
    let units = LONGEST_UNITS_AN_ITEM[0] + LONGEST_UNITS_AN_ITEM[1] * (settings.kinds as u64 - 1);
    let useful = settings.unit.saturating_mul(units * settings.copies as u64);
    let longest = useful.max((elapsed / RUNS_BEFORE_LENGTHENING * rate) as u64);
    let work = (seconds * rate) as u64;
    (work.min(longest).max(settings.unit), work < longest && 2.0 * elapsed > limit)
}

/// The pool with `newcomer` in it, or `None` if it earns no place. `parent` is the packing that its task went on from.
///
/// The first of the pool is the study's best, so the order must not depend on when results arrive.
pub fn admit(pool: &[Elite], newcomer: Elite, parent: Option<u64>, objective: Objective) -> Option<Vec<Elite>> {
    let rank = |elite: &Elite| (objective.cost(elite.value), elite.start, !elite.finished);
    // A line of descent gets one place, so that the pool stays varied.
    let is_akin = |elite: &Elite| {
        elite.start == newcomer.start || Some(elite.id) == parent || same_value(elite.value, newcomer.value)
    };
    if pool.iter().any(|elite| is_akin(elite) && rank(elite) <= rank(&newcomer)) {
        return None;
    }
    let mut pool: Vec<Elite> = pool.iter().copied().filter(|elite| !is_akin(elite)).collect();
    pool.insert(pool.partition_point(|elite| rank(elite) <= rank(&newcomer)), newcomer);
    let limit = worst_wanted(&pool, objective);
    pool.retain(|elite| objective.cost(elite.value) <= limit);
    pool.truncate(POOL_SIZE);
    pool.contains(&newcomer).then_some(pool)
}

/// The highest cost that could still earn a place in the pool. Layouts that claim more are not even checked.
pub fn worst_wanted(pool: &[Elite], objective: Objective) -> f64 {
    let reach = pool.first().map_or(f64::INFINITY, |best| objective.cost(best.value) + POOL_REACH * best.value.abs());
    pool.get(POOL_SIZE - 1).map_or(reach, |last| reach.min(objective.cost(last.value)))
}

/// SplitMix64's output function. It is written out because seeds must never change with a dependency.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
