//! What `export --strict` and `check --strict` say.

use std::fmt::Display;

use anyhow::bail;
use phipack_exact::Unproven;
use phipack_model::{Problem, Solution};

use crate::text::{printable, significant};

const LOSS_DIGITS: usize = 2;
const EXACT_FIT: &str = "
The usual cause is that items fit exactly between fixed walls, or in each other. To rule that out, solve again with a \
--clearance of a millionth of the container's size.";

/// The verdict on a proven solution, with the sizes that a table of placements does not hold.
pub fn verdict(problem: &Problem, solution: &Solution) -> String {
    let mut line = format!("strict: apart and inside in exact arithmetic, with value {}", solution.value(problem));
    if problem.stock.is_empty() {
        for (name, size) in problem.container.shape.size_names().iter().zip(&solution.first_layout().sizes) {
            line += &format!(", {name} {size}");
        }
    }
    line
}

/// What making the `given` solution strict has cost.
pub fn cost(problem: &Problem, given: &Solution, strict: &Solution) -> String {
    let before = given.value(problem);
    let loss = problem.objective.cost(strict.value(problem) - before);
    match given == strict {
        true => "nothing had to move".to_owned(),
        false if loss > 0.0 => format!("that loses {:e} of the value {before}", significant(loss, LOSS_DIGITS)),
        false => "items moved, at no loss in value".to_owned(),
    }
}

/// Why a solution is not exported.
pub fn refusal(solution: impl Display, unproven: Unproven) -> anyhow::Result<String> {
    let advice = if matches!(unproven, Unproven::Contacts(_)) { EXACT_FIT } else { "" };
    Ok(format!("not exported: no small move was found that makes {solution} strict{}{advice}", reasons(unproven)?))
}

/// One to a line, each indented. A shape that cannot be proven is bad input.
pub fn reasons(unproven: Unproven) -> anyhow::Result<String> {
    let lines = match unproven {
        Unproven::Shape(cause) => {
            bail!("{}; --strict covers circles, spheres, capsules, polygons, polyhedra and meshes", printable(&cause))
        }
        Unproven::Contacts(contacts) => contacts,
        Unproven::Rule(rule) => vec![format!("once the items are apart, {rule}")],
    };
    Ok(lines.iter().map(|line| format!("\n  {}", printable(line))).collect())
}
