//! The policy of the multistart: the seed, the length and the parent of the next start.

use super::ASSUMED_RATE;
use super::horizon::{allowance, horizon};
use super::regions;
use crate::ledger::{Elite, Limits, Plan};
use crate::settings::Settings;

/// Without a time limit, a run takes this share of the time so far.
const SHARE_OF_ELAPSED: f64 = 0.6;
/// However little time is left, a run gets a unit of work, or the work of so many seconds if that is less.
const SHORTEST_SECONDS: f64 = 0.05;
/// A run is useful up to this many units of work for each copy. Beyond that, more starts pay better than longer ones.
const USEFUL_UNITS_A_COPY: u64 = 1;
/// Each further item adds so many, since unlike copies have more orders to try.
const USEFUL_UNITS_AN_ITEM: u64 = 4;
/// Runs grow beyond that length once the study is this many times as old as one of them.
const RUNS_BEFORE_LENGTHENING: f64 = 12.0;
/// After this share of the horizon, a run that is cut short cannot catch up with the pool.
const CLOSING: f64 = 0.5;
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

/// How long a start is.
#[derive(Clone, Copy)]
struct Length {
    work: u64,
    /// When it has to end, even with work undone.
    seconds: Option<f64>,
}

pub fn next(situation: &Situation) -> Plan {
    let &Situation { settings, limits, index, elapsed, pool, .. } = situation;
    let seed = mix(mix(settings.seed).wrapping_add(index));
    let horizon = limits.seconds.map(|limit| horizon(limit, elapsed, settings.unit));
    let Length { work, seconds } = match horizon {
        Some(horizon) => situation.within(allowance(horizon, elapsed)),
        None if limits.starts.is_some() => Length { work: work_by_index(settings.unit, index), seconds: None },
        None => Length { work: situation.work_in(SHARE_OF_ELAPSED * elapsed).max(settings.unit), seconds: None },
    };
    let is_closing = work < situation.most_work() && horizon.is_some_and(|horizon| elapsed > CLOSING * horizon);
    let continues = !settings.repeatable && !settings.classic && (is_closing || index.is_multiple_of(CONTINUE_EVERY));
    // Tournament selection: the better of two packings drawn at random.
    let draw = |salt: u64| (mix(seed ^ salt) % pool.len() as u64) as usize;
    let from = (continues && !pool.is_empty()).then(|| pool[draw(1).min(draw(2))].id);
    Plan { stamp: settings.stamp, seed, work, seconds, from, share: None }
}

/// A fresh start of the length that suits a large layout, or one round of improving it. `None` if the ordinary start
/// has all the time that it can use.
pub fn next_of_large(situation: &Situation, is_fresh: bool, workers: usize) -> Option<Plan> {
    let &Situation { settings, limits, elapsed, .. } = situation;
    let horizon = horizon(limits.seconds?, elapsed, settings.unit);
    let allowed = allowance(horizon, elapsed);
    if settings.classic || situation.work_in(allowed) == situation.most_work() {
        return None;
    }
    let left = horizon - elapsed;
    let unit = settings.unit as f64 / situation.rate();
    let wanted =
        if is_fresh { regions::fresh_seconds(left, unit, workers) } else { regions::round_seconds(left, unit) };
    let Length { work, seconds } = situation.within(wanted.min(allowed));
    Some(Plan { work, seconds, from: None, ..next(situation) })
}

/// Every fourth start is twice as long, every sixteenth four times, and so on; the mean stays at 1.5 units.
fn work_by_index(unit: u64, index: u64) -> u64 {
    unit.saturating_mul(1 << ((index + 1).trailing_zeros() / 2))
}

impl Situation<'_> {
    /// The longest start that is of use and fits into these seconds. The shortest ones are not hurried.
    fn within(&self, seconds: f64) -> Length {
        let least = self.work_in(SHORTEST_SECONDS).min(self.settings.unit).max(1);
        let work = self.work_in(seconds);
        Length { work: work.max(least), seconds: (work >= least).then_some(seconds) }
    }

    fn work_in(&self, seconds: f64) -> u64 {
        ((seconds * self.rate()) as u64).min(self.most_work())
    }

    fn most_work(&self) -> u64 {
        let Settings { unit, copies, items, .. } = *self.settings;
        let units = USEFUL_UNITS_A_COPY + USEFUL_UNITS_AN_ITEM * (items as u64 - 1);
        let useful = unit.saturating_mul(units * copies as u64);
        useful.max((self.elapsed / RUNS_BEFORE_LENGTHENING * self.rate()) as u64)
    }

    fn rate(&self) -> f64 {
        self.rate.unwrap_or(ASSUMED_RATE)
    }
}

/// SplitMix64's output function. It is written out because seeds must never change with a dependency.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
