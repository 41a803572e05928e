//! Strip packing instances in the JSON of jagua-rs and sparrow.

use phipack_geometry::planar::Ring;
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Container, ContainerShape, Item, Problem, Rotation};

use super::container;
use super::defaults::plain_problem;
use super::shape::outline;
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;

/// Those after the first four say nothing about a strip, which has no zones of lesser quality.
const ITEM_KEYS: &[&str] =
    &["id", "demand", "allowed_orientations", "shape", "dxf", "min_quality", "base_quality", "value", "zones"];

pub(super) fn is_instance(top: Table<'_>) -> bool {
    let first_item = || top.get("items")?.list("").ok()?.first()?.table("").ok();
    top.get("container").is_none()
        && (top.get("strip_height").is_some() || first_item().is_some_and(|item| item.get("demand").is_some()))
}

pub(super) fn read(top: Table<'_>, name: String) -> Result<Problem, Fault> {
    if let Some(bins) = top.get("bins") {
        return Err(bins.fault("this is a bin packing instance; of jagua-rs files, only strips are read"));
    }
    top.allow(&["name", "strip_height", "items", "solution"])?;
    let container = Container::new(ContainerShape::Rectangle, vec![None, Some(top.positive("strip_height")?)]);
    Ok(plain_problem(name, container, top.need("items")?.list_of("items", item)?))
}

fn item(node: &Node) -> Result<Item, Fault> {
    let table = node.table("an item")?.allow(ITEM_KEYS)?;
    let name = table.need("id")?.whole("id")?.to_string();
    let read = || {
        let rotation = match table.optional("allowed_orientations", Node::numbers)? {
            None => Rotation::Free,
            Some(angles) if angles.iter().all(|&angle| angle == 0.0) => Rotation::None,
            Some(angles) => Rotation::Listed(angles),
        };
        let shape = shape(table.need("shape")?)?;
        let count = table.need("demand")?.whole("demand")?;
        Ok(Item { name: name.clone(), shape, count, rotation, wall: 0.0, mirror: false, demand: Default::default() })
    };
    read().map_err(|fault: Fault| fault.within(format!("item {name:?}")))
}

fn shape(node: &Node) -> Result<Shape, Fault> {
    type Rings = fn(&Node) -> Result<(Ring, Vec<Ring>), Fault>;
    const TYPES: [(&str, Rings); 3] =
        [("rectangle", rectangle), ("simple_polygon", |data| Ok((ring(data)?, Vec::new()))), ("polygon", polygon)];
    let table = node.table("shape")?.allow(&["type", "data"])?;
    let (outer, holes) = table.need("type")?.choice("type", &TYPES)?(table.need("data")?)?;
    outline(outer, holes, node.offset)
}

fn ring(node: &Node) -> Result<Ring, Fault> {
    container::corners(node).map(Ring::polygon)
}

fn rectangle(data: &Node) -> Result<(Ring, Vec<Ring>), Fault> {
    let table = data.table("data")?.allow(&["x_min", "y_min", "width", "height"])?;
    let low = DVec2::new(table.number("x_min")?, table.number("y_min")?);
    let high = low + DVec2::new(table.positive("width")?, table.positive("height")?);
    Ok((Ring::polygon([low, low.with_x(high.x), high, high.with_x(low.x)]), Vec::new()))
}

fn polygon(data: &Node) -> Result<(Ring, Vec<Ring>), Fault> {
    let table = data.table("data")?.allow(&["outer", "inner"])?;
    let holes = table.optional("inner", |node, key| node.list_of(key, ring))?;
    Ok((ring(table.need("outer")?)?, holes.unwrap_or_default()))
}
