//! A table: studies of the same items at several counts. They take turns, start from each other's packings, and none
//! is left worse than a larger one.

mod given;
mod thinning;
mod turns;

use std::sync::Arc;

use phipack_model::{Problem, Score, Solution};

use crate::candidate::Candidate;
use crate::study::Study;
pub use given::Given;
use thinning::thinned;
pub(crate) use turns::{Turn, turns};

/// A study borrows from so many counts on each side of its own.
const NEIGHBOURS: usize = 2;
/// A packing is worth borrowing if it is off by at most so many copies, or by this share of them if that is more.
const NEAR_COPIES: usize = 3;
const NEAR_SHARE: f64 = 0.25;

/// What a table knows of one of its studies.
pub struct Entry {
    pub problem: Arc<Problem>,
    /// Without turns it still lends its packing, and is kept from being worse than a larger entry.
    pub takes_turns: bool,
}

/// Its entries rise in count, and have the positions of their studies.
pub(crate) struct Table {
    entries: Vec<Entry>,
    /// The best of each, as its neighbours know it.
    shared: Vec<Option<Score>>,
    /// False from an improvement until the smaller entries have been held against it.
    is_monotone: bool,
}

impl Table {
    pub fn new(entries: Vec<Entry>, studies: &[Study]) -> Self {
        Self { entries, shared: studies.iter().map(Study::best_score).collect(), is_monotone: false }
    }

    /// Lends a study the packings of its neighbours.
    pub fn begin_turn(&self, studies: &mut [Study], position: usize) {
        for neighbour in self.neighbours(position) {
            self.lend(studies, neighbour, position);
        }
    }

    /// If a study has improved, lends its packing to the neighbours that are `running`, and gives those.
    pub fn share(&mut self, studies: &mut [Study], position: usize, running: &[usize]) -> Vec<usize> {
        let best = studies[position].best_score();
        if std::mem::replace(&mut self.shared[position], best) == best {
            return Vec::new();
        }
        self.is_monotone = false;
        let is_borrower = |&other: &usize| self.neighbours(other).any(|neighbour| neighbour == position);
        let borrowers: Vec<usize> = running.iter().copied().filter(is_borrower).collect();
        borrowers.iter().for_each(|&borrower| self.lend(studies, position, borrower));
        borrowers
    }

    /// Offers each study that is worse than a larger one that packing with copies taken out, and gives those studies.
    /// A repeatable one must not depend on when the others improve, so it waits until the run `is_ending`.
    pub fn make_monotone(&mut self, studies: &mut [Study], is_ending: bool) -> Vec<usize> {
        let waits = |(entry, study): (&Entry, &Study)| entry.takes_turns && study.settings.repeatable;
        if self.is_monotone || (!is_ending && self.entries.iter().zip(&*studies).any(waits)) {
            return Vec::new();
        }
        self.is_monotone = true;
        let mut offered = Vec::new();
        // Of the best among the larger entries, the nearest.
        let mut leader = studies.len().saturating_sub(1);
        for position in (0..leader).rev() {
            if cost(&studies[leader]) < cost(&studies[position])
                && let Some(larger) = self.best(studies, leader)
            {
                offer_thinned(&mut studies[position], &self.entries[position].problem, &larger);
                offered.push(position);
            }
            if cost(&studies[position]) <= cost(&studies[leader]) {
                leader = position;
            }
        }
        offered
    }

    fn neighbours(&self, position: usize) -> impl Iterator<Item = usize> {
        let around = position.saturating_sub(NEIGHBOURS)..self.entries.len().min(position + NEIGHBOURS + 1);
        let copies = |position: usize| self.entries[position].problem.copy_count();
        around.filter(move |&other| other != position && is_near(copies(other), copies(position)))
    }

    fn lend(&self, studies: &mut [Study], lender: usize, borrower: usize) {
        if can_borrow(&studies[borrower])
            && let Some(solution) = self.best(studies, lender)
        {
            studies[borrower].borrow(&solution);
        }
    }

    fn best(&self, studies: &[Study], position: usize) -> Option<Solution> {
        Some(studies[position].ledger.best()?.packing.solution(&self.entries[position].problem))
    }
}

/// Tie-breaks do not compare between counts.
fn cost(study: &Study) -> f64 {
    study.best_score().map_or(f64::INFINITY, |best| best.cost)
}

fn is_near(copies: usize, wanted: usize) -> bool {
    copies.abs_diff(wanted) <= NEAR_COPIES.max((NEAR_SHARE * wanted as f64) as usize)
}

fn can_borrow(study: &Study) -> bool {
    !study.settings.repeatable && study.ending().is_none()
}

fn offer_thinned(study: &mut Study, problem: &Problem, larger: &Solution) {
    if let Ok(candidate) = Candidate::check(problem, &thinned(larger, problem)) {
        study.offer(candidate, None, true);
    }
}
