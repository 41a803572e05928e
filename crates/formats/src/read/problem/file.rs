//! An item whose shape is in another file.

use std::path::Path;
use std::str::FromStr;

use phipack_geometry::Shape;
use phipack_model::Rotation;

use crate::read::context::Context;
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;
use crate::read::options::Uncut;
use crate::read::parts::{self, Parts};

pub(super) const KEYS: &[&str] = &[
    "path",
    "tolerance",
    "ignore_layers",
    "marking_layers",
    "source_unit",
    "dpi",
    "cut",
    "keep_together",
    "framed",
    "sizes",
    "split_bodies",
];

/// The parts of a file that holds no items, but stock or obstacles.
pub(super) fn shapes(table: Table<'_>, folder: &Path, context: &mut Context) -> Result<Vec<Shape>, Fault> {
    let parts = context.aside(|context| read(table, "shape", folder, &Rotation::None, context))?;
    if parts.iter().any(|part| part.count > 1) {
        return Err(table.need("path")?.fault("the file has several copies of one shape; give each an entry"));
    }
    Ok(parts.into_iter().map(|part| part.shape).collect())
}

/// Each part of the file, with its name. `rotation` is the rule that they will have.
pub(super) fn read(
    table: Table<'_>,
    name: &str,
    folder: &Path,
    rotation: &Rotation,
    context: &mut Context,
) -> Result<Parts, Fault> {
    let mut options = context.options.clone();
    options.rotation.get_or_insert_with(|| rotation.clone());
    options.split_bodies |= table.optional("split_bodies", Node::boolean)?.unwrap_or(false);
    options.tolerance = options.tolerance.or(table.optional("tolerance", Node::positive)?);
    let layers = |node: &Node, key: &str| node.list_of(key, |layer| layer.text("a layer").map(str::to_owned));
    options.ignore_layers.extend(table.optional("ignore_layers", layers)?.unwrap_or_default());
    options.marking_layers.extend(table.optional("marking_layers", layers)?.unwrap_or_default());
    options.source_unit = options.source_unit.or(table.optional("source_unit", word)?);
    options.dpi = options.dpi.or(table.optional("dpi", Node::positive)?);
    let kinds = |node: &Node, key: &str| node.list_of(key, |kind| word::<Uncut>(kind, key));
    options.cut.extend(table.optional("cut", kinds)?.unwrap_or_default());
    options.keep_together |= table.optional("keep_together", Node::boolean)?.unwrap_or(false);
    options.framed |= table.optional("framed", Node::boolean)?.unwrap_or(false);
    let sizes = |node: &Node, key: &str| node.list_of(key, |size| size.text("a size").map(str::to_owned));
    if options.sizes.is_empty() {
        options.sizes = table.optional("sizes", sizes)?.unwrap_or_default();
    }

    let node = table.need("path")?;
    let path = parts::find(folder, node.text("path")?);
    let read = parts::read(&path, name, &options, context);
    context.unless_skipped(read).map_err(|error| node.fault(error))
}

fn word<T: FromStr<Err = String>>(node: &Node, key: &str) -> Result<T, Fault> {
    node.text(key)?.parse().map_err(|cause| node.fault(cause))
}
