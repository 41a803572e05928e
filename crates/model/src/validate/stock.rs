//! The kinds of stock, and whether they can hold what must be placed.

use std::collections::BTreeMap;

use super::fit::Room;
use super::{Flaw, Subject, amount, container, require};
use crate::{ContainerShape, Item, Objective, Problem, Stock};

/// Items may add up to this share more than their stock, so that rounding refuses no exact fill.
const ROUNDING: f64 = 1e-7;
/// A message names no more than this many items or kinds.
const MOST_NAMED: usize = 5;

pub(super) fn validate(stock: &Stock, problem: &Problem) -> Result<(), Flaw> {
    let Stock { name, container, count, cost } = stock;
    require(!name.is_empty(), "name", || "the name is empty".into())?;
    require(!matches!(container.shape, ContainerShape::Hull { .. }), "shape", || {
        "a hull has no fixed size, and so cannot be stock".into()
    })?;
    container::validate(container)?;
    for (size, given) in container.shape.size_names().iter().zip(&container.sizes) {
        require(given.is_some(), "", || format!("its {size} is missing; stock needs every size"))?;
    }
    let dimension = container.shape.dimension();
    require(dimension == problem.dimension(), "shape", || format!("it is {dimension}D, but other stock is not"))?;
    require(*count != Some(0), "count", || "count must be at least 1".into())?;
    require(count.is_some() || problem.objective != Objective::Value, "count", || {
        "the objective value needs its count".into()
    })?;
    // A default cost is no number while the largest kind lacks a size, which is the fault to name.
    let is_sized = problem.stock.iter().all(|stock| stock.content() > 0.0);
    if is_sized { amount("cost", *cost) } else { Ok(()) }
}

impl Problem {
    /// The items that are proven to fit no kind of stock. A valid problem has them only where they may be left over.
    pub fn misfits(&self) -> Vec<usize> {
        let kinds = fitting_kinds(self).into_iter().enumerate();
        kinds.filter(|(_, kinds)| kinds.is_empty() && !self.stock.is_empty()).map(|(item, _)| item).collect()
    }
}

/// For each item, the kinds of stock that it may fit.
fn fitting_kinds(problem: &Problem) -> Vec<Vec<usize>> {
    let rooms: Vec<_> = problem.stock.iter().map(|stock| Room::new(&stock.container)).collect();
    problem.items.iter().map(|item| (0..rooms.len()).filter(|&kind| rooms[kind].may_hold(item)).collect()).collect()
}

/// The copies that must be placed need some stock that they fit, and no more content than that has.
pub(super) fn validate_supply(problem: &Problem) -> Result<(), (Subject, String)> {
    if problem.stock.is_empty() {
        return Ok(());
    }
    let mut groups: BTreeMap<Vec<usize>, Vec<&Item>> = BTreeMap::new();
    for (index, (item, kinds)) in problem.items.iter().zip(fitting_kinds(problem)).enumerate() {
        if item.least_count(problem.objective) == 0 {
            continue;
        }
        if kinds.is_empty() {
            return Err((Subject::Item(index), misfit(problem, item)));
        }
        groups.entry(kinds).or_default().push(item);
    }
    let all: Vec<usize> = (0..problem.stock.len()).collect();
    for kinds in std::iter::once(&all).chain(groups.keys()) {
        let confined = groups.iter().filter(|(own, _)| own.iter().all(|kind| kinds.contains(kind)));
        let items: Vec<&Item> = confined.flat_map(|(_, items)| items).copied().collect();
        if let Some(cause) = shortage(problem, &items, kinds) {
            return Err((Subject::Problem, cause));
        }
    }
    Ok(())
}

fn misfit(problem: &Problem, item: &Item) -> String {
    let wall = if item.wall > 0.0 { format!(" with a wall clearance of {}", item.wall) } else { String::new() };
    let stock = listed(problem.stock.iter().map(|stock| &stock.name));
    format!("it fits none of the stock ({stock}){wall}, in any rotation that it is allowed")
}

/// Why items that fit only these kinds of stock cannot all be placed.
fn shortage(problem: &Problem, items: &[&Item], kinds: &[usize]) -> Option<String> {
    let stock = kinds.iter().map(|&kind| &problem.stock[kind]);
    let supply: f64 = stock.clone().map(|stock| Some(stock.count? as f64 * stock.content())).sum::<Option<_>>()?;
    let need: f64 = items.iter().map(|item| item.least_count(problem.objective) as f64 * item.shape.content()).sum();
    (need > supply * (1.0 + ROUNDING)).then(|| {
        let content = if problem.dimension() == 2 { "area" } else { "volume" };
        format!(
            "there is too little stock: the copies of {} need {:.1} % of the {content} of the stock that they fit ({}); \
             add stock, or let copies be left over (--fill)",
            listed(items.iter().map(|item| &item.name)),
            (1000.0 * need / supply).ceil() / 10.0,
            listed(stock.map(|stock| &stock.name)),
        )
    })
}

fn listed<'a>(names: impl ExactSizeIterator<Item = &'a String>) -> String {
    let rest = names.len().saturating_sub(MOST_NAMED);
    let named: Vec<_> = names.take(MOST_NAMED).map(|name| format!("{name:?}")).collect();
    if rest == 0 { named.join(", ") } else { format!("{} and {rest} more", named.join(", ")) }
}
