//! Where an anneal begins: at its checkpoint, at a given layout, or afresh.

use std::ops::Range;

use phipack_model::Layout;
use rand::{RngExt, SeedableRng};

use super::chains::Chain;
use super::{Anneal, Progress};
use crate::Random;
use crate::run::Record;
use crate::search::bodies::Bodies;
use crate::search::numeric::lbfgs::Stopping;
use crate::search::start::Lattice;

/// The logarithm of a run's factor on the pressure is within this of 0.
const PRESSURE_SPREAD: f32 = 0.6;
/// A start from a lattice skips this much of the schedule, which would melt it.
const LATTICE_HEAD_START: f32 = 0.5;
/// A run that goes on from a layout skips a share in this range.
const HEAD_STARTS: Range<f32> = 0.2..0.7;
/// In a large layout it skips up to this share, the more the further it falls short of so many evaluations.
const COLDEST_HEAD_START: f32 = 0.7;
const EVALUATIONS_TO_HEAT: f64 = 30_000.0;
/// The chance of a start from a lattice grows with the copies, as if to reach 1 at this many, but stops short.
const ALWAYS_LATTICE: f32 = 150.0;
const MOST_LATTICES: f32 = 0.9;
/// With fewer evaluations than this, a run cannot free solids that a fresh start lets pierce each other.
const EVALUATIONS_TO_UNTANGLE: f64 = 1000.0;
/// It presses a valid layout instead: for this share of its work, so many steps at a time, at this times its first pressure.
const PRESSING_SHARE: f64 = 0.85;
const PRESSING_STEPS: usize = 50;
const PRESSING_FACTOR: f32 = 3.0;

impl<B: Bodies> Anneal<'_, '_, B> {
    /// Keeps the moves to the task's region, if it has one.
    pub(super) fn confine(&mut self) {
        let Some(region) = self.task.region else { return };
        let (Some(from), Some(layout)) = (&self.task.from, self.given()) else { return };
        // The regions are those of the user's own units, where the study cuts and stitches.
        let copies = region.copies(self.run.original, from.first_layout());
        let poses = self.hopper.scene.container.adopt(&layout).poses;
        if !copies.is_empty() {
            self.hopper.confine(copies, &poses);
        }
    }

    /// A run with few moves for each copy could not undo the harm of heating a large layout.
    fn least_head_start(&self) -> f32 {
        let regions = self.task.region.map_or(1, |region| region.count);
        let is_large = self.hopper.scene.len() > self.hopper.scene.tuning.most_global;
        let shortness = 1.0 - regions as f64 * self.evaluations() / EVALUATIONS_TO_HEAT;
        if is_large { COLDEST_HEAD_START * shortness as f32 } else { 0.0 }
    }

    /// The layout that the task goes on from.
    fn given(&self) -> Option<Layout> {
        self.run.frame.normalised_whole(self.task.from.as_ref()?, self.run.original)
    }

    /// The state in the task's checkpoint, if it is one of this task.
    pub(super) fn resume(&mut self) -> Option<Progress> {
        let (seed, progress, record): (u64, Progress, Record) =
            postcard::from_bytes(self.task.checkpoint.as_ref()?).ok()?;
        (seed == self.task.seed && progress.chains.first()?.current.poses.len() == self.hopper.scene.len()).then(|| {
            self.run.record = record;
            progress
        })
    }

    pub(super) fn begin(&mut self) -> Progress {
        let mut random = Random::seed_from_u64(self.task.seed);
        let is_starved = self.hopper.scene.tuning.untangles && self.evaluations() < EVALUATIONS_TO_UNTANGLE;
        let given = self.given().or_else(|| is_starved.then(|| self.run.best_layout()).flatten());
        let (chains, head_start) = match given {
            Some(layout) if is_starved && self.task.region.is_none() => (vec![self.press(&layout)], 0.0),
            Some(layout) => {
                let given = self.hopper.scene.container.adopt(&layout);
                (vec![Chain::new(given)], random.random_range(HEAD_STARTS).max(self.least_head_start()))
            }
            None => {
                let first_chains = self.first_chains();
                let mut chains = Vec::new();
                let lattice = Lattice::of(&self.hopper.scene);
                let lattice = lattice.filter(|_| {
                    random.random::<f32>() < (self.hopper.scene.len() as f32 / ALWAYS_LATTICE).min(MOST_LATTICES)
                });
                while chains.is_empty() || (chains.len() < first_chains && !self.run.should_stop()) {
                    chains.push(self.new_chain(lattice.as_ref(), first_chains, &mut random));
                }
                (chains, if lattice.is_some() { LATTICE_HEAD_START } else { 0.0 })
            }
        };
        self.work();
        let pressure_factor = random.random_range(-PRESSURE_SPREAD..PRESSURE_SPREAD).exp();
        Progress {
            stage: 0,
            head_start,
            chains,
            best: None,
            valid: None,
            pressure_factor,
            ceiling: f32::MAX,
            restarts: 0,
            hardening_work: 0,
            reporting_work: 0,
        }
    }

    /// One long descent under a high pressure, which a loose layout gains more from than from any moves.
    fn press(&mut self, layout: &Layout) -> Chain {
        let pressure = PRESSING_FACTOR * self.hopper.scene.tuning.pressure[0];
        let start = self.hopper.scene.container.adopt(layout);
        self.hopper.load(&start, self.hopper.swollen(pressure));
        while (self.work() as f64) < PRESSING_SHARE * self.budget as f64 && !self.run.should_stop() {
            self.hopper.relaxer.squeeze(&mut self.hopper.scene, pressure, Stopping::at_rest(PRESSING_STEPS, 0.0));
        }
        Chain::new(self.hopper.scene.snapshot())
    }
}
