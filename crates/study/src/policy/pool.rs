//! The pool: the population of packings that tasks go on from. Its first is the incumbent.

use phipack_model::{Objective, Score};

use crate::ledger::{Elite, same_value};

pub const SMALLEST: usize = 6;
const LARGEST: usize = 128;
/// A packing that is worse than the incumbent by more than this share of its cost is hopeless.
const REACH: f64 = 0.02;
/// Packings of copies that tangle lie further apart.
const TANGLED_REACH: f64 = 0.1;
/// A gain of this share of the pool's range of costs earns the whole reward.
const FULL_GAIN: f64 = 0.25;
/// That range counts as at least this share of the best cost, or a pool of near ties would reward the last digits.
const LEAST_RANGE: f64 = 0.004;
/// After so many tasks that did not better it, a packing has stalled.
pub const STALLED: u32 = 24;

/// The places in the pool. More workers fill more, and so does a long study.
pub fn places(workers: usize, done: u64) -> usize {
    (SMALLEST + workers / 2 + done.isqrt() as usize / 2).min(LARGEST)
}

pub struct Rules {
    pub objective: Objective,
    pub places: usize,
    pub tangles: bool,
}

/// The pool with a newcomer in it.
pub struct Admission {
    pub pool: Vec<Elite>,
    /// From 0 to 1: the more, the higher its rank and the more it beats what it displaced.
    pub reward: f64,
}

impl Rules {
    /// `None` if the newcomer earns no place. Of packings that are akin only the best stays, so that the pool is varied.
    /// If the pool is full, one that has stalled makes way, or else the worst.
    ///
    /// Ties go to the earlier task, so that the incumbent does not depend on the order in which results arrive.
    pub fn admit(
        &self,
        pool: &[Elite],
        newcomer: Elite,
        mut resembles: impl FnMut(&Elite) -> bool,
        has_stalled: impl Fn(&Elite) -> bool,
    ) -> Option<Admission> {
        let score = |elite: &Elite| elite.score(self.objective);
        let order = |elite: &Elite| (score(elite), elite.start, !elite.finished);
        if self.worst_wanted(pool, &has_stalled).is_some_and(|worst| score(&newcomer) > worst) {
            return None;
        }
        let rank = pool.partition_point(|elite| order(elite) <= order(&newcomer));
        let mut is_akin = |elite: &Elite| {
            elite.start == newcomer.start || same_score(score(elite), score(&newcomer)) || resembles(elite)
        };
        if pool[..rank].iter().any(&mut is_akin) {
            return None;
        }
        let (kin, others): (Vec<Elite>, Vec<Elite>) = pool[rank..].iter().partition(|elite| is_akin(elite));
        let reward = self.reward(pool, &newcomer, kin.first().or(pool.last())) / (1 + rank) as f64;
        let mut pool = [&pool[..rank], &[newcomer], &others].concat();
        let limit = self.reach(score(&pool[0]));
        pool.retain(|elite| score(elite) <= limit);
        while pool.len() > self.places {
            let stalled = pool[1..].iter().rposition(&has_stalled).map(|place| place + 1);
            pool.remove(stalled.unwrap_or(pool.len() - 1));
        }
        pool.contains(&newcomer).then_some(Admission { pool, reward })
    }

    /// The worst score that could still earn a place; `None` while any would.
    pub fn worst_wanted(&self, pool: &[Elite], has_stalled: impl Fn(&Elite) -> bool) -> Option<Score> {
        let (best, others) = pool.split_first()?;
        let reach = self.reach(best.score(self.objective));
        let last = pool.get(self.places - 1).filter(|_| !others.iter().any(has_stalled));
        Some(last.map_or(reach, |last| reach.min(last.score(self.objective))))
    }

    fn reward(&self, pool: &[Elite], newcomer: &Elite, displaced: Option<&Elite>) -> f64 {
        let cost = |elite: &Elite| elite.score(self.objective).cost;
        let (Some(best), Some(worst), Some(displaced)) = (pool.first(), pool.last(), displaced) else { return 0.0 };
        let gain = cost(displaced) - cost(newcomer);
        let range = (cost(worst) - cost(best)).max(LEAST_RANGE * cost(best).abs());
        if gain > 0.0 { (gain / (FULL_GAIN * range)).min(1.0) } else { 0.0 }
    }

    fn reach(&self, best: Score) -> Score {
        let share = if self.tangles { TANGLED_REACH } else { REACH };
        Score { cost: best.cost + share * best.cost.abs(), tie_break: f64::INFINITY }
    }
}

fn same_score(first: Score, second: Score) -> bool {
    same_value(first.cost, second.cost) && same_value(first.tie_break, second.tie_break)
}
