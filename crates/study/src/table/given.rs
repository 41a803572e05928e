//! The packings that a user gives a study to start from.

use phipack_model::{Problem, Solution, Violation};

use super::{NEIGHBOURS, can_borrow, cost, is_near, offer_thinned};
use crate::candidate::Candidate;
use crate::study::Study;

/// A valid packing of a study's items, in any number.
pub struct Given {
    /// Of each item, in the problem that it solves.
    counts: Vec<usize>,
    solution: Solution,
    candidate: Candidate,
}

impl Given {
    /// The problem has the counts of the solution. An error has the worst violation first.
    pub fn check(problem: &Problem, solution: Solution) -> Result<Self, Vec<Violation>> {
        Ok(Self { counts: counts(problem), candidate: Candidate::check(problem, &solution)?, solution })
    }

    fn copies(&self) -> usize {
        self.counts.iter().sum()
    }
}

impl Study {
    /// Takes what is of its own count as found, and the best of the larger with copies taken out. It borrows the
    /// nearest on each side. False if none is of any use.
    pub fn start_from(&mut self, problem: &Problem, given: &[Given]) -> bool {
        let wanted = counts(problem);
        let (own, mut others): (Vec<&Given>, Vec<&Given>) = given.iter().partition(|given| given.counts == wanted);
        own.iter().for_each(|given| self.offer(given.candidate.clone(), None, true));

        let copies = problem.copy_count();
        others.sort_by_key(|given| (given.copies().abs_diff(copies), given.candidate.score));
        let is_larger = |given: &&&Given| given.counts.iter().zip(&wanted).all(|(count, wanted)| count >= wanted);
        let larger = others.iter().filter(is_larger).min_by_key(|given| given.candidate.score);
        if let Some(larger) = larger.filter(|larger| larger.candidate.score.cost < cost(self)) {
            offer_thinned(self, problem, &larger.solution);
        }

        let near = others.iter().copied().filter(|given| is_near(given.copies(), copies));
        let (below, above): (Vec<&Given>, Vec<&Given>) = near.partition(|given| given.copies() < copies);
        if can_borrow(self) {
            let nearest = below.iter().take(NEIGHBOURS).chain(above.iter().take(NEIGHBOURS));
            nearest.for_each(|given| self.borrow(&given.solution));
        }
        !own.is_empty() || larger.is_some() || !below.is_empty() || !above.is_empty()
    }
}

fn counts(problem: &Problem) -> Vec<usize> {
    problem.items.iter().map(|item| item.count).collect()
}
