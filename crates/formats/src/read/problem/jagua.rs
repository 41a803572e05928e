//! Strip and bin packing instances in the JSON of jagua-rs and sparrow.

use phipack_geometry::planar::{Outline, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Container, ContainerShape, Item, Obstacle, Polygon, Pose, Problem, StockEntry};

use super::defaults::{plain_problem, stock_problem};
use super::{container, orientation};
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;
use crate::wording::listing;

/// Those after the first six say nothing about where an item may lie.
const ITEM_KEYS: &[&str] = &[
    "id",
    "demand",
    "orientation",
    "allowed_orientations",
    "shape",
    "min_quality",
    "dxf",
    "base_quality",
    "value",
    "zones",
];
/// An outline that fills its box but for this share is a rectangle.
const ROUNDING: f64 = 1e-12;

pub(super) fn is_instance(top: Table<'_>) -> bool {
    let first_item = || top.get("items")?.list("").ok()?.first()?.table("").ok();
    top.get("container").or(top.get("stock")).is_none()
        && (top.get("strip_height").is_some() || first_item().is_some_and(|item| item.get("demand").is_some()))
}

/// The problem, and notes on it.
pub(super) fn read(top: Table<'_>, name: String) -> Result<(Problem, Vec<String>), Fault> {
    let (mut problem, note) = strip_or_bins(top, name)?;
    let mut notes = Vec::from_iter(note);
    problem.clearance = top.optional("min_item_separation", Node::number)?.unwrap_or(0.0);
    let mut unmirrored = Vec::new();
    for (item, node) in problem.items.iter_mut().zip(top.need("items")?.list("items")?) {
        item.wall = problem.clearance;
        let mirror = orientation::mirror(node, &item.rotation)?;
        item.mirror = mirror == Some(true);
        unmirrored.extend((mirror == Some(false)).then(|| item.name.clone()));
    }
    if !unmirrored.is_empty() {
        let names = listing(unmirrored);
        notes.push(format!("reflection_axes are not used for these items, whose angles do not suit them: {names}"));
    }
    Ok((problem, notes))
}

fn strip_or_bins(top: Table<'_>, name: String) -> Result<(Problem, Option<String>), Fault> {
    let Some(bins) = top.get("bins") else {
        top.allow(&["name", "strip_height", "min_item_separation", "items", "solution"])?;
        let container = Container::new(ContainerShape::Rectangle, vec![None, Some(top.positive("strip_height")?)]);
        return Ok((plain_problem(name, container, top.need("items")?.list_of("items", item)?), None));
    };
    top.allow(&["name", "bins", "min_item_separation", "items", "solution"])?;
    let items = top.need("items")?;
    // An item without a `min_quality` may lie in no zone.
    let need = |item: &Node| Ok(item.table("an item")?.optional("min_quality", Node::whole)?.unwrap_or(usize::MAX));
    let needs = items.list_of("items", need)?;
    let highest_need = needs.iter().copied().max().unwrap_or(0);
    let stock = bins.list_of("bins", |node| bin(node, highest_need))?;
    if stock.is_empty() {
        return Err(bins.fault("the list of bins is empty"));
    }
    let has_zones = stock.iter().any(|entry| !entry.container.obstacles.is_empty());
    let note = (has_zones && needs.iter().any(|&need| need < highest_need))
        .then(|| "a zone that is too poor for any one item is kept clear of all items".to_owned());
    Ok((stock_problem(name, stock, items.list_of("items", item)?), note))
}

/// Its zones of less than `quality` become obstacles.
fn bin(node: &Node, quality: usize) -> Result<StockEntry, Fault> {
    let table = node.table("a bin")?.allow(&["id", "shape", "zones", "stock", "cost"])?;
    let name = table.need("id")?.whole("id")?.to_string();
    let read = || {
        let mut container = sheet(table.need("shape")?)?;
        for zone in table.optional("zones", Node::list)?.unwrap_or_default() {
            let zone = zone.table("a zone")?.allow(&["quality", "shape"])?;
            if zone.need("quality")?.whole("quality")? < quality {
                let pose = Pose::Planar { position: DVec2::ZERO, degrees: 0.0 };
                container.obstacles.push(Obstacle { shape: Shape::Outline(outline(zone.need("shape")?)?), pose });
            }
        }
        let count = table.optional("stock", Node::whole)?;
        Ok(StockEntry { name: Some(name.clone()), container, count, cost: table.optional("cost", Node::number)? })
    };
    read().map_err(|fault: Fault| fault.within(format!("bin {name}")))
}

/// A rectangle where it is one with a corner at the origin, since only that has an offcut.
fn sheet(node: &Node) -> Result<Container, Fault> {
    let outline = outline(node)?;
    let (low, high) = outline.outer.bounds();
    if low == DVec2::ZERO && outline.area() >= high.element_product() * (1.0 - ROUNDING) {
        return Ok(Container::new(ContainerShape::Rectangle, vec![Some(high.x), Some(high.y)]));
    }
    let polygon = Polygon::from_rings(outline.outer, outline.holes).map_err(|error| node.fault(error))?;
    Ok(Container::new(ContainerShape::Polygon(polygon), vec![Some(1.0)]))
}

fn item(node: &Node) -> Result<Item, Fault> {
    let table = node.table("an item")?.allow(ITEM_KEYS)?;
    let name = table.need("id")?.whole("id")?.to_string();
    let read = || {
        let rotation = orientation::rotation(table)?;
        let shape = Shape::Outline(outline(table.need("shape")?)?);
        let count = table.need("demand")?.whole("demand")?;
        Ok(Item { count, rotation, ..Item::new(name.clone(), shape) })
    };
    read().map_err(|fault: Fault| fault.within(format!("item {name:?}")))
}

fn outline(node: &Node) -> Result<Outline, Fault> {
    type Rings = fn(&Node) -> Result<(Ring, Vec<Ring>), Fault>;
    const TYPES: [(&str, Rings); 3] =
        [("rectangle", rectangle), ("simple_polygon", |data| Ok((ring(data)?, Vec::new()))), ("polygon", polygon)];
    let table = node.table("shape")?.allow(&["type", "data"])?;
    let (outer, holes) = table.need("type")?.choice("type", &TYPES)?(table.need("data")?)?;
    Outline::new(outer, holes).map_err(|error| node.fault(error))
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
