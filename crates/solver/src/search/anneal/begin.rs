//! Where an anneal begins: at its checkpoint, at a given layout, or afresh.

use std::ops::Range;

use phipack_model::{Layout, Solution};
use rand::{RngExt, SeedableRng};

use super::chains::Chain;
use super::{Anneal, Progress};
use crate::search::bodies::Bodies;
use crate::search::energy::{Scene, Snapshot};
use crate::search::numeric::lbfgs::Stopping;
use crate::search::start::{Lattice, Origin};
use crate::{Operator, Random};

/// The logarithm of a run's factor on the pressure is within this of 0.
const PRESSURE_SPREAD: f32 = 0.6;
/// A start from a lattice skips this much of the schedule, which would melt it.
const LATTICE_HEAD_START: f32 = 0.5;
/// A run that goes on from a layout skips a share in these ranges: a reheat, a hop, and one that mends a bred layout.
const REHEAT_HEAD_STARTS: Range<f32> = 0.2..0.7;
const HOP_HEAD_STARTS: Range<f32> = 0.7..0.9;
const BRED_HEAD_STARTS: Range<f32> = 0.5..0.8;
/// Copies that a symmetry has released only have to give way a little.
const RELEASE_HEAD_START: f32 = 0.85;
/// In a large layout it skips up to this share, the more the further it falls short of so many evaluations.
const COLDEST_HEAD_START: f32 = 0.7;
const EVALUATIONS_TO_HEAT: f64 = 30_000.0;
/// A run on solids is starved with fewer evaluations than this.
const EVALUATIONS_TO_UNTANGLE: f64 = 1000.0;
/// It presses a valid layout instead: for this share of its work, so many steps at a time, at this times its first pressure.
const PRESSING_SHARE: f64 = 0.75;
const PRESSING_STEPS: usize = 50;
const PRESSING_FACTOR: f32 = 3.0;

/// Whether this work is too little to free solids that a fresh start lets pierce each other.
pub(super) fn is_starved<B: Bodies>(scene: &Scene<B>, work: u64) -> bool {
    scene.tuning.untangles && 1000.0 * (work as f64) < EVALUATIONS_TO_UNTANGLE * scene.items.evaluation_cost() as f64
}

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

    /// The layout that the task goes on from, if it has the scene's copies.
    fn given(&self) -> Option<Layout> {
        let whole = self.run.frame.normalised_whole(self.task.from.as_ref()?, self.run.original);
        whole.filter(|_| self.hopper.scene.container.symmetry.is_none())
    }

    /// The snapshot of a parent, whatever its counts.
    fn parent(&mut self, solution: Option<&Solution>) -> Option<Snapshot> {
        let layout = self.run.frame.normalised(solution?.layouts.first()?, self.run.original)?;
        (!layout.placements.is_empty()).then(|| self.hopper.scene.container.adopt(&layout))
    }

    /// The state in the task's checkpoint, if it is one of this anneal.
    pub(super) fn resume(&mut self) -> Option<Progress> {
        let copies = self.hopper.scene.len();
        self.run.resume(self.task, |progress: &Progress| progress.copies() == Some(copies))
    }

    /// What the chains are made from, unless the task's layout is taken as it is.
    fn origin(&mut self) -> Origin {
        let task = self.task;
        match (self.parent(task.mate.as_ref()), self.parent(task.from.as_ref())) {
            (Some(mate), Some(host)) => Origin::Crossover(host, mate),
            (None, Some(parent)) => Origin::Recount(parent),
            (_, None) => Lattice::of(&self.run.frame.problem)
                .filter(|_| self.operator.is_lattice())
                .map_or(Origin::Random, Origin::Lattice),
        }
    }

    /// How far along the schedule the anneal begins.
    fn head_start(&self, origin: &Origin, random: &mut Random) -> f32 {
        let range = match (origin, self.operator) {
            (Origin::Random, _) => return 0.0,
            (Origin::Lattice(_), _) => return LATTICE_HEAD_START,
            // The whole schedule of a fine run is cold.
            (_, Operator::Hop) if !self.is_fine => HOP_HEAD_STARTS,
            (_, Operator::Hop | Operator::Reheat) => REHEAT_HEAD_STARTS,
            _ => BRED_HEAD_STARTS,
        };
        random.random_range(range).max(self.least_head_start())
    }

    /// `released` is the layout that a symmetric anneal has left.
    pub(super) fn begin(&mut self, released: Option<Snapshot>) -> Progress {
        let mut random = Random::seed_from_u64(self.task.seed);
        let is_starved = is_starved(&self.hopper.scene, self.budget);
        let given = self.given().filter(|_| self.task.mate.is_none() || is_starved);
        let given = given.or_else(|| is_starved.then(|| self.run.best_layout()).flatten());
        let (chains, head_start) = match (released, given) {
            (Some(whole), _) => (vec![self.new_chain(&Origin::Recount(whole), 1, &mut random)], RELEASE_HEAD_START),
            (None, Some(layout)) if is_starved && self.task.region.is_none() => (vec![self.press(&layout)], 0.0),
            (None, Some(layout)) => {
                let given = self.hopper.scene.container.adopt(&layout);
                (vec![Chain::new(given.clone())], self.head_start(&Origin::Recount(given), &mut random))
            }
            (None, None) => {
                let origin = self.origin();
                let first_chains = self.first_chains();
                let mut chains = Vec::new();
                while chains.is_empty() || (chains.len() < first_chains && !self.run.should_stop()) {
                    chains.push(self.new_chain(&origin, first_chains, &mut random));
                }
                (chains, self.head_start(&origin, &mut random))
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
