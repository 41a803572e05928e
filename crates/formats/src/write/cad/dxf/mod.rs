//! DXF files: of the 2007 version, with true arcs, ellipses and splines, or of R12 for old machines.

mod entity;
mod frame;
mod groups;
mod handles;
mod r12;
mod style;

use phipack_model::{Layout, Problem};

use self::groups::Groups;
use super::content::{fixtures, placed};
use crate::artwork::Artwork;
use crate::sources::Sources;
use crate::write::resizing::resizing_warning;

/// Every copy as plain entities on its own layers, and the container's boundary on the layer `container`.
pub fn layout_dxf(problem: &Problem, layout: &Layout, sources: &Sources) -> String {
    let mut entities = entity::Entities::default();
    for artwork in artworks(problem, layout, sources) {
        // Machines cut in the order of the file, and a part that is cut free may move.
        artwork.labels.iter().for_each(|label| entities.label(label));
        artwork.marked_shapes().for_each(|shape| entities.marking(shape));
        artwork.loops.iter().rev().for_each(|curve| entities.curve(curve, true));
    }
    comments(problem, layout, sources) + &frame::file(entities, layout.boundary(problem).bounds(), sources.unit)
}

/// As [`layout_dxf`], with nothing but polylines, circles and texts. R12 cannot state a unit.
pub fn layout_dxf_r12(problem: &Problem, layout: &Layout, sources: &Sources) -> String {
    comments(problem, layout, sources)
        + &r12::file(&artworks(problem, layout, sources), layout.boundary(problem).bounds())
}

/// The container, then the copies.
fn artworks(problem: &Problem, layout: &Layout, sources: &Sources) -> Vec<Artwork> {
    let container = fixtures(problem, layout, sources);
    [container].into_iter().chain(placed(problem, layout, sources).into_iter().map(|copy| copy.1)).collect()
}

fn comments(problem: &Problem, layout: &Layout, sources: &Sources) -> String {
    let mut comments = Groups::default();
    if let Some(warning) = resizing_warning(problem, sources, Some(layout.scale)) {
        comments.comment(&warning);
    }
    comments.0
}
