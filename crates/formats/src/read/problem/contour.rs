//! The flat lists of lines and arcs that the phi-function literature prints.

use std::f64::consts::TAU;

use phipack_geometry::planar::{Outline, Ring, Vertex};
use phipack_geometry::{DVec2, Shape};

use crate::read::document::Node;
use crate::read::fault::Fault;

struct Element {
    start: DVec2,
    /// The centre of an arc, with 1 where it is convex and -1 where it is concave.
    arc: Option<(DVec2, f64)>,
}

pub(super) fn read(node: &Node) -> Result<Shape, Fault> {
    let numbers = node.numbers("elements")?;
    let mut elements = Vec::new();
    let mut rest = numbers.as_slice();
    while !rest.is_empty() {
        let (arc, length) = match *rest {
            [_, _, 0.0, ..] => (None, 3),
            [_, _, radius, x, y, ..] => (Some((DVec2::new(x, y), radius.signum())), 5),
            _ => {
                let number = elements.len() + 1;
                return Err(
                    node.fault(format!("element {number} is cut short: a line is x, y, 0 and an arc x, y, r, xc, yc"))
                );
            }
        };
        elements.push(Element { start: DVec2::new(rest[0], rest[1]), arc });
        rest = &rest[length..];
    }
    // Which way a convex arc turns depends on the winding, which the list does not state.
    let (forwards, backwards) = (ring(&elements, 1.0), ring(&elements, -1.0));
    let outline = match (forwards.area() > 0.0).then(|| Outline::new(forwards, Vec::new())) {
        Some(Ok(outline)) => Ok(outline),
        Some(Err(error)) if backwards.area() > 0.0 => Err(error),
        _ => Outline::new(backwards, Vec::new()),
    };
    outline.map(Shape::Outline).map_err(|error| node.fault(error))
}

/// Published numbers are rounded, so an arc keeps both its ends and takes only its sweep from the centre.
fn ring(elements: &[Element], winding: f64) -> Ring {
    let vertices = elements.iter().zip(elements.iter().cycle().skip(1)).map(|(element, next)| {
        let sweep = element.arc.map_or(0.0, |(centre, convexity)| {
            let (from, to) = (element.start - centre, next.start - centre);
            let turn = winding * convexity;
            turn * (turn * from.perp_dot(to).atan2(from.dot(to))).rem_euclid(TAU)
        });
        Vertex { point: element.start, bulge: (sweep / 4.0).tan() }
    });
    Ring(vertices.collect())
}
