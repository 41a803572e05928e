//! The anneal of a refit.

use phipack_model::Layout;
use rand::SeedableRng;

use super::aim::{self, Mark};
use super::verify::Verifier;
use super::{Keeper, Refit};
use crate::Random;
use crate::polish::Polisher;
use crate::run::Run;
use crate::search::bodies::{Bodies, Contours};
use crate::search::energy::Snapshot;
use crate::search::hopping::BasinHopper;
use crate::search::items::Spacing;
use crate::search::tuning::Tuning;

const FEWEST_STAGES: u64 = 4;
const MOST_STAGES: u64 = 24;
/// A stage has at least the work of this many evaluations of the energy.
const EVALUATIONS_A_STAGE: u64 = 500;
const REST_ITERATIONS: usize = 200;
/// A move is judged by at least this many copies around it. Those in other containers never feel it.
const REGION: usize = 16;
/// Copies swell by at least this times the pressure, so that they gather their spare room even where they fit.
const SWELLING: f32 = 0.7;
/// The step grows by this factor after each success, and shrinks by it after each stage without one.
const STEP_FACTOR: f32 = 2.0;
/// It stays below this share of the copies' content. From this far along the schedule, it may go below the refit's own.
const LONGEST_STEP: f32 = 0.08;
const LAST_CHANCE: f32 = 0.75;
/// After a layout has proved invalid, the next that is tried has less than this share of its energy.
const NEXT_TRY: f64 = 0.6;

struct Anneal<'a, 'b, 'c, B: Bodies> {
    hopper: BasinHopper<'a, B>,
    verifier: Verifier<'a, 'c>,
    run: &'c mut Run<'b>,
    random: Random,
}

pub fn anneal<'a, B: Bodies>(
    mut hopper: BasinHopper<'a, B>,
    detailed: Option<BasinHopper<'a, Contours>>,
    polisher: &Polisher,
    refit: &Refit,
    run: &mut Run,
    keep: Keeper,
) -> Option<Vec<Layout>> {
    let tuning = hopper.scene.tuning;
    let tuning =
        Tuning { most_global: 0, region: tuning.region.max(REGION), swelling: tuning.swelling.max(SWELLING), ..tuning };
    hopper.scene.tuning = tuning;
    hopper.mover.trade = aim::trade(&hopper.scene, refit);
    hopper.load(&aim::snapshot(&hopper.scene, run.frame, &refit.layouts), Spacing::EXACT);
    let mut mark = Mark::of(&hopper, &refit.aim)?;
    let verifier = Verifier::new(detailed, *polisher, refit.work);
    let mut anneal = Anneal { hopper, verifier, run, random: Random::seed_from_u64(refit.seed) };

    let begun = anneal.work();
    let evaluations = 1000 * refit.work / anneal.hopper.scene.items.evaluation_cost();
    let stages = (evaluations / EVALUATIONS_A_STAGE).clamp(FEWEST_STAGES, MOST_STAGES);
    let longest_step = refit.step.max(LONGEST_STEP * anneal.hopper.scene.items.content());
    let mut step = refit.step;
    let mut reached = None;
    for stage in 0..stages {
        let done = stage as f32 / (stages - 1) as f32;
        let along = refit.head_start + (1.0 - refit.head_start) * done;
        let end = begun + refit.work * (stage + 1) / stages;
        let first_step = step;
        while !anneal.run.should_stop() {
            mark.exceed(&mut anneal.hopper, step, &mut anneal.random);
            let Some(layouts) = anneal.hop_until_valid(tuning.at(along), end) else { break };
            keep(&layouts, anneal.run);
            reached = Some(layouts);
            let Some(next) = Mark::of(&anneal.hopper, &refit.aim) else { return reached };
            mark = next;
            step = (STEP_FACTOR * step).min(longest_step);
            if anneal.work() >= end {
                break;
            }
        }
        if step == first_step {
            step = (step / STEP_FACTOR).max(if done < LAST_CHANCE { refit.step } else { 0.0 });
        }
    }
    reached
}

impl<B: Bodies> Anneal<'_, '_, '_, B> {
    /// Books the scene's effort to the run, and returns what the run has spent.
    fn work(&mut self) -> u64 {
        self.hopper.scene.book(self.run);
        self.run.spent()
    }

    /// Hops until the layouts are valid, and leaves the scene at them; or else until the run's work is `end`.
    fn hop_until_valid(&mut self, [pressure, temperature]: [f32; 2], end: u64) -> Option<Vec<Layout>> {
        self.rest(&self.hopper.scene.snapshot(), pressure);
        let mut lowest = (self.hopper.energy, self.hopper.kept.clone());
        // Copies that just fit, and are swollen, have about this energy.
        let mut worth_trying = self.placed() * f64::from(self.hopper.swollen(pressure).swell.max(pressure)).powi(2);
        let mut tried = f64::INFINITY;
        loop {
            let is_last = self.work() >= end || self.run.should_stop();
            if lowest.0 < if is_last { tried } else { worth_trying } {
                let current = self.hopper.kept.clone();
                let layouts = self.verifier.verify(&mut self.hopper, &lowest.1, self.run);
                if layouts.is_some() {
                    return layouts;
                }
                tried = lowest.0;
                worth_trying = NEXT_TRY * tried;
                self.rest(&current, pressure);
            }
            if is_last {
                return None;
            }
            if self.hopper.step(temperature, &mut self.random) && self.hopper.energy < lowest.0 {
                lowest.0 = self.hopper.energy;
                lowest.1.clone_from(&self.hopper.kept);
                self.follow_load(pressure);
            }
        }
    }

    fn rest(&mut self, snapshot: &Snapshot, pressure: f32) {
        self.hopper.load(snapshot, self.hopper.swollen(pressure));
        self.hopper.rest(pressure, REST_ITERATIONS, self.hopper.scene.tuning.precision);
        self.follow_load(pressure);
    }

    /// Temperatures and filters are in proportion to the pressure, which in a container that is too full is its own.
    fn follow_load(&mut self, least: f32) {
        let load = (self.hopper.energy.max(0.0) / self.placed()).sqrt() as f32;
        self.hopper.pressure = load.min(self.hopper.scene.tuning.pressure[0]).max(least);
    }

    fn placed(&self) -> f64 {
        self.hopper.scene.shapes.iter().flatten().count() as f64
    }
}
