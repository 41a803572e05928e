//! A DXF file of the 2007 version, with true arcs, ellipses and splines.

mod entity;
mod frame;
mod handles;

use std::fmt::Display;

use phipack_geometry::DVec2;
use phipack_model::{Layout, Problem};

use super::{boundary, placed};
use crate::Sources;

/// Every copy as plain entities on its own layers, and the container's boundary on the layer `container`.
pub fn layout_dxf(problem: &Problem, layout: &Layout, sources: &Sources) -> String {
    let mut entities = entity::Entities::default();
    entities.curve(&boundary(problem, layout), true);
    for (_, artwork) in placed(problem, layout, sources) {
        // Machines cut in the order of the file, and a part that is cut free may move.
        artwork.labels.iter().for_each(|label| entities.label(label));
        artwork.markings.iter().for_each(|curve| entities.curve(curve, false));
        artwork.loops.iter().rev().for_each(|curve| entities.curve(curve, true));
    }
    frame::file(entities, layout.boundary(problem).bounds(), sources.unit)
}

/// Pairs of a group code and its value.
#[derive(Default)]
struct Groups(String);

impl Groups {
    fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.0 += &format!("{code:>3}\r\n{value}\r\n");
        self
    }

    fn number(&mut self, code: u16, value: f64) -> &mut Self {
        self.put(code, format_args!("{value:?}"))
    }

    fn flat_point(&mut self, code: u16, point: DVec2) -> &mut Self {
        self.number(code, point.x).number(code + 10, point.y)
    }

    fn point(&mut self, code: u16, point: DVec2) -> &mut Self {
        self.flat_point(code, point).number(code + 20, 0.0)
    }

    /// Starts a record, with its own handle and that of its owner.
    fn record(&mut self, kind: &str, handle: usize, owner: usize) -> &mut Self {
        self.put(0, kind).put(5, format_args!("{handle:X}")).put(330, format_args!("{owner:X}"))
    }
}
