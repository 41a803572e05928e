//! The soft search. Items may overlap at a cost, the container is under pressure, and an anneal walks from one local
//! minimum of that energy to the next. What it finds goes to the exact polish.

mod anneal;
mod bodies;
mod cast;
mod convert;
mod descent;
mod enclosure;
mod energy;
mod grid;
mod harden;
mod hull;
mod lanes;
mod lbfgs;
mod loads;
mod moves;
mod neighbours;
mod pose;
mod probe;
mod sampling;
mod scene;
mod start;
mod tuning;
mod turning;
mod untangle;
mod walk;
mod walls;

use phipack_model::Problem;
use rand::SeedableRng;

use self::bodies::{Balls, Bodies, Ellipses, Oriented, Outline, Polygons, Polyhedra};
use self::cast::Cast;
use self::enclosure::Enclosure;
use self::lanes::Instructions;
use self::scene::Scene;
pub use self::start::scatter;
use self::walk::Walk;
use crate::frame::Frame;
use crate::polish::Polisher;
use crate::run::Run;
use crate::{Random, Task};

/// The simplest bodies that can stand for all of a problem's items.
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

// After the macro, which their tests use.
mod lattice;
#[cfg(test)]
mod tests;

impl Family {
    pub fn new(problem: &Problem) -> Option<Self> {
        Self::with(problem, Instructions::best())
    }

    fn with(problem: &Problem, instructions: Instructions) -> Option<Self> {
        let flat = |outlines: Vec<Outline>| match Oriented::new(problem, &outlines, instructions) {
            Some(oriented) => Self::Oriented(oriented),
            None => Self::Polygons(Polygons::new(problem, outlines, instructions)),
        };
        (Balls::new(problem, instructions).map(Self::Circles))
            .or_else(|| Ellipses::new(problem, instructions).map(Self::Ellipses))
            .or_else(|| Outline::of_items(problem).map(flat))
            .or_else(|| Balls::new(problem, instructions).map(Self::Spheres))
            .or_else(|| Polyhedra::new(problem, instructions).map(Self::Polyhedra))
    }

    pub fn search(&mut self, polisher: &Polisher, task: &Task, run: &mut Run) {
        let shaped = enclosure::is_shaped(polisher.problem, task.seed);
        with_bodies!(self, bodies => anneal::anneal(walk(bodies, polisher.problem, shaped, Instructions::best()), polisher, task, run))
    }
}

fn walk<'a, B: Bodies>(
    bodies: &'a mut B,
    problem: &'a Problem,
    shaped: bool,
    instructions: Instructions,
) -> Walk<'a, B> {
    let cast = Cast::new(problem, bodies);
    Walk::new(Scene::new(bodies, cast, Enclosure::new(problem, shaped), instructions))
}

/// Brings a random start to rest, and hands `measure` a function that places every item and evaluates the energy.
pub fn repeat_evaluation(problem: &Problem, vectors: bool, measure: &mut dyn FnMut(&mut dyn FnMut() -> f64)) {
    let instructions = if vectors { Instructions::best() } else { Instructions::PORTABLE };
    let Some(Frame { problem, .. }) = Frame::new(problem) else { return };
    let Some(mut family) = Family::with(&problem, instructions) else { return };
    with_bodies!(&mut family, bodies => {
        let mut walk = walk(bodies, &problem, false, instructions);
        start::insert_greedily(&mut walk.scene, 1.0, &mut Random::seed_from_u64(1), &mut || false);
        walk.rest(walk.scene.tuning.pressure[0], 200, 0.0);
        walk.descent.repeat_evaluation(&mut walk.scene, walk.pressure, measure);
    })
}
