//! The policy of the search: the seed, the operator, the parents and the length of the next start.

use phipack_solver::Operator;

use super::ASSUMED_RATE;
use super::breeding::Breeder;
use super::draws::{Draws, seed_of};
use super::horizon::{allowance, horizon};
use super::regions;
use crate::ledger::{Ledger, Limits, Plan};
use crate::settings::Settings;

/// Without a time limit, a study plans as if it had run this share of its time.
const ENDLESS_PROGRESS: f64 = 0.4;
/// However little time is left, a run gets a unit of work, or the work of so many seconds if that is less.
const SHORTEST_SECONDS: f64 = 0.05;
/// A fresh start takes at most this share of the time to the horizon, which leaves time for its children.
const FRESH_SHARE: f64 = 0.4;
/// A lattice shows soon what it is worth: after this share of a fresh start's work, but no less than this work.
const LATTICE_SHARE: f64 = 0.25;
const LEAST_LATTICE_WORK: u64 = 250_000;
/// A fresh start is useful up to this many units of work. Beyond that, more starts pay better than longer ones.
const USEFUL_UNITS: f64 = 2.0;
/// A large layout can use one for every so many copies, unless it starts from a lattice.
const COPIES_A_UNIT: f64 = 25.0;
/// Each further item adds so many for each copy, since unlike copies have more orders to try. Tangles add one.
const USEFUL_UNITS_AN_ITEM: f64 = 4.0;
/// Runs grow beyond that length once the study is this many times as old as one of them.
const RUNS_BEFORE_LENGTHENING: f64 = 40.0;

/// What is known when a worker asks for a task.
pub struct Situation<'a> {
    pub settings: &'a Settings,
    pub ledger: &'a Ledger,
    /// Those of the study, with the end of its turn as the time limit.
    pub limits: Limits,
    pub index: u64,
    pub elapsed: f64,
    /// The measured work a second: of this worker if it has finished a task, or else of all.
    pub rate: Option<f64>,
    pub workers: usize,
}

/// How long a start is.
#[derive(Clone, Copy)]
struct Length {
    work: u64,
    /// When it has to end, even with work undone.
    seconds: Option<f64>,
}

pub fn next(situation: &Situation) -> Plan {
    let &Situation { settings, ledger, index, elapsed, .. } = situation;
    let seed = seed_of(settings.seed, index);
    let draws = &mut Draws::new(seed);
    let breeder = Breeder { settings, ledger, progress: elapsed / situation.horizon().max(f64::MIN_POSITIVE) };
    let operator = match settings {
        Settings { classic: true, .. } => None,
        Settings { repeatable: true, .. } => draws.choose(settings.fresh.into_iter()),
        _ => breeder.operator(|operator| situation.useful_work(operator), draws),
    };
    let (from, mate) = operator.map_or((None, None), |operator| breeder.parents(operator, draws));
    let Length { work, seconds } = situation.length(operator.unwrap_or(Operator::Random));
    Plan { stamp: settings.stamp, seed, work, seconds, operator, from, mate, share: None }
}

/// A fresh start of the length that suits a large layout, or one round of improving it. `None` if the ordinary start
/// has all the time that it can use.
pub fn next_of_large(situation: &Situation, is_fresh: bool) -> Option<Plan> {
    let &Situation { settings, limits, index, elapsed, workers, .. } = situation;
    let horizon = limits.seconds.map(|_| situation.horizon())?;
    let allowed = allowance(horizon, elapsed);
    if settings.classic || situation.work_in(allowed) >= situation.most_work() {
        return None;
    }
    let left = horizon - elapsed;
    let unit = settings.unit as f64 / situation.rate();
    let wanted =
        if is_fresh { regions::fresh_seconds(left, unit, workers) } else { regions::round_seconds(left, unit) };
    let Length { work, seconds } = situation.within(situation.work_in(wanted), wanted.min(allowed));
    let seed = seed_of(settings.seed, index);
    let operator = if is_fresh { Draws::new(seed).choose(settings.fresh.into_iter()) } else { Some(Operator::Reheat) };
    Some(Plan { stamp: settings.stamp, seed, work, seconds, operator, from: None, mate: None, share: None })
}

/// Every fourth start is twice as long, every sixteenth four times, and so on; the mean stays at 1.5 units.
fn work_by_index(unit: u64, index: u64) -> u64 {
    unit.saturating_mul(1 << ((index + 1).trailing_zeros() / 2))
}

impl Situation<'_> {
    /// The time that the study plans for.
    fn horizon(&self) -> f64 {
        let limited = self.limits.seconds.map(|limit| horizon(limit, self.elapsed, self.settings.unit));
        limited.unwrap_or(self.elapsed / ENDLESS_PROGRESS)
    }

    /// The work of a start, unless it is fresh and too late to catch up with the pool.
    fn useful_work(&self, operator: Operator) -> Option<u64> {
        let Length { work, .. } = self.length(operator);
        let is_cut_short = self.limits.seconds.is_some() && work < self.wanted_work(operator) / 2;
        (!(operator.is_fresh() && is_cut_short && self.ledger.done > 0 && !self.ledger.pool.is_empty())).then_some(work)
    }

    fn length(&self, operator: Operator) -> Length {
        let unit = self.settings.unit;
        match self.limits {
            Limits { seconds: Some(_), .. } => {
                self.within(self.wanted_work(operator), allowance(self.horizon(), self.elapsed))
            }
            Limits { starts: Some(_), .. } => Length { work: work_by_index(unit, self.index), seconds: None },
            _ => Length { work: self.wanted_work(operator).max(unit), seconds: None },
        }
    }

    fn wanted_work(&self, operator: Operator) -> u64 {
        let Settings { unit, settling, tangles, .. } = *self.settings;
        let fresh = self.work_in(FRESH_SHARE * self.horizon()).clamp(unit, self.most_work());
        // The share of a fresh start's work, and the least that is of any use.
        let (share, least) = match operator {
            Operator::Lattice | Operator::SymmetricLattice if !tangles => {
                let most = LATTICE_SHARE * self.longest(USEFUL_UNITS) as f64;
                (LATTICE_SHARE.min(most / fresh as f64), LEAST_LATTICE_WORK)
            }
            Operator::Random | Operator::Symmetric | Operator::Lattice | Operator::SymmetricLattice => (1.0, 0),
            Operator::Hulls => (0.05, unit),
            Operator::Reheat if tangles => (1.0, 0),
            Operator::Reheat => (0.5, unit + unit / 2),
            Operator::Hop => (0.25, unit.max(settling)),
            Operator::Crossover | Operator::Recount => (0.35, unit + unit / 2),
            Operator::Polish => (2.0, 0),
        };
        ((share * fresh as f64) as u64).max(least.min(fresh))
    }

    /// As much of the work as fits into these seconds. The shortest starts are not hurried.
    fn within(&self, work: u64, seconds: f64) -> Length {
        let least = self.work_in(SHORTEST_SECONDS).min(self.settings.unit).max(1);
        let work = self.work_in(seconds).min(work);
        Length { work: work.max(least), seconds: (work >= least).then_some(seconds) }
    }

    fn work_in(&self, seconds: f64) -> u64 {
        (seconds * self.rate()) as u64
    }

    fn most_work(&self) -> u64 {
        self.longest(USEFUL_UNITS.max(self.settings.copies as f64 / COPIES_A_UNIT))
    }

    /// The longest useful start, if one on copies of a single convex item is useful up to so many units.
    fn longest(&self, units: f64) -> u64 {
        let Settings { unit, copies, items, tangles, .. } = *self.settings;
        let untangling = if tangles { copies } else { 0 };
        let units = units + untangling as f64 + USEFUL_UNITS_AN_ITEM * ((items - 1) * copies) as f64;
        let useful = (units * unit as f64) as u64;
        useful.max(self.work_in(self.elapsed / RUNS_BEFORE_LENGTHENING))
    }

    fn rate(&self) -> f64 {
        self.rate.unwrap_or(ASSUMED_RATE)
    }
}
