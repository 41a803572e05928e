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

pub use self::bodies::Family;
use self::bodies::with_bodies;
use self::energy::Scene;
use self::hopping::BasinHopper;
use self::numeric::lanes::Instructions;
pub use self::start::scatter;
use crate::frame::Frame;
use crate::polish::Polisher;
use crate::run::Run;
use crate::{Random, Task};

pub fn search(family: &mut Family, polisher: &Polisher, task: &Task, run: &mut Run) {
    let is_shaped = container::is_shaped(polisher.problem, task.seed);
    with_bodies!(family, bodies => {
        let scene = Scene::new(bodies, polisher.problem, is_shaped, Instructions::best());
        anneal::anneal(BasinHopper::new(scene), polisher, task, run);
    })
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
