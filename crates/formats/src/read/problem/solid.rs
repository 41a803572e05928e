//! The shapes of 3D items.

use phipack_geometry::spatial::{Smooth, Solid};
use phipack_geometry::{DVec3, Shape};

use crate::read::document::{Node, Table};
use crate::read::fault::Fault;

const MOST_PARTS: usize = 1000;
const MOST_POINTS: usize = 2000;

pub(super) fn ellipsoid(table: Table<'_>) -> Result<Shape, Fault> {
    smooth(Smooth::ellipsoid(DVec3::new(table.positive("a")?, table.positive("b")?, table.positive("c")?)), table)
}

pub(super) fn cylinder(table: Table<'_>) -> Result<Shape, Fault> {
    smooth(Smooth::cylinder(table.positive("radius")?, table.positive("height")?), table)
}

pub(super) fn capsule(table: Table<'_>) -> Result<Shape, Fault> {
    smooth(Smooth::capsule(table.positive("radius")?, table.positive("length")?), table)
}

fn smooth(smooth: Smooth, table: Table<'_>) -> Result<Shape, Fault> {
    Solid::from_smooth(smooth).map(Shape::Solid).map_err(|error| Fault::at(table.offset, error))
}

pub(super) fn cuboid(table: Table<'_>) -> Result<Shape, Fault> {
    let sides = DVec3::new(table.positive("width")?, table.positive("depth")?, table.positive("height")?);
    Solid::cuboid(sides).map(Shape::Solid).map_err(|error| Fault::at(table.offset, error))
}

pub(super) fn polyhedron(table: Table<'_>) -> Result<Shape, Fault> {
    let node = table.need("parts")?;
    let point = |point: &Node| point.array::<3>("a point").map(DVec3::from);
    let parts = node.list_of("parts", |part| part.list_of("a part", point))?;
    if parts.len() > MOST_PARTS || parts.iter().any(|part| part.len() > MOST_POINTS) {
        return Err(node.fault(format!("the limit is {MOST_PARTS} parts of {MOST_POINTS} points each")));
    }
    Solid::from_parts(parts).map(Shape::Solid).map_err(|error| node.fault(error))
}
