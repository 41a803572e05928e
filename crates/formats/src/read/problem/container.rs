//! The container of a problem.

use std::path::Path;

use phipack_geometry::DVec2;
use phipack_geometry::planar::{Ring, Vertex};
use phipack_model::{Container, ContainerShape, Polygon};

use super::obstacle;
use super::shape::ring;
use crate::keywords::containers;
use crate::read::context::Context;
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;

pub(crate) fn keys(shape: &ContainerShape) -> Vec<&'static str> {
    let own: &[&str] = match shape {
        ContainerShape::Polygon(_) => &["points", "holes"],
        ContainerShape::Hull { .. } => &["vertices"],
        _ => &[],
    };
    [&["shape"], own, shape.size_names(), &["obstacles"]].concat()
}

pub(super) fn read(node: &Node, folder: &Path, context: &mut Context) -> Result<Container, Fault> {
    let table = node.table("it")?;
    Ok(Container { obstacles: obstacle::read_all(table, folder, context)?, ..bare(table, &[])? })
}

/// Without its obstacles. The table may have `other` keys besides a container's.
pub(super) fn bare(table: Table<'_>, other: &[&str]) -> Result<Container, Fault> {
    let mut shape = table.need("shape")?.choice("shape", &containers())?.clone();
    table.allow(&[&keys(&shape)[..], other].concat())?;
    match &mut shape {
        ContainerShape::Polygon(outline) => *outline = polygon(table)?,
        ContainerShape::Hull { vertices } => *vertices = table.optional("vertices", Node::whole)?,
        _ => {}
    }
    let sizes = shape.size_names().iter().map(|name| table.optional(name, Node::number)).collect::<Result<_, _>>()?;
    Ok(Container::new(shape, sizes))
}

pub(crate) fn polygon(table: Table<'_>) -> Result<Polygon, Fault> {
    let points = table.need("points")?;
    let holes = table.optional("holes", |node, key| node.list_of(key, |hole| ring_as_written(hole, "a hole")))?;
    Polygon::from_rings(ring_as_written(points, "points")?, holes.unwrap_or_default())
        .map_err(|error| points.fault(error))
}

/// A solution repeats its container's points as they were written, so a bulge of 0 that is written out becomes -0.
fn ring_as_written(node: &Node, name: &str) -> Result<Ring, Fault> {
    let mark = |(vertex, point): (Vertex, &Node)| {
        let has_bulge = point.list("").is_ok_and(|numbers| numbers.len() == 3);
        if has_bulge && vertex.bulge == 0.0 { Vertex { bulge: -0.0, ..vertex } } else { vertex }
    };
    Ok(Ring(ring(node, name)?.0.into_iter().zip(node.list(name)?).map(mark).collect()))
}

pub(crate) fn corners(node: &Node) -> Result<Vec<DVec2>, Fault> {
    node.list_of("points", |point| point.array("a corner").map(DVec2::from))
}
