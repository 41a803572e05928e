//! The policy of the multistart: the seed, the length and the parent of the next start.

use crate::ledger::{Elite, Limits, Plan};
use crate::settings::Settings;

/// During this share of the time limit, short runs find a good packing soon and measure the workers' speed.
const OPENING: f64 = 0.08;
/// Such a run takes this share of the time so far.
const SHARE_OF_ELAPSED: f64 = 0.6;
/// After the opening a run takes this share of the time left: one long anneal beats several short ones.
const SHARE_OF_LEFT: f64 = 0.75;
/// A run is useful up to this many units of work for each copy. Beyond that, more starts pay better than longer ones.
const USEFUL_UNITS_A_COPY: u64 = 1;
/// Each further item adds so many, since unlike copies have more orders to try.
const USEFUL_UNITS_AN_ITEM: u64 = 4;
/// Runs grow beyond that length once the study is this many times as old as one of them.
const RUNS_BEFORE_LENGTHENING: f64 = 12.0;
/// After this share of the time limit, a run that is cut short cannot catch up with the pool.
const CLOSING: f64 = 0.5;
/// Work a second, until it has been measured.
const ASSUMED_RATE: f64 = 1e6;
/// One task in so many goes on from the pool.
const CONTINUE_EVERY: u64 = 3;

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

pub fn next(situation: &Situation) -> Plan {
    let &Situation { settings, limits, index, pool, .. } = situation;
    let seed = mix(mix(settings.seed).wrapping_add(index));
    let counted = limits.starts.is_some() && limits.seconds.is_none();
    let (work, is_closing) =
        if counted { (work_by_index(settings.unit, index), false) } else { work_by_time(situation) };
    let continues = !settings.repeatable && !settings.classic && (is_closing || index.is_multiple_of(CONTINUE_EVERY));
    // Tournament selection: the better of two packings drawn at random.
    let draw = |salt: u64| (mix(seed ^ salt) % pool.len() as u64) as usize;
    let from = (continues && !pool.is_empty()).then(|| pool[draw(1).min(draw(2))].id);
    Plan { stamp: settings.stamp, seed, work, from }
}

/// Every fourth start is twice as long, every sixteenth four times, and so on; the mean stays at 1.5 units.
fn work_by_index(unit: u64, index: u64) -> u64 {
    unit.saturating_mul(1 << ((index + 1).trailing_zeros() / 2))
}

/// The work, and whether the time left is too short for a fresh start to catch up with the pool.
fn work_by_time(situation: &Situation) -> (u64, bool) {
    let &Situation { settings, elapsed, .. } = situation;
    let limit = situation.limits.seconds.unwrap_or(f64::INFINITY);
    let rate = situation.rate.unwrap_or(ASSUMED_RATE);
    let seconds =
        if elapsed < OPENING * limit { SHARE_OF_ELAPSED * elapsed } else { SHARE_OF_LEFT * (limit - elapsed) };
    let units = USEFUL_UNITS_A_COPY + USEFUL_UNITS_AN_ITEM * (settings.items as u64 - 1);
    let useful = settings.unit.saturating_mul(units * settings.copies as u64);
    let longest = useful.max((elapsed / RUNS_BEFORE_LENGTHENING * rate) as u64);
    let work = (seconds * rate) as u64;
    (work.min(longest).max(settings.unit), work < longest && elapsed > CLOSING * limit)
}

/// SplitMix64's output function. It is written out because seeds must never change with a dependency.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
