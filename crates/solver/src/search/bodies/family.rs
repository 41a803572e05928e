//! Chooses the kernels for a problem's shapes.

use phipack_model::Objective;

use super::balls::Balls;
use super::ellipses::Ellipses;
use super::oriented::Oriented;
use super::polygons::Polygons;
use super::polyhedra::Polyhedra;
use super::sketched::Sketched;
use crate::frame::Frame;
use crate::search::numeric::lanes::Instructions;

/// The simplest bodies that can stand for all of a problem's items. They are prepared once, whatever the counts.
pub enum Family {
    Circles(Balls<2>),
    Ellipses(Ellipses),
    Oriented(Oriented),
    Polygons(Polygons),
    Spheres(Balls<3>),
    Polyhedra(Polyhedra),
}

/// Evaluates `$action` with `$bodies` bound to whichever bodies the family has.
macro_rules! with_bodies {
    ($family:expr, $bodies:ident => $action:expr) => {
        match $family {
            Family::Circles($bodies) => $action,
            Family::Ellipses($bodies) => $action,
            Family::Oriented($bodies) => $action,
            Family::Polygons($bodies) => $action,
            Family::Spheres($bodies) => $action,
            Family::Polyhedra($bodies) => $action,
        }
    };
}
pub(crate) use with_bodies;

impl Family {
    pub fn new(frame: &Frame, instructions: Instructions) -> Option<Self> {
        let problem = &frame.problem;
        let items = &problem.items;
        let (packed, pinned) = items.split_at(frame.originals.len());
        // Tables hold for shapes of one size, at their listed angles, and up to a gap that is known beforehand.
        let has_tables = pinned.is_empty() && problem.objective != Objective::Clearance;
        let flat = |outlines: Vec<Sketched>| {
            let oriented = has_tables.then(|| Oriented::new(items, &outlines, problem.widest_gap(), instructions));
            oriented.flatten().map_or_else(|| Self::Polygons(Polygons::new(outlines, instructions)), Self::Oriented)
        };
        (Balls::new(packed, pinned, instructions).map(Self::Circles))
            .or_else(|| Ellipses::new(items, instructions).filter(|_| pinned.is_empty()).map(Self::Ellipses))
            .or_else(|| Sketched::of_items(items).map(flat))
            .or_else(|| Balls::new(packed, pinned, instructions).map(Self::Spheres))
            .or_else(|| Polyhedra::new(items, instructions).map(Self::Polyhedra))
    }
}
