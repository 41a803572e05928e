//! The ways in which a study can end with less than the user may take it for.

use phipack_formats::interlocking_warning;
use phipack_model::Objective;

use super::first_packing;
use crate::text::{counted, printable};
use crate::view::View;

pub fn warnings(view: &View) -> impl Iterator<Item = String> {
    [interlocked(view), short_of_stock(view), unimproved(view), starts_set_aside(view), missed_target(view)]
        .into_iter()
        .flatten()
}

/// This takes a packing that fails the check with copies taken out, as where a later release has given the new entries
/// of a table other outlines.
pub fn worse_than_larger(view: &View, larger: &[View]) -> Option<String> {
    let beats = |value: f64| view.best.is_none_or(|own| view.problem.objective.beats(value, own));
    let better = larger.iter().find(|other| other.best.is_some_and(beats))?;
    Some(format!("it is worse than {}, whose packing is not valid here with copies taken out", better.title()))
}

fn interlocked(view: &View) -> Option<String> {
    let packing = view.packing.as_ref().filter(|_| view.problem.dimension() == 3)?;
    interlocking_warning(&view.problem, &packing.solution(&view.problem))
}

fn short_of_stock(view: &View) -> Option<String> {
    let stock = &view.problem.stock;
    if stock.is_empty() {
        return None;
    }
    if view.best.is_some() {
        return view.usage.patterns.is_empty().then(|| "not one copy was placed".to_owned());
    }
    let limited = stock.iter().filter_map(|kind| Some(format!("{} × {}", kind.count?, printable(&kind.name))));
    let limited = limited.collect::<Vec<_>>().join(", ");
    let within = if limited.is_empty() { "the stock".to_owned() } else { format!("the limited stock ({limited})") };
    let way_out = match view.problem.objective {
        Objective::Value => "require fewer copies",
        _ => "give --fill to place what fits and list the rest",
    };
    Some(format!("no packing into {within} was found; search longer, add stock, or {way_out}"))
}

fn unimproved(view: &View) -> Option<String> {
    let starts = match view.starts_done {
        0 => "no start has ended".to_owned(),
        done => format!("{} ended without getting beyond it", counted(done, "start")),
    };
    first_packing::is_all_there_is(view).then(|| {
        format!("this is only the first packing, which no search improved ({starts}); it may be far from the best")
    })
}

fn starts_set_aside(view: &View) -> Option<String> {
    let (_, cause) = view.set_aside.last_key_value()?;
    let starts = counted(view.starts_set_aside, "start");
    Some(format!("{starts} set aside after repeated failures; the last: {}", printable(cause)))
}

fn missed_target(view: &View) -> Option<String> {
    // The gap to a known value says the same.
    let target = view.limits.target.filter(|_| view.known.is_none())?;
    match view.best {
        // With every digit, since a near miss would round to the target.
        Some(best) if view.problem.objective.beats(target, best) => {
            Some(format!("the target {target} was not reached; the best is {best}"))
        }
        Some(_) => None,
        None => Some(format!("the target {target} was not reached")),
    }
}
