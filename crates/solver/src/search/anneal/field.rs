//! The layouts that an anneal runs side by side. A start shows early what it will come to, so a long run makes many,
//! and drops the weakest after each stage.

use serde::{Deserialize, Serialize};

use super::{Anneal, MOST_STAGES};
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::lattice::Lattice;
use crate::search::scene::Snapshot;
use crate::search::start;

/// Choosing among lattices takes this share of the work.
const LATTICE_SHARE: f64 = 0.15;
/// The field has at most this many poses in all, which bounds a checkpoint's size.
const MOST_POSES: usize = 8000;

/// One chain of layouts.
#[derive(Serialize, Deserialize)]
pub struct Runner {
    pub current: Snapshot,
    /// The layout with the least energy so far, and whether it has been hardened.
    pub lowest: Snapshot,
    pub is_hardened: bool,
    /// About the energy that `lowest` stands for, once the overlaps are paid for.
    pub score: f64,
}

impl Runner {
    pub fn new(start: Snapshot) -> Self {
        Self { lowest: start.clone(), current: start, is_hardened: false, score: f64::INFINITY }
    }
}

impl<B: Bodies> Anneal<'_, '_, B> {
    /// How many runners a fresh start has.
    pub(super) fn entrants(&self) -> usize {
        let (count, trial) = (self.walk.scene.len(), f64::from(self.walk.scene.tuning.trial));
        let affordable = self.evaluations() / (MOST_STAGES as f64 * trial * count as f64);
        (affordable as usize).min(MOST_POSES / count).max(1)
    }

    /// A fresh runner, out of this many.
    pub(super) fn enter(&mut self, lattice: Option<&Lattice>, entrants: usize, random: &mut Random) -> Runner {
        let Some(lattice) = lattice else {
            start::insert_greedily(&mut self.walk.scene, 1.0, random, &mut || self.run.should_stop());
            return Runner::new(self.walk.scene.snapshot());
        };
        let (tuning, end) =
            (self.walk.scene.tuning, self.work() as f64 + LATTICE_SHARE * self.budget as f64 / entrants as f64);
        let (mut lowest, mut best) = (f64::INFINITY, Snapshot::default());
        while lowest.is_infinite() || ((self.work() as f64) < end && !self.run.should_stop()) {
            lattice.arrange(&mut self.walk.scene, random);
            self.walk.rest(tuning.pressure[0], 300, tuning.precision);
            let energy = self.walk.energy;
            if energy < lowest || best.poses.is_empty() {
                (lowest, best) = (energy.min(f64::MAX), self.walk.kept.clone());
            }
        }
        Runner::new(best)
    }

    /// Walks on until the run's work is `end`.
    pub(super) fn advance(
        &mut self,
        runner: &mut Runner,
        [pressure, temperature]: [f32; 2],
        end: u64,
        random: &mut Random,
    ) {
        let tuning = self.walk.scene.tuning;
        let mut rest = |snapshot: &mut Snapshot| {
            self.walk.load(snapshot, 0.0, tuning.swelling * pressure);
            self.walk.rest(pressure, 600, tuning.precision * 0.5);
            snapshot.clone_from(&self.walk.kept);
            (self.walk.energy, self.walk.wary_energy())
        };
        let is_same = runner.current == runner.lowest;
        let mut lowest;
        (lowest, runner.score) = rest(&mut runner.lowest);
        if !is_same {
            rest(&mut runner.current);
        }
        while self.work() < end && !self.run.should_stop() {
            if self.walk.step(temperature, random) && self.walk.energy < lowest {
                runner.is_hardened &= lowest - self.walk.energy <= 1e-3 * f64::from(pressure);
                (lowest, runner.score) = (self.walk.energy, self.walk.wary_energy());
                runner.lowest.clone_from(&self.walk.kept);
            }
        }
        runner.current.clone_from(&self.walk.kept);
    }
}
