//! One entry of `items`.

use std::path::Path;

use phipack_model::{Item, Rotation};

use super::shape::SHAPES;
use crate::document::{Node, Value};
use crate::error::Fault;

/// The keys of every item, whatever its shape.
pub(super) const KEYS: &[&str] = &["name", "shape", "count", "rotation", "wall"];

pub(super) const ROTATIONS: [(&str, Rotation); 4] =
    [("free", Rotation::Free), ("none", Rotation::None), ("axes", Rotation::Axes), ("upright", Rotation::Upright)];

/// What an item takes from the top of its file.
pub(super) struct Defaults<'a> {
    pub rotation: Rotation,
    pub wall: f64,
    pub folder: &'a Path,
}

pub(super) fn read(node: &Node, index: usize, defaults: &Defaults<'_>) -> Result<Item, Fault> {
    let table = node.table("an item")?;
    let name = table.optional("name", Node::text)?.map_or_else(|| format!("item{}", index + 1), str::to_owned);
    let read = || {
        let kind = table.need("shape")?.choice("shape", SHAPES)?;
        table.allow(&[KEYS, kind.keys].concat())?;
        Ok(Item {
            name: name.clone(),
            shape: (kind.read)(table, defaults.folder)?,
            count: table.optional("count", Node::whole)?.unwrap_or(1),
            rotation: table.optional("rotation", rotation)?.unwrap_or_else(|| defaults.rotation.clone()),
            wall: table.optional("wall", Node::number)?.unwrap_or(defaults.wall),
        })
    };
    read().map_err(|fault: Fault| fault.within(format!("item {name:?}")))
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
