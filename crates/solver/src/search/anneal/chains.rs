//! The layouts that an anneal runs side by side. A start shows early what it will come to, so a long run makes many,
//! and culls the weakest after each stage.

use serde::{Deserialize, Serialize};

use super::{Anneal, MOST_STAGES};
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Snapshot;
use crate::search::start::Origin;

/// Choosing among lattices, or among the children of packings, takes this share of the work.
const CHOOSING_SHARE: f64 = 0.15;
/// The chains have at most this many poses in all, which bounds a checkpoint's size.
const MOST_POSES: usize = 8000;

/// The most steps in which one of those comes to rest, and a layout at the start of a stage.
const CHOOSING_ITERATIONS: usize = 300;
const STAGE_ITERATIONS: usize = 600;
/// A gain of less content than this is no new minimum.
const SAME_MINIMUM: f64 = 1e-3;

/// One Markov chain of layouts.
#[derive(Serialize, Deserialize)]
pub struct Chain {
    pub current: Snapshot,
    /// The layout with the least energy so far, and whether it has been hardened.
    pub lowest: Snapshot,
    pub is_hardened: bool,
    /// About the energy that `lowest` stands for, once the overlaps are paid for.
    pub unloaded_energy: f64,
}

impl Chain {
    pub fn new(start: Snapshot) -> Self {
        Self { lowest: start.clone(), current: start, is_hardened: false, unloaded_energy: f64::INFINITY }
    }
}

impl<B: Bodies> Anneal<'_, '_, B> {
    /// How many chains a fresh start has.
    pub(super) fn first_chains(&self) -> usize {
        let count = self.hopper.scene.len();
        let trial = f64::from(self.hopper.scene.tuning.trial);
        let affordable = self.evaluations() / (MOST_STAGES as f64 * trial * count as f64);
        (affordable as usize).min(MOST_POSES / count).max(1)
    }

    /// A fresh chain, out of this many.
    pub(super) fn new_chain(&mut self, origin: &Origin, first_chains: usize, random: &mut Random) -> Chain {
        if let Origin::Random = origin {
            origin.arrange(&mut self.hopper.scene, random, &mut || self.run.should_stop());
            return Chain::new(self.hopper.scene.snapshot());
        }
        let tuning = self.hopper.scene.tuning;
        let pressure = tuning.pressure[0];
        let end = self.work() as f64 + CHOOSING_SHARE * self.span as f64 / first_chains as f64;
        let mut lowest = f64::INFINITY;
        let mut best = Snapshot::default();
        while lowest.is_infinite() || ((self.work() as f64) < end && !self.run.should_stop()) {
            origin.arrange(&mut self.hopper.scene, random, &mut || self.run.should_stop());
            self.hopper.rest(pressure, CHOOSING_ITERATIONS, tuning.precision);
            let energy = self.hopper.energy;
            if energy < lowest || best.poses.is_empty() {
                (lowest, best) = (energy.min(f64::MAX), self.hopper.kept.clone());
            }
        }
        Chain::new(best)
    }

    /// Hops on until the run's work is `end`.
    pub(super) fn advance(
        &mut self,
        chain: &mut Chain,
        [pressure, temperature]: [f32; 2],
        end: u64,
        random: &mut Random,
    ) {
        let tuning = self.hopper.scene.tuning;
        let mut rest = |snapshot: &mut Snapshot| {
            self.hopper.load(snapshot, self.hopper.swollen(pressure));
            self.hopper.rest(pressure, STAGE_ITERATIONS, tuning.precision * 0.5);
            snapshot.clone_from(&self.hopper.kept);
            (self.hopper.energy, self.hopper.unloaded_energy())
        };
        let is_same = chain.current == chain.lowest;
        let mut lowest;
        (lowest, chain.unloaded_energy) = rest(&mut chain.lowest);
        if !is_same {
            rest(&mut chain.current);
        }
        while self.work() < end && !self.run.should_stop() {
            if self.hopper.step(temperature, random) && self.hopper.energy < lowest {
                chain.is_hardened &= lowest - self.hopper.energy <= SAME_MINIMUM * f64::from(pressure);
                (lowest, chain.unloaded_energy) = (self.hopper.energy, self.hopper.unloaded_energy());
                chain.lowest.clone_from(&self.hopper.kept);
            }
        }
        chain.current.clone_from(&self.hopper.kept);
    }
}
