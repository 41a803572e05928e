//! The time that a study plans for. It first plans as if it had only a tenth of its limit, and before that a hundredth,
//! and so on. To stop it at one of these horizons is then as good as to have given it that limit.

use super::ASSUMED_RATE;

/// Each horizon is this many times as far as the one before.
const GROWTH: f64 = 10.0;
/// A start takes this share of the time left: one long anneal beats several short ones.
const SHARE_OF_LEFT: f64 = 0.75;
/// The seconds that a result needs to arrive and be checked, but at most this share of the time left.
const ARRIVAL: f64 = 0.1;
const ARRIVAL_SHARE: f64 = 0.5;

/// The nearest horizon ahead. None comes before the time of one `unit` of work, except the limit itself.
pub fn horizon(limit: f64, elapsed: f64, unit: u64) -> f64 {
    // The measured rate would move the horizons while the study runs.
    let nearest = elapsed.max(unit as f64 / ASSUMED_RATE);
    let mut horizon = limit;
    while horizon / GROWTH > nearest {
        horizon /= GROWTH;
    }
    horizon
}

/// The most seconds that a start may take if its result is to be in before `end`.
pub fn allowance(end: f64, elapsed: f64) -> f64 {
    let left = (end - elapsed).max(0.0);
    (SHARE_OF_LEFT * left).min(left - ARRIVAL.min(ARRIVAL_SHARE * left))
}
