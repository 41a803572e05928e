//! The warning that parts are not at their true size.

use phipack_model::{Objective, Problem};

use crate::sources::Sources;
use crate::wording::rough;

/// What to tell a user who gave every size of the container, and may not know that this means the objective `scale`.
/// `factor` is the scale of the packing, once there is one. Nothing is said if it is exactly 1.
pub fn resizing_warning(problem: &Problem, sources: &Sources, factor: Option<f64>) -> Option<String> {
    let statement = resizing_statement(problem, sources, factor)?;
    let stock_flag = if problem.dimension() == 3 { "--chamber" } else { "--sheet" };
    Some(format!(
        "{statement}, since every size of the container is given. To keep their true size, give {stock_flag} in \
         its place or leave a size out; or give --objective scale if this is meant"
    ))
}

/// The warning's first words, for a format with no room for the rest.
pub(super) fn resizing_statement(problem: &Problem, sources: &Sources, factor: Option<f64>) -> Option<String> {
    if problem.objective != Objective::Scale || sources.scale_is_named || factor == Some(1.0) {
        return None;
    }
    let amount = factor.map_or_else(|| "to fit".to_owned(), |factor| format!("by a factor of {}", shown(factor)));
    Some(format!("the parts are resized {amount}"))
}

/// Three digits, unless they would read as 1.
fn shown(factor: f64) -> f64 {
    if rough(factor) == 1.0 { factor } else { rough(factor) }
}
