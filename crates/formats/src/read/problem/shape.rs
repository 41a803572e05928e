//! The shapes of items.

use phipack_geometry::planar::{Outline, Ring, Vertex};
use phipack_geometry::{DVec2, Shape};

use super::{contour, file, solid};
use crate::read::document::{Node, Table};
use crate::read::fault::Fault;

/// The keys of one shape, and how to read it from an item's table.
pub(crate) struct ShapeSyntax {
    pub keys: &'static [&'static str],
    /// `None` for a file, which may hold several shapes.
    pub read: Option<Reader>,
}

type Reader = fn(Table<'_>) -> Result<Shape, Fault>;

const fn syntax(keys: &'static [&'static str], read: Reader) -> ShapeSyntax {
    ShapeSyntax { keys, read: Some(read) }
}

pub(crate) const SHAPES: &[(&str, ShapeSyntax)] = &[
    ("circle", syntax(&["radius"], |table| Ok(Shape::Circle { radius: table.positive("radius")? }))),
    ("ellipse", syntax(&["a", "b"], ellipse)),
    ("rectangle", syntax(&["width", "height"], rectangle)),
    ("segment", syntax(&["radius", "from", "to"], segment)),
    ("polygon", syntax(&["points", "holes"], polygon)),
    ("contour", syntax(&["elements"], |table| contour::read(table.need("elements")?))),
    ("sphere", syntax(&["radius"], |table| Ok(Shape::Sphere { radius: table.positive("radius")? }))),
    ("ellipsoid", syntax(&["a", "b", "c"], solid::ellipsoid)),
    ("cylinder", syntax(&["radius", "height"], solid::cylinder)),
    ("capsule", syntax(&["radius", "length"], solid::capsule)),
    ("box", syntax(&["width", "depth", "height"], solid::cuboid)),
    ("polyhedron", syntax(&["parts"], solid::polyhedron)),
    ("file", ShapeSyntax { keys: file::KEYS, read: None }),
];

fn ellipse(table: Table<'_>) -> Result<Shape, Fault> {
    Ok(Shape::Ellipse { a: table.positive("a")?, b: table.positive("b")? })
}

fn rectangle(table: Table<'_>) -> Result<Shape, Fault> {
    outline(Ring::rectangle(table.positive("width")?, table.positive("height")?), Vec::new(), table.offset)
}

fn segment(table: Table<'_>) -> Result<Shape, Fault> {
    let radius = table.positive("radius")?;
    let (from, to) = (table.number("from")?, table.number("to")?);
    match Ring::segment(radius, from, to) {
        Ok(ring) => outline(ring, Vec::new(), table.offset),
        Err(cause) => Err(table.need("to")?.fault(cause)),
    }
}

fn polygon(table: Table<'_>) -> Result<Shape, Fault> {
    let points = table.need("points")?;
    let holes = table.optional("holes", |node, key| node.list_of(key, |hole| ring(hole, "a hole")))?;
    outline(ring(points, "points")?, holes.unwrap_or_default(), points.offset)
}

pub(super) fn outline(outer: Ring, holes: Vec<Ring>, offset: usize) -> Result<Shape, Fault> {
    Outline::new(outer, holes).map(Shape::Outline).map_err(|error| Fault::at(offset, error))
}

pub(crate) fn ring(node: &Node, name: &str) -> Result<Ring, Fault> {
    let vertex = |point: &Node| match point.numbers("a point")?[..] {
        [x, y] => Ok(Vertex { point: DVec2::new(x, y), bulge: 0.0 }),
        [x, y, bulge] => Ok(Vertex { point: DVec2::new(x, y), bulge }),
        _ => Err(point.mismatch("a point", "[x, y] or [x, y, bulge]")),
    };
    node.list_of(name, vertex).map(Ring)
}
