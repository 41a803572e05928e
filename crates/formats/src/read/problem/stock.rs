//! One entry of `stock`.

use std::path::Path;

use phipack_geometry::Shape;
use phipack_geometry::planar::Outline;
use phipack_model::{Container, ContainerShape, Polygon, StockEntry};

use super::{container, file, obstacle};
use crate::read::context::Context;
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;

/// The keys of every entry, besides those of its container.
pub(crate) const KEYS: &[&str] = &["name", "count", "cost"];

pub(super) fn read_all(node: &Node, folder: &Path, context: &mut Context) -> Result<Vec<StockEntry>, Fault> {
    let nodes = node.list("stock")?;
    if nodes.is_empty() {
        return Err(node.fault("the list of stock is empty"));
    }
    let entry = |(node, number): (&Node, usize)| {
        let table = node.table("a kind of stock")?;
        let name = table.optional("name", Node::text)?.map_or_else(|| format!("stock{number}"), str::to_owned);
        read(table, folder, context).map_err(|fault| fault.within(format!("stock {name:?}")))
    };
    nodes.iter().zip(1..).map(entry).collect()
}

pub(super) fn read(table: Table<'_>, folder: &Path, context: &mut Context) -> Result<StockEntry, Fault> {
    let is_file = table.need("shape")?.text("shape")?.trim().eq_ignore_ascii_case("file");
    let mut container = if is_file { of_file(table, folder, context)? } else { container::bare(table, KEYS)? };
    if matches!(container.shape, ContainerShape::Polygon(_)) {
        container.sizes[0].get_or_insert(1.0);
    }
    container.obstacles = obstacle::read_all(table, folder, context)?;
    Ok(StockEntry {
        name: table.optional("name", Node::text)?.map(str::to_owned),
        container,
        count: table.optional("count", Node::whole)?,
        cost: table.optional("cost", Node::number)?,
    })
}

fn of_file(table: Table<'_>, folder: &Path, context: &mut Context) -> Result<Container, Fault> {
    table.allow(&[KEYS, &["shape", "obstacles"], file::KEYS].concat())?;
    let path = table.need("path")?;
    let Outline { outer, holes } = match &file::shapes(table, folder, context)?[..] {
        [Shape::Outline(outline)] => outline.clone(),
        [Shape::Circle { radius }] => return Ok(Container::new(ContainerShape::Circle, vec![Some(*radius)])),
        [_] => return Err(path.fault("stock from a file must be a drawing of one outline, with its holes")),
        several => {
            let cause = format!("the file has {} parts, but stock is one outline with its holes", several.len());
            return Err(path.fault(cause));
        }
    };
    let polygon = Polygon::from_rings(outer, holes).map_err(|error| path.fault(error))?;
    Ok(Container::new(ContainerShape::Polygon(polygon), vec![None]))
}
