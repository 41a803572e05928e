//! The way by which a solution enters a study.

use phipack_model::{Problem, Score, Solution, Violation, check};

use crate::ledger::Packing;

/// A solution that has passed the check. Its value and score are measured here, whatever its finder claimed.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub value: f64,
    pub score: Score,
    pub packing: Packing,
}

impl Candidate {
    /// An error has the worst violation first.
    pub fn check(problem: &Problem, solution: &Solution) -> Result<Self, Vec<Violation>> {
        let value = check(problem, solution)?;
        Ok(Self { value, score: solution.score(problem), packing: Packing::new(problem, solution) })
    }
}
