//! The `obstacles` of a container.

use std::path::Path;

use phipack_model::Obstacle;

use super::shape::SHAPES;
use super::{file, pose};
use crate::read::context::Context;
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;

/// The keys of every obstacle, besides those of its shape and its pose. The name is only for the file's readers.
pub(crate) const KEYS: &[&str] = &["name", "shape"];

pub(super) fn read_all(container: Table<'_>, folder: &Path, context: &mut Context) -> Result<Vec<Obstacle>, Fault> {
    let mut obstacles = Vec::new();
    for (index, node) in container.optional("obstacles", Node::list)?.unwrap_or_default().iter().enumerate() {
        obstacles.extend(read(node, folder, context).map_err(|fault| fault.within(format!("obstacle {}", index + 1)))?);
    }
    Ok(obstacles)
}

/// One, unless it names a drawing of several parts.
fn read(node: &Node, folder: &Path, context: &mut Context) -> Result<Vec<Obstacle>, Fault> {
    let table = node.table("an obstacle")?;
    let syntax = table.need("shape")?.choice("shape", SHAPES)?;
    table.allow(&[KEYS, syntax.keys, &["position", "angle", "quaternion"]].concat())?;
    let shapes = match syntax.read {
        Some(read) => vec![read(table)?],
        None => file::shapes(table, folder, context)?,
    };
    let dimension = shapes.first().map_or(2, |shape| shape.dimension());
    table.allow(&[KEYS, syntax.keys, &pose::keys(dimension)].concat())?;
    let pose = pose::read(table, dimension)?;
    Ok(shapes.into_iter().map(|shape| Obstacle::new(shape, pose)).collect())
}
