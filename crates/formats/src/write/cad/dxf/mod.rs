//! A DXF file of the 2007 version, with true arcs, ellipses and splines.

mod entity;
mod frame;
mod groups;
mod handles;

use phipack_model::{Layout, Problem};

use self::groups::Groups;
use super::content::{boundary, placed};
use crate::sources::Sources;
use crate::write::resizing::resizing_warning;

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
    let mut comments = Groups::default();
    if let Some(warning) = resizing_warning(problem, sources, Some(layout.scale)) {
        comments.comment(&warning);
    }
    comments.0 + &frame::file(entities, layout.boundary(problem).bounds(), sources.unit)
}
