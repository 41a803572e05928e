//! Problem files, in JSON or TOML.

pub(crate) mod container;
mod contour;
mod item;
pub(crate) mod shape;
mod solid;

use std::path::Path;

use phipack_model::{Container, ContainerShape, DistanceRule, Invalid, Item, Objective, Problem, Rotation, Subject};

use crate::Error;
use crate::document::{self, Node, Table};
use crate::error::{Fault, suggestion};
use crate::text::read_text;

const KEYS: &[&str] = &[
    "name",
    "container",
    "objective",
    "max_scale",
    "clearance",
    "rotation",
    "items",
    "distances",
    "format",
    "$schema",
];

pub(crate) const OBJECTIVES: [(&str, Objective); 5] = [
    ("size", Objective::Size),
    ("area", Objective::Area),
    ("volume", Objective::Volume),
    ("perimeter", Objective::Perimeter),
    ("scale", Objective::Scale),
];

/// Reads and validates a problem file.
pub fn read_problem(path: impl AsRef<Path>) -> Result<Problem, Error> {
    parse_problem(&read_text(path.as_ref())?, path)
}

/// Reads and validates the text of a problem file. `path` gives the syntax, the default name, and the folder of any
/// files that the problem names.
pub fn parse_problem(text: &str, path: impl AsRef<Path>) -> Result<Problem, Error> {
    let path = path.as_ref();
    let read = |root: Node| {
        let top = root.table("a problem")?.allow(KEYS)?;
        let problem = problem(top, path)?;
        problem.validate().map_err(|invalid| place(invalid, top))?;
        Ok(problem)
    };
    document::parse(text, path).and_then(read).map_err(|fault| fault.locate(path, text))
}

fn problem(top: Table<'_>, path: &Path) -> Result<Problem, Fault> {
    check_format(top)?;
    let container = container::read(top.need("container")?).map_err(|fault| fault.within("container"))?;
    let (clearance, wall) = top.optional("clearance", clearances)?.unwrap_or_default();
    let defaults = item::Defaults {
        rotation: top.optional("rotation", item::rotation)?.unwrap_or(Rotation::Free),
        wall,
        folder: path.parent().unwrap_or(Path::new("")),
    };
    let items = top.need("items")?.list("items")?.iter().enumerate();
    let items = items.map(|(index, node)| item::read(node, index, &defaults)).collect::<Result<Vec<_>, _>>()?;
    let rules = top.optional("distances", Node::list)?.unwrap_or_default().iter().enumerate();
    let rules = rules
        .map(|(index, node)| rule(node, &items).map_err(|fault| fault.within(format!("distance rule {}", index + 1))));
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let objective = top.optional("objective", |node, key| node.choice(key, &OBJECTIVES).copied())?;
    Ok(Problem {
        name: top.optional("name", Node::text)?.unwrap_or(&stem).to_owned(),
        objective: objective.unwrap_or(default_objective(&container)),
        container,
        max_scale: top.optional("max_scale", Node::number)?,
        clearance,
        distances: rules.collect::<Result<_, _>>()?,
        items,
    })
}

pub(crate) fn check_format(top: Table<'_>) -> Result<(), Fault> {
    match top.get("format") {
        Some(node) if node.whole("format")? != 1 => Err(node.fault("this version of phipack reads only format 1")),
        _ => Ok(()),
    }
}

fn default_objective(container: &Container) -> Objective {
    match container.sizes.iter().filter(|size| size.is_none()).count() {
        _ if matches!(container.shape, ContainerShape::Hull { .. }) => Objective::Area,
        0 => Objective::Scale,
        1 => Objective::Size,
        _ if container.shape.dimension() == 3 => Objective::Volume,
        _ => Objective::Area,
    }
}

/// Between items, and to the wall.
fn clearances(node: &Node, name: &str) -> Result<(f64, f64), Fault> {
    let table = node.table(name).map_err(|_| node.mismatch(name, "a table with the keys items and wall"))?;
    let read = |key: &str| match table.optional(key, Node::number)? {
        Some(value) if value < 0.0 => Err(table.need(key)?.mismatch(key, "0 or more")),
        value => Ok(value.unwrap_or(0.0)),
    };
    table
        .allow(&["items", "wall"])
        .and_then(|_| Ok((read("items")?, read("wall")?)))
        .map_err(|fault| fault.within(name))
}

fn rule(node: &Node, items: &[Item]) -> Result<DistanceRule, Fault> {
    let table = node.table("it")?.allow(&["between", "min", "max"])?;
    let names = table.need("between")?;
    let between = names.list_of("between", |name| item_index(name, items))?;
    Ok(DistanceRule {
        between: between.try_into().map_err(|_| names.mismatch("between", "a list of two names"))?,
        min: table.optional("min", Node::number)?,
        max: table.optional("max", Node::number)?,
    })
}

pub(crate) fn item_index(node: &Node, items: &[Item]) -> Result<usize, Fault> {
    let name = node.text("the name of an item")?;
    items.iter().position(|item| item.name == name).ok_or_else(|| {
        let known: Vec<_> = items.iter().map(|item| item.name.as_str()).collect();
        node.fault(format!("the problem has no item {name:?}; {}", suggestion(name, &known)))
    })
}

/// Finds the value that validation objects to, or else the table that it would stand in.
fn place(invalid: Invalid, top: Table<'_>) -> Fault {
    let entry = |key: &str, index: usize| top.get(key)?.list(key).ok()?.get(index);
    let table = match invalid.subject {
        Subject::Problem => None,
        Subject::Container => top.get("container"),
        Subject::Item(index) => entry("items", index),
        Subject::Distance(index) => entry("distances", index),
    };
    let own = table.and_then(|node| node.table("").ok()?.get(invalid.key));
    let inherited = top.get(invalid.key).filter(|_| table.is_none() || invalid.key == "rotation");
    Fault { offset: own.or(inherited).or(table).map(|node| node.offset), cause: invalid.cause }
}
