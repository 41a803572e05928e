//! Chooses the kernels for a problem's shapes.

use phipack_model::{Item, Problem};

use super::balls::Balls;
use super::ellipses::Ellipses;
use super::oriented::Oriented;
use super::polygons::Polygons;
use super::polyhedra::Polyhedra;
use super::sketched::Sketched;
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
    pub fn new(problem: &Problem) -> Option<Self> {
        Self::with(&problem.items, problem.widest_gap(), Instructions::best())
    }

    pub fn with(items: &[Item], widest_gap: f64, instructions: Instructions) -> Option<Self> {
        let flat = |outlines: Vec<Sketched>| match Oriented::new(items, &outlines, widest_gap, instructions) {
            Some(oriented) => Self::Oriented(oriented),
            None => Self::Polygons(Polygons::new(outlines, instructions)),
        };
        (Balls::new(items, instructions).map(Self::Circles))
            .or_else(|| Ellipses::new(items, instructions).map(Self::Ellipses))
            .or_else(|| Sketched::of_items(items).map(flat))
            .or_else(|| Balls::new(items, instructions).map(Self::Spheres))
            .or_else(|| Polyhedra::new(items, instructions).map(Self::Polyhedra))
    }
}
