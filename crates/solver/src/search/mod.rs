//! The soft search. Copies may overlap at a cost, the container is under pressure, and basin hopping under a falling
//! temperature goes from one local minimum of that energy to the next. What it finds goes to the exact polish.
//!
//! Each folder uses only those after it: `anneal` and `refit`, `start` and `hopping`, `moves`, `energy`, `container`, `items`,
//! `bodies`, `tuning`, `numeric`.

mod anneal;
mod bodies;
mod container;
mod energy;
mod hopping;
mod items;
mod moves;
mod numeric;
mod refit;
mod start;
#[cfg(test)]
mod tests;
mod tuning;

use phipack_geometry::Shape;
use phipack_model::{Layout, Objective, Problem};
use rand::SeedableRng;

use self::anneal::Setup;
pub use self::anneal::has_symmetry;
use self::bodies::{Bodies, Contours, Family, with_bodies};
use self::container::SoftContainer;
use self::energy::Scene;
use self::hopping::BasinHopper;
use self::numeric::lanes::Instructions;
pub use self::refit::{Aim, Keeper, Refit};
pub use self::start::scatter;
use crate::frame::Frame;
use crate::polish::{Condition, Polisher};
use crate::run::Run;
use crate::{Operator, Random, Task};

/// A task polishes detailed outlines only if it has this many times the work that this usually takes.
const DETAILED_POLISH_CAUTION: u64 = 10;
/// No anneal has so many stages, so the draw of an operator has a generator of its own.
const OPERATOR_STAGE: u64 = 1000;

/// A problem's shapes, prepared for the search.
pub struct Search {
    family: Family,
    /// Where the family's bodies are coarse.
    contours: Option<Contours>,
    /// Where solids must not link: their convex hulls, which cannot.
    hulls: Option<Family>,
}

impl Search {
    pub fn new(frame: &Frame) -> Option<Self> {
        let family = Family::new(frame, Instructions::best())?;
        let is_coarse = with_bodies!(&family, bodies => bodies.is_coarse());
        Some(Self { family, contours: is_coarse.then(|| contours(frame)).flatten(), hulls: hulls(frame) })
    }

    /// Packs the one container of the run's problem.
    pub fn run(&mut self, polisher: &Polisher, task: &Task, run: &mut Run) {
        let frame = run.frame;
        if task.operator == Some(Operator::Polish)
            && let Some(layout) = task.from.as_ref().and_then(|from| frame.normalised_whole(from, run.original))
        {
            // With a packing to show, the run may stop when it is overdue.
            let _ = run.offer(&layout);
            // One step on detailed outlines can take many times its estimate, and cannot be cut short.
            let caution = if self.contours.is_some() { DETAILED_POLISH_CAUTION } else { 1 };
            if caution * polisher.usual_work(polisher.problem.copies()) <= task.work {
                polisher.polish(layout, Condition::Tight, task.work, run);
            }
            return;
        }
        let container = || SoftContainer::with_pins(frame, container::is_shaped(&frame.problem, task.seed));
        let detailed = self.contours.as_mut().map(|contours| hopper(contours, frame, container()));
        let drawn = || Operator::drawn(run.original, task.from.is_some(), &mut task.random(OPERATOR_STAGE));
        let setup = Setup { polisher, task, operator: task.operator.unwrap_or_else(drawn) };
        with_bodies!(self.hulls.as_mut().filter(|_| setup.operator == Operator::Hulls).unwrap_or(&mut self.family), bodies => {
            let released = anneal::anneal_half(bodies, container(), setup, run);
            anneal::anneal(hopper(bodies, frame, container()), detailed, released, setup, run);
        })
    }

    /// Repacks some containers of stock. Returns the last valid layouts that came nearer to the aim, if any did.
    pub fn refit(&mut self, polisher: &Polisher, refit: &Refit, run: &mut Run, keep: Keeper) -> Option<Vec<Layout>> {
        let frame = run.frame.with_counts(&refit.counts(run.frame));
        let kinds: Vec<usize> = refit.layouts.iter().filter_map(|layout| layout.stock).collect();
        let container = || SoftContainer::of_stock(&frame, &kinds);
        let detailed = self.contours.as_mut().map(|contours| hopper(contours, &frame, container()));
        with_bodies!(&mut self.family, bodies => {
            refit::anneal(hopper(bodies, &frame, container()), detailed, polisher, refit, run, keep)
        })
    }
}

pub fn has_lattice(problem: &Problem) -> bool {
    problem.stock.is_empty() && start::Lattice::of(problem).is_some()
}

/// `None` where the gaps or the sizes of the pins vary, since contours are made for fixed ones.
fn contours(frame: &Frame) -> Option<Contours> {
    let problem = &frame.problem;
    let has_pins = problem.items.len() > frame.originals.len();
    let pins_grow = problem.objective == Objective::Scale || frame.pins(None).iter().any(|pin| pin.at_size.is_some());
    if problem.objective == Objective::Clearance || (has_pins && pins_grow) {
        return None;
    }
    let walls = problem.items.iter().map(|item| item.wall).filter(|_| has_pins);
    Contours::new(&problem.items, walls.fold(problem.widest_gap(), f64::max))
}

/// `None` unless the packing has to come apart, and some solid is not convex.
fn hulls(frame: &Frame) -> Option<Family> {
    let mut convex = frame.problem.separable.then(|| frame.clone())?;
    let mut differs = false;
    for item in &mut convex.problem.items[..frame.originals.len()] {
        if let Shape::Solid(solid) = &mut item.shape {
            differs |= solid.parts().len() > 1;
            *solid = solid.convex_cover()?;
        }
    }
    differs.then(|| Family::new(&convex, Instructions::best()))?
}

fn hopper<'a, B: Bodies>(bodies: &'a mut B, frame: &'a Frame, container: SoftContainer) -> BasinHopper<'a, B> {
    BasinHopper::new(Scene::new(bodies, frame, container, Instructions::best()))
}

/// Brings a random start to rest, and hands `measure` a function that places every copy and evaluates the energy.
pub fn repeat_evaluation(problem: &Problem, vectors: bool, measure: &mut dyn FnMut(&mut dyn FnMut() -> f64)) {
    let instructions = if vectors { Instructions::best() } else { Instructions::PORTABLE };
    let Some(frame) = Frame::new(problem) else { return };
    let Some(mut family) = Family::new(&frame, instructions) else { return };
    with_bodies!(&mut family, bodies => {
        let container = SoftContainer::with_pins(&frame, false);
        let mut hopper = BasinHopper::new(Scene::new(bodies, &frame, container, instructions));
        start::insert_greedily(&mut hopper.scene, 1.0, &mut Random::seed_from_u64(1), &mut || false);
        hopper.rest(hopper.scene.tuning.pressure[0], 200, 0.0);
        hopper.relaxer.repeat_evaluation(&mut hopper.scene, hopper.pressure, measure);
    })
}
