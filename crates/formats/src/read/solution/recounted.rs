//! Solutions that have a problem's items in other numbers.

use std::path::Path;

use phipack_model::{Objective, Problem, Solution};

use super::layout::solution;
use super::mismatch::{counts, mismatch};
use crate::error::Error;
use crate::read::document::{self, Node};
use crate::read::text::read_text;

/// As [`read_solution`](super::read_solution), with the problem changed to have as many copies of each item as the
/// file. Under the objective value, where a solution chooses its counts, the problem stays.
pub fn read_recounted(path: &Path, problem: &Problem) -> Result<(Problem, Solution), Error> {
    let text = read_text(path)?;
    let read = |root: Node| {
        let top = root.table("a solution")?;
        let mut problem = problem.clone();
        // What keeps the placements from being counted is a mismatch, and is reported as such.
        let counts =
            top.need("placements").and_then(|placements| counts(placements, &problem)).ok().and_then(Result::ok);
        let has_copies = |counts: &Vec<usize>| counts.iter().any(|&count| count > 0);
        if let Some(counts) = counts.filter(has_copies).filter(|_| problem.objective != Objective::Value) {
            problem.items.iter_mut().zip(counts).for_each(|(item, count)| item.count = count);
        }
        let solution = mismatch(top, &problem)?.map_or_else(|| solution(top, &problem), Err)?;
        Ok((problem, solution))
    };
    document::parse(&text, path).and_then(read).map_err(|fault| fault.locate(path, &text))
}
