//! The container of a problem.

use phipack_geometry::DVec2;
use phipack_model::{Container, ContainerShape, Polygon};

use crate::keywords::containers;
use crate::read::document::Node;
use crate::read::fault::Fault;

pub(crate) fn keys(shape: &ContainerShape) -> Vec<&'static str> {
    let own: &[&str] = match shape {
        ContainerShape::Polygon(_) => &["points"],
        ContainerShape::Hull { .. } => &["vertices"],
        _ => &[],
    };
    [&["shape"], own, shape.size_names()].concat()
}

pub(super) fn read(node: &Node) -> Result<Container, Fault> {
    let table = node.table("it")?;
    let mut shape = table.need("shape")?.choice("shape", &containers())?.clone();
    table.allow(&keys(&shape))?;
    match &mut shape {
        ContainerShape::Polygon(outline) => *outline = polygon(table.need("points")?)?,
        ContainerShape::Hull { vertices } => *vertices = table.optional("vertices", Node::whole)?,
        _ => {}
    }
    let sizes = shape.size_names().iter().map(|name| table.optional(name, Node::number)).collect::<Result<_, _>>()?;
    Ok(Container::new(shape, sizes))
}

pub(crate) fn polygon(node: &Node) -> Result<Polygon, Fault> {
    Polygon::new(corners(node)?).map_err(|error| node.fault(error))
}

pub(crate) fn corners(node: &Node) -> Result<Vec<DVec2>, Fault> {
    node.list_of("points", |point| point.array("a corner").map(DVec2::from))
}
