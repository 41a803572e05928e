//! An item whose shape is in another file.

use std::path::Path;

use phipack_geometry::Shape;

use crate::read::context::Context;
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;
use crate::read::parts::{self, Parts};

pub(super) const KEYS: &[&str] = &["path", "tolerance", "ignore_layers", "marking_layers"];

/// The parts of a file that holds no items, but stock or obstacles.
pub(super) fn shapes(table: Table<'_>, folder: &Path, context: &mut Context) -> Result<Vec<Shape>, Fault> {
    let parts = context.aside(|context| read(table, "shape", folder, context))?;
    Ok(parts.into_iter().map(|(_, shape)| shape).collect())
}

/// Each part of the file, with its name.
pub(super) fn read(table: Table<'_>, name: &str, folder: &Path, context: &mut Context) -> Result<Parts, Fault> {
    let mut options = context.options.clone();
    options.tolerance = options.tolerance.or(table.optional("tolerance", Node::positive)?);
    let layers = |node: &Node, key: &str| node.list_of(key, |layer| layer.text("a layer").map(str::to_owned));
    options.ignore_layers.extend(table.optional("ignore_layers", layers)?.unwrap_or_default());
    options.marking_layers.extend(table.optional("marking_layers", layers)?.unwrap_or_default());

    let node = table.need("path")?;
    // A problem written on Windows should work on the cluster.
    let written = node.text("path")?;
    let path = Some(folder.join(written))
        .filter(|path| path.exists())
        .unwrap_or_else(|| folder.join(written.replace('\\', "/")));
    parts::read(&path, name, &options, context).map_err(|error| node.fault(error))
}
