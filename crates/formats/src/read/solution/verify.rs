//! Holds a solution file against its problem: the packing, and what the file says about it.

use std::path::Path;

use phipack_model::{Objective, Problem, Solution, Violation, check};

use super::layout::{ROUNDING, solution};
use super::mismatch::mismatch;
use crate::error::Error;
use crate::keywords::objective_name;
use crate::read::document::{self, Node, Table};
use crate::read::fault::Fault;
use crate::read::text::read_text;

/// The solution if the file is a true solution of `problem`, and otherwise what is wrong with it, the worst first. The
/// outer error is for a file that cannot be read as a solution of any problem.
pub fn verify_solution(path: impl AsRef<Path>, problem: &Problem) -> Result<Result<Solution, Vec<Violation>>, Error> {
    verify_solution_text(&read_text(path.as_ref())?, path.as_ref(), problem)
}

/// The same for the text of a solution file, which messages call by `path`.
pub fn verify_solution_text(
    text: &str,
    path: &Path,
    problem: &Problem,
) -> Result<Result<Solution, Vec<Violation>>, Error> {
    let refuse = |message: String| Err(vec![Violation { message, amount: f64::INFINITY }]);
    let verify = |root: Node| {
        let top = root.table("a solution")?;
        if let Some(fault) = mismatch(top, problem)? {
            return Ok(refuse(fault.cause));
        }
        let solution = solution(top, problem)?;
        Ok(match check(problem, &solution) {
            Ok(value) => false_claim(top, problem, value)?.map_or(Ok(solution), refuse),
            Err(violations) => Err(violations),
        })
    };
    document::parse(text, path).and_then(verify).map_err(|fault| fault.locate(path, text))
}

fn false_claim(top: Table<'_>, problem: &Problem, value: f64) -> Result<Option<String>, Fault> {
    let differs = |stated: f64| (stated - value).abs() > ROUNDING * value;
    // A clearance is a distance that is kept, so a lesser one is true as well.
    let is_modest = |stated: f64| problem.objective == Objective::Clearance && stated < value;
    let objective = objective_name(problem.objective);
    let bound = top.optional("bound", Node::number)?;
    let claims = [
        (top.optional("objective", Node::text)?.filter(|&stated| stated != objective))
            .map(|stated| format!("the objective is {objective}, not {stated:?} as stated")),
        (top.optional("value", Node::number)?.filter(|&stated| differs(stated) && !is_modest(stated)))
            .map(|stated| format!("the value is {value}, not {stated} as stated")),
        (bound.filter(|&bound| differs(bound) && problem.objective.beats(value, bound)))
            .map(|bound| format!("the value of {value} beats the stated bound of {bound}")),
        (top.optional("status", Node::text)? == Some("optimal") && bound.is_none())
            .then(|| "the status is optimal, but there is no bound".to_owned()),
    ];
    Ok(claims.into_iter().flatten().next())
}
