//! One entry of `items`.

use std::path::Path;

use phipack_model::{Demand, Item, Rotation};

use super::file;
use super::shape::SHAPES;
use crate::keywords::ROTATIONS;
use crate::read::context::Context;
use crate::read::document::{Node, Table, Value};
use crate::read::fault::Fault;
use crate::wording::suggestion;

/// The keys of every item, whatever its shape.
pub(crate) const KEYS: &[&str] = &["name", "shape", "count", "rotation", "wall", "mirror", "value", "required"];

/// What an item takes from the top of its file.
pub(super) struct Defaults<'a> {
    pub rotation: Rotation,
    pub wall: f64,
    pub mirror: bool,
    pub folder: &'a Path,
}

/// The entry's name and its items: one, unless it names a drawing of several parts.
pub(super) fn read(
    node: &Node,
    index: usize,
    defaults: &Defaults<'_>,
    context: &mut Context,
) -> Result<(String, Vec<Item>), Fault> {
    let table = node.table("an item")?;
    let name = table.optional("name", Node::text)?.map_or_else(|| format!("item{}", index + 1), str::to_owned);
    let mut read = || {
        let syntax = table.need("shape")?.choice("shape", SHAPES)?;
        table.allow(&[KEYS, syntax.keys].concat())?;
        let (count, demand) = demand(table)?;
        let mirror = table.optional("mirror", Node::boolean)?.unwrap_or(defaults.mirror);
        let own_rotation = table.optional("rotation", rotation)?;
        let wall = table.optional("wall", Node::number)?.unwrap_or(defaults.wall);
        let parts = match syntax.read {
            Some(read) => vec![Item::new(name.clone(), read(table)?)],
            None => {
                file::read(table, &name, defaults.folder, own_rotation.as_ref().unwrap_or(&defaults.rotation), context)?
            }
        };
        let ordered = |part: Item| {
            // The grain of a garment piece gives way only to the entry's own rule.
            let usual = if part.rotation == Rotation::Free { &defaults.rotation } else { &part.rotation };
            let rotation = own_rotation.as_ref().unwrap_or(usual).clone();
            Item { count: count.saturating_mul(part.count), rotation, wall, mirror, demand, ..part }
        };
        Ok(parts.into_iter().map(ordered).collect())
    };
    let items = read().map_err(|fault: Fault| fault.within(format!("item {name:?}")))?;
    Ok((name, items))
}

/// A count of "any" is 1 until the problem's stock settles it.
fn demand(table: Table<'_>) -> Result<(usize, Demand), Fault> {
    let is_any = |node: &Node| node.text("").is_ok_and(|word| word.trim().eq_ignore_ascii_case("any"));
    let is_unlimited = table.get("count").is_some_and(is_any);
    let count = if is_unlimited { None } else { table.optional("count", Node::whole)? };
    let required = table.optional("required", Node::whole)?.unwrap_or(0);
    Ok((count.unwrap_or(1), Demand { value: table.optional("value", Node::number)?, required, is_unlimited }))
}

pub(super) fn rotation(node: &Node, name: &str) -> Result<Rotation, Fault> {
    match node.value {
        Value::Text(_) => node.choice(name, &ROTATIONS).cloned(),
        Value::List(_) => node.numbers(name).map(Rotation::Listed),
        Value::Table(_) => {
            let range = node.table(name)?.allow(&["min", "max"])?;
            Ok(Rotation::Range { min: range.number("min")?, max: range.number("max")? })
        }
        _ => Err(node.mismatch(name, "\"free\", \"none\", a list of angles, or a table with min and max")),
    }
}

/// The fault of a name that is none of the items'.
pub(crate) fn unknown(node: &Node, items: &[Item]) -> Fault {
    let name = node.text("").unwrap_or_default();
    let known: Vec<_> = items.iter().map(|item| item.name.as_str()).collect();
    node.fault(format!("the problem has no item {name:?}; {}", suggestion(name, &known)))
}
