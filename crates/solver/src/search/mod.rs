//! The soft search. Copies may overlap at a cost, the container is under pressure, and basin hopping under a falling
//! temperature goes from one local minimum of that energy to the next. What it finds goes to the exact polish.
//!
//! Each folder uses only those after it: `anneal`, `start` and `hopping`, `moves`, `energy`, `container`, `items`,
//! `bodies`, `tuning`, `numeric`.

mod anneal;
mod bodies;
mod container;
mod energy;
mod hopping;
mod items;
mod moves;
mod numeric;
mod start;
#[cfg(test)]
mod tests;
mod tuning;

use phipack_model::Problem;
use rand::SeedableRng;

use self::bodies::{Bodies, Contours, Family, with_bodies};
use self::energy::Scene;
use self::hopping::BasinHopper;
use self::numeric::lanes::Instructions;
pub use self::start::scatter;
use crate::frame::Frame;
use crate::polish::Polisher;
use crate::run::Run;
use crate::{Random, Task};

/// A problem's shapes, prepared for the search.
pub struct Search {
    family: Family,
    /// Where the family's bodies are coarse.
    contours: Option<Contours>,
}

impl Search {
    pub fn new(problem: &Problem) -> Option<Self> {
        let family = Family::new(problem)?;
        let is_coarse = with_bodies!(&family, bodies => bodies.is_coarse());
        let contours = is_coarse.then(|| Contours::new(&problem.items, problem.widest_gap())).flatten();
        Some(Self { family, contours })
    }

    pub fn run(&mut self, polisher: &Polisher, task: &Task, run: &mut Run) {
        let is_shaped = container::is_shaped(polisher.problem, task.seed);
        let detailed = self.contours.as_mut().map(|contours| hopper(contours, polisher.problem, is_shaped));
        with_bodies!(&mut self.family, bodies => {
            anneal::anneal(hopper(bodies, polisher.problem, is_shaped), detailed, polisher, task, run);
        })
    }
}

fn hopper<'a, B: Bodies>(bodies: &'a mut B, problem: &'a Problem, is_shaped: bool) -> BasinHopper<'a, B> {
    BasinHopper::new(Scene::new(bodies, problem, is_shaped, Instructions::best()))
}

/// Brings a random start to rest, and hands `measure` a function that places every copy and evaluates the energy.
pub fn repeat_evaluation(problem: &Problem, vectors: bool, measure: &mut dyn FnMut(&mut dyn FnMut() -> f64)) {
    let instructions = if vectors { Instructions::best() } else { Instructions::PORTABLE };
    let Some(Frame { problem, .. }) = Frame::new(problem) else { return };
    let Some(mut family) = Family::with(&problem.items, problem.widest_gap(), instructions) else { return };
    with_bodies!(&mut family, bodies => {
        let mut hopper = BasinHopper::new(Scene::new(bodies, &problem, false, instructions));
        start::insert_greedily(&mut hopper.scene, 1.0, &mut Random::seed_from_u64(1), &mut || false);
        hopper.rest(hopper.scene.tuning.pressure[0], 200, 0.0);
        hopper.relaxer.repeat_evaluation(&mut hopper.scene, hopper.pressure, measure);
    })
}
