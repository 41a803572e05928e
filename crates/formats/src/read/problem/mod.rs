//! Problem files, in JSON or TOML.

pub(crate) mod container;
mod contour;
mod defaults;
mod distances;
mod file;
mod flags;
pub(crate) mod item;
mod jagua;
mod obstacle;
mod orientation;
pub(crate) mod pose;
mod schema;
pub(crate) mod shape;
mod solid;
mod stock;
mod stock_flag;

use std::path::Path;

use phipack_model::{Invalid, Problem, Rotation, Subject};

pub(crate) use self::defaults::plain_problem;
pub(crate) use self::flags::apply_options;
pub use self::schema::PROBLEM_SCHEMA;
use super::context::Context;
use super::document::{self, Node, Table};
use super::fault::Fault;
use super::text::stem;
use crate::error::Error;
use crate::keywords::{NEWEST_FORMAT, OBJECTIVES};
use crate::unit::Unit;

pub(crate) const KEYS: &[&str] = &[
    "name",
    "container",
    "stock",
    "objective",
    "max_scale",
    "clearance",
    "rotation",
    "mirror",
    "separable",
    "items",
    "distances",
    "unit",
    "format",
    "$schema",
];

/// Which entry of the file each item and each rule comes from. An entry that names a drawing gives one for each part.
#[derive(Default)]
struct Entries {
    items: Vec<usize>,
    rules: Vec<usize>,
}

pub(crate) fn parse(text: &str, path: &Path, context: &mut Context) -> Result<Problem, Error> {
    let locate = |fault: Fault| fault.locate(path, text);
    let root = document::parse(text, path).map_err(locate)?;
    let top = root.table("a problem").map_err(locate)?;
    let (mut problem, entries) = of_any_kind(top, path, context).map_err(locate)?;
    apply_options(&mut problem, context)?;
    problem.validate().map_err(|invalid| locate(place(invalid, top, &entries)))?;
    Ok(problem)
}

fn of_any_kind(top: Table<'_>, path: &Path, context: &mut Context) -> Result<(Problem, Entries), Fault> {
    let name = top.optional("name", Node::text)?.map_or_else(|| stem(path), str::to_owned);
    if jagua::is_instance(top) {
        let (problem, notes) = jagua::read(top, name)?;
        context.note(path, notes);
        return Ok((problem, Entries::default()));
    }
    problem(top.allow(KEYS)?, name, path.parent().unwrap_or(Path::new("")), context)
}

fn problem(top: Table<'_>, name: String, folder: &Path, context: &mut Context) -> Result<(Problem, Entries), Fault> {
    check_format(top)?;
    let unit = top.optional("unit", |node, key| node.text(key)?.parse::<Unit>().map_err(|cause| node.fault(cause)))?;
    if let Some((stated, asked)) = unit.zip(context.options.unit).filter(|(stated, asked)| stated != asked) {
        return Err(top.need("unit")?.fault(format!("the problem is in {stated}, and is not converted to {asked}")));
    }
    context.options.unit = context.options.unit.or(unit);
    let (clearance, wall) = top.optional("clearance", clearances)?.unwrap_or_default();
    let rotation = top.optional("rotation", item::rotation)?.unwrap_or(Rotation::Free);
    let mirror = top.optional("mirror", Node::boolean)?.unwrap_or(false);
    let defaults = item::Defaults { rotation, wall, mirror, folder };

    let mut problem = empty_problem(top, name, folder, context)?;
    let mut entries = Entries::default();
    let mut groups = Vec::new();
    let mut faults = Vec::new();
    for (index, node) in top.need("items")?.list("items")?.iter().enumerate() {
        let read = item::read(node, index, &defaults, context).map_err(|fault| faults.push(fault));
        let Ok((name, items)) = read else { continue };
        groups.push((name, problem.items.len()..problem.items.len() + items.len()));
        problem.items.extend(items);
        entries.items.resize(problem.items.len(), index);
    }
    Fault::all(faults)?;
    if let Some(rules) = top.get("distances") {
        (entries.rules, problem.distances) = distances::read(rules, &problem.items, &groups)?.into_iter().unzip();
    }
    let objective = top.optional("objective", |node, key| node.choice(key, &OBJECTIVES).copied())?;
    context.stated_objective = objective;
    context.options.separable = context.options.separable.or(top.optional("separable", Node::boolean)?);
    let max_scale = top.optional("max_scale", Node::number)?;
    Ok((Problem { objective: objective.unwrap_or(problem.objective), max_scale, clearance, ..problem }, entries))
}

/// The problem with its container or its stock, and no items yet.
fn empty_problem(top: Table<'_>, name: String, folder: &Path, context: &mut Context) -> Result<Problem, Fault> {
    let Some(stock) = top.get("stock") else {
        let container = container::read(top.need("container")?, folder, context);
        return Ok(plain_problem(name, container.map_err(|fault| fault.within("container"))?, Vec::new()));
    };
    if let Some(container) = top.get("container") {
        return Err(container.fault("a problem has a container or stock, not both"));
    }
    Ok(defaults::stock_problem(name, stock::read_all(stock, folder, context)?, Vec::new()))
}

pub(crate) fn check_format(top: Table<'_>) -> Result<(), Fault> {
    match top.get("format") {
        Some(node) if !(1..=NEWEST_FORMAT).contains(&node.whole("format")?) => {
            Err(node.fault(format!("this version of phipack reads only formats 1 to {NEWEST_FORMAT}")))
        }
        _ => Ok(()),
    }
}

/// Between items, and to the wall.
fn clearances(node: &Node, name: &str) -> Result<(f64, f64), Fault> {
    let table = node.table(name).map_err(|_| node.mismatch(name, "a table with the keys items and wall"))?;
    let read = |key: &str| match table.optional(key, Node::number)? {
        Some(value) if value < 0.0 => Err(table.need(key)?.mismatch(key, "0 or more")),
        value => Ok(value.unwrap_or(0.0)),
    };
    let both = table.allow(&["items", "wall"]).and_then(|_| Ok((read("items")?, read("wall")?)));
    both.map_err(|fault| fault.within(name))
}

/// Finds the value that validation objects to, or else the table that it would stand in.
fn place(invalid: Invalid, top: Table<'_>, entries: &Entries) -> Fault {
    let entry = |key: &str, entries: &[usize], index: usize| {
        top.get(key)?.list(key).ok()?.get(entries.get(index).copied().unwrap_or(index))
    };
    let table = match invalid.subject {
        Subject::Problem => None,
        Subject::Container => top.get("container"),
        Subject::Stock(index) => entry("stock", &[], index).or_else(|| entry("bins", &[], index)),
        Subject::Item(index) => entry("items", &entries.items, index),
        Subject::Distance(index) => entry("distances", &entries.rules, index),
    };
    let own = table.and_then(|node| node.table("").ok()?.get(invalid.key));
    let inherited = top.get(invalid.key).filter(|_| table.is_none() || ["rotation", "mirror"].contains(&invalid.key));
    Fault { offset: own.or(inherited).or(table).map(|node| node.offset), cause: invalid.cause }
}
