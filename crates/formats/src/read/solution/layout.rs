//! The container and the placements in a solution file.

use std::collections::HashMap;
use std::path::Path;

use phipack_geometry::planar::Ring;
use phipack_model::removal::Pull;
use phipack_model::{ContainerShape, Layout, Objective, Placement, Problem, Solution, least_distance};

use super::mismatch::mismatch;
use crate::error::Error;
use crate::read::document::{self, Node, Table};
use crate::read::fault::Fault;
use crate::read::problem::pose;
use crate::read::problem::shape::ring;
use crate::read::text::read_text;

/// How far a stated value may be from the true one, as a share of it.
pub(super) const ROUNDING: f64 = 1e-6;

/// Reads a solution of `problem`, with its placements in any order. Whether it is a valid packing is for
/// [`phipack_model::check`] to say. Keys at the top that a solution does not need, such as `value`, are ignored.
pub fn read_solution(path: impl AsRef<Path>, problem: &Problem) -> Result<Solution, Error> {
    parse_solution(&read_text(path.as_ref())?, path, problem)
}

/// As [`read_solution`], from the file's text.
pub fn parse_solution(text: &str, path: impl AsRef<Path>, problem: &Problem) -> Result<Solution, Error> {
    let path = path.as_ref();
    let read = |root: Node| {
        let top = root.table("a solution")?;
        mismatch(top, problem)?.map_or_else(|| solution(top, problem), Err)
    };
    document::parse(text, path).and_then(read).map_err(|fault| fault.locate(path, text))
}

/// For a solution without a [`mismatch`]. The placements of each layout go item by item.
pub(super) fn solution(top: Table<'_>, problem: &Problem) -> Result<Solution, Fault> {
    let mut layouts = if problem.stock.is_empty() {
        vec![container(top.need("container")?, problem).map_err(|fault| fault.within("container"))?]
    } else {
        top.need("containers")?.list_of("containers", |node| of_stock(node, problem))?
    };
    let items = problem.items.iter().enumerate().map(|(index, item)| (item.name.as_str(), index)).collect();
    let mut places = Vec::new();
    for (index, node) in top.need("placements")?.list("placements")?.iter().enumerate() {
        let placed = place(node, problem, &items, &mut layouts);
        places.push(placed.map_err(|fault| fault.within(format!("placement {}", index + 1)))?);
    }
    let steps = top.optional("removal", Node::list)?.filter(|_| problem.separable).unwrap_or_default();
    for (index, node) in steps.iter().enumerate() {
        let (container, pull) =
            pull(node, &places).map_err(|fault| fault.within(format!("removal step {}", index + 1)))?;
        layouts[container].removal.push(pull);
    }
    for layout in &mut layouts {
        layout.sort_by_item();
        layout.scale = top.optional("scale", Node::number)?.unwrap_or(1.0);
        if problem.objective == Objective::Clearance {
            // A stated value that differs only by rounding is kept, so that a solution reads back exactly.
            let measured = least_distance(problem, layout);
            let is_rounded = |stated: &f64| (stated - measured).abs() <= ROUNDING * measured;
            layout.clearance = top.optional("value", Node::number)?.filter(is_rounded).unwrap_or(measured);
        }
    }
    Ok(Solution { layouts })
}

fn container(node: &Node, problem: &Problem) -> Result<Layout, Fault> {
    let table = node.table("it")?;
    let shape = &problem.container.shape;
    let is_hull = matches!(shape, ContainerShape::Hull { .. });
    let hull = if is_hull { ring(table.need("points")?, "points")? } else { Ring::default() };
    let sizes = shape.size_names().iter().map(|name| table.number(name)).collect::<Result<_, _>>()?;
    Ok(Layout { hull: tidy_hull(hull), ..Layout::new(sizes, Vec::new()) })
}

fn of_stock(node: &Node, problem: &Problem) -> Result<Layout, Fault> {
    let name = node.table("a container")?.need("stock")?.text("stock")?;
    let kind = problem.stock.iter().position(|stock| stock.name == name).ok_or_else(|| node.fault("unknown stock"))?;
    Ok(Layout::in_stock(problem, kind, Vec::new()))
}

/// Adds a placement to the layout of its container. Gives the index of that, and its own in it.
fn place(
    node: &Node,
    problem: &Problem,
    items: &HashMap<&str, usize>,
    layouts: &mut [Layout],
) -> Result<[usize; 2], Fault> {
    let [position, rotation] = pose::keys(problem.dimension());
    let table = node.table("a placement")?.allow(&["item", position, rotation, "mirrored", "container"])?;
    table.need(position)?;
    let placement = Placement {
        item: *items.get(table.need("item")?.text("item")?).ok_or_else(|| node.fault("unknown item"))?,
        mirrored: table.optional("mirrored", Node::boolean)?.unwrap_or(false),
        pose: pose::read(table, problem.dimension())?,
    };
    let is_implied = problem.stock.is_empty() && table.get("container").is_none();
    let index = if is_implied { 0 } else { table.need("container")?.whole("container")? };
    let count = layouts.len();
    let absent = || node.fault(format!("there is no container {index}; the {count} that are listed count from 0"));
    layouts.get_mut(index).ok_or_else(absent)?.placements.push(placement);
    Ok([index, layouts[index].placements.len() - 1])
}

/// With the index of its container. `places` says where each placement of the file went.
fn pull(node: &Node, places: &[[usize; 2]]) -> Result<(usize, Pull), Fault> {
    let table = node.table("a step")?.allow(&["placement", "direction"])?;
    let index = table.need("placement")?.whole("placement")?;
    let absent =
        || node.fault(format!("there is no placement {index}; the {} that are listed count from 0", places.len()));
    let &[container, placement] = places.get(index).ok_or_else(absent)?;
    Ok((container, Pull { placement, direction: table.need("direction")?.array::<3>("direction")?.into() }))
}

/// Counter-clockwise, and without repeated points. No point moves or goes otherwise, so that a solution reads back
/// exactly.
fn tidy_hull(ring: Ring) -> Ring {
    let vertices = ring.0.iter().zip(ring.edges()).filter(|(_, edge)| edge.start != edge.end);
    let ring = Ring(vertices.map(|(vertex, _)| *vertex).collect());
    if ring.area() < 0.0 { ring.reversed() } else { ring }
}
