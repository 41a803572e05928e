//! The ways in which a study can end with less than the user may take it for.

use crate::text::{counted, printable};
use crate::view::View;

pub fn warnings(view: &View) -> impl Iterator<Item = String> {
    [starts_set_aside(view), missed_target(view)].into_iter().flatten()
}

fn starts_set_aside(view: &View) -> Option<String> {
    let (_, cause) = view.set_aside.last_key_value()?;
    let starts = counted(view.starts_set_aside, "start");
    Some(format!("{starts} set aside after repeated failures; the last: {}", printable(cause)))
}

fn missed_target(view: &View) -> Option<String> {
    let target = view.limits.target?;
    match view.best {
        // With every digit, since a near miss would round to the target.
        Some(best) if view.problem.objective.beats(target, best) => {
            Some(format!("the target {target} was not reached; the best is {best}"))
        }
        Some(_) => None,
        None => Some(format!("the target {target} was not reached")),
    }
}
