//! Which operator a start gets, and which parents.

use phipack_solver::Operator;

use super::draws::Draws;
use super::pool::STALLED;
use crate::ledger::Ledger;
use crate::settings::Settings;

/// An operator's first guess counts as much as so many of its tasks.
const GUESS_TASKS: f64 = 3.0;
/// An operator's share of the work grows as this power of what it has paid.
const GREED: f64 = 1.5;
/// The first guess for all fresh starts together. It fades as this power of the time that is left.
const FRESH_GUESS: f64 = 4.0;
const FADING: i32 = 4;
/// Where copies tangle, a child seldom leaves its parent's layout, so the guess stays at least this.
const TANGLED_FRESH_GUESS: f64 = 0.5;
/// The first guesses for the operators that need so many packings in the pool.
const BRED_GUESSES: [(Operator, usize, f64); 3] =
    [(Operator::Reheat, 1, 0.4), (Operator::Hop, 1, 0.3), (Operator::Crossover, 2, 0.3)];
/// That for starts from another count, as a share of the fresh ones'.
const RECOUNT_GUESS: f64 = 0.5;
/// Polishing has this share of the time, and up to this much more near the horizon, which begins at this progress.
const POLISH_SHARE: f64 = 0.02;
const LATE_POLISH_SHARE: f64 = 0.1;
const LATE: f64 = 0.8;
/// The chance to be bred falls by a factor of e over so many ranks: this share of the pool at first, and in the end
/// this many.
const FIRST_SURVIVORS: f64 = 0.4;
const LAST_SURVIVORS: f64 = 0.8;

/// The state of a study that breeding goes by.
pub struct Breeder<'a> {
    pub settings: &'a Settings,
    pub ledger: &'a Ledger,
    /// How much of the time to the next horizon has gone.
    pub progress: f64,
}

/// A packing of the pool, as a parent.
#[derive(Clone, Copy)]
struct Host {
    id: u64,
    /// By its rank.
    favour: f64,
    /// From 1, falling with each task that has gone on from it in vain.
    vigour: f64,
}

impl Breeder<'_> {
    /// Probability matching: an operator's share of the work is its first guess, times how well it has paid of late.
    /// `work_of` gives the length of its tasks, and `None` where it has no use now.
    pub fn operator(&self, work_of: impl Fn(Operator) -> Option<u64>, draws: &mut Draws) -> Option<Operator> {
        if self.should_polish() {
            return Some(Operator::Polish);
        }
        let yields = &self.ledger.breeding.yields;
        let reward: f64 = yields.values().map(|own| own.recent_reward).sum();
        let work: f64 = yields.values().map(|own| own.recent_work).sum();
        let weigh = |(operator, guess): (Operator, f64)| {
            let length = work_of(operator)? as f64;
            let merit = yields.get(&operator).filter(|_| reward > 0.0 && work > 0.0).map_or(1.0, |own| {
                let assumed = GUESS_TASKS * length;
                (own.recent_reward * work / reward + assumed) / (own.recent_work + assumed)
            });
            Some((operator, guess * merit.powf(GREED) / length))
        };
        draws.choose(self.guesses().filter_map(weigh))
    }

    /// Whether the incumbent may be rough, and polishing has not had its share of the time.
    fn should_polish(&self) -> bool {
        let Ledger { pool, breeding, .. } = self.ledger;
        let is_rough = self.settings.polishes && pool.first().is_some_and(|best| Some(best.id) != breeding.polished);
        let seconds: f64 = breeding.yields.values().map(|own| own.seconds).sum();
        let polishing = breeding.yields.get(&Operator::Polish).map_or(0.0, |own| own.seconds);
        let share = POLISH_SHARE + LATE_POLISH_SHARE * self.progress.powi(8);
        let is_open = self.ledger.open.values().any(|open| open.plan.operator == Some(Operator::Polish));
        is_rough && polishing < share * seconds && (!is_open || self.progress > LATE)
    }

    /// The shares of the work while nothing is known. Fresh starts found the pool, and then give way to its children.
    /// They come back as those stall.
    fn guesses(&self) -> impl Iterator<Item = (Operator, f64)> + Clone {
        let Ledger { pool, loans, .. } = self.ledger;
        let fresh = FRESH_GUESS * (1.0 - self.progress).powi(FADING);
        let fresh = if self.settings.tangles { fresh.max(TANGLED_FRESH_GUESS) } else { fresh };
        let favour: f64 = self.hosts().map(|host| host.favour).sum();
        let vigour: f64 = self.hosts().map(|host| host.vigour * host.favour / favour).sum();
        let possible = BRED_GUESSES.into_iter().filter(|(_, parents, _)| pool.len() >= *parents);
        let bred = possible.map(move |(operator, _, guess)| (operator, vigour * guess));
        let recount = (!loans.is_empty()).then_some((Operator::Recount, RECOUNT_GUESS * fresh));
        let unbred = self.settings.fresh.into_iter().map(move |(operator, share)| (operator, fresh * share));
        unbred.chain(bred).chain(recount)
    }

    /// The ids of the packing that the operator goes on from, and of its mate.
    pub fn parents(&self, operator: Operator, draws: &mut Draws) -> (Option<u64>, Option<u64>) {
        match operator {
            _ if operator.is_fresh() => (None, None),
            Operator::Recount => {
                let nearness = |copies: usize| (1.0 / copies.abs_diff(self.settings.copies).max(1) as f64).powi(2);
                let loans = self.ledger.loans.iter().map(|(copies, id)| (*id, nearness(*copies)));
                (draws.choose(loans), None)
            }
            Operator::Polish => (self.ledger.pool.first().map(|best| best.id), None),
            Operator::Crossover => {
                let host = self.host(draws);
                let mates = self.ledger.pool.iter().filter(|mate| Some(mate.id) != host);
                (host, draws.choose(mates.map(|mate| (mate.id, 1.0))))
            }
            _ => (self.host(draws), None),
        }
    }

    fn host(&self, draws: &mut Draws) -> Option<u64> {
        draws.choose(self.hosts().map(|host| (host.id, host.favour * host.vigour)))
    }

    /// Culling: the nearer the horizon, the fewer of the best packings are bred. One that has been tried in vain makes
    /// room for the next.
    fn hosts(&self) -> impl Iterator<Item = Host> + Clone {
        let Ledger { pool, breeding, .. } = self.ledger;
        let spread = (FIRST_SURVIVORS * pool.len() as f64 / LAST_SURVIVORS).max(1.0);
        let survivors = LAST_SURVIVORS * spread.powf(1.0 - self.progress);
        pool.iter().enumerate().map(move |(rank, elite)| {
            let wear = 2.0 * f64::from(breeding.tries_of(elite)) / f64::from(STALLED);
            Host { id: elite.id, favour: (-(rank as f64) / survivors).exp(), vigour: 1.0 / (1.0 + wear * wear) }
        })
    }
}
