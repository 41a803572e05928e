//! The descent after a move, which is abandoned as soon as it is unlikely to be accepted.

use super::hopper::{BasinHopper, widen};
use crate::search::bodies::Bodies;
use crate::search::energy::Scene;
use crate::search::numeric::lbfgs::Stopping;

/// With fewer copies than this, a move says little until the container has adapted, so none is rejected early.
const FEWEST_FILTERED: usize = 9;
/// A move's neighbours get this many steps to yield before it is filtered again, while a few gain so much content.
const FILTER_ITERATIONS: usize = 8;
const FILTER_GAIN: f64 = 0.01;
/// The most steps of the descent after a move.
const MOVE_ITERATIONS: usize = 300;
/// A descent's soft energy has to get below the last one by this share of what extrapolating added to that.
const EXPECTED_EXTRAPOLATION: f64 = 0.9;

impl<B: Bodies> BasinHopper<'_, B> {
    /// The move's rise in energy once its neighbours have had a few steps; `None` if no descent is likely to make up for it.
    pub(super) fn filtered_rise(&mut self, is_local: bool, max_rise: f64) -> Option<f64> {
        let tuning = self.scene.tuning;
        let pressure = f64::from(self.pressure);
        let rise = f64::from(self.mover.rise);
        if !is_local || self.scene.len() < FEWEST_FILTERED || tuning.first_filter.is_infinite() {
            return Some(rise);
        }
        if rise > tuning.first_filter * pressure + max_rise {
            return None;
        }
        widen(&mut self.scene, &mut self.mover.moved);
        let most = tuning.local_filter * pressure + max_rise;
        let stopping = self.stopping(FILTER_ITERATIONS, FILTER_GAIN * pressure, most - rise);
        let rise = rise - self.relaxer.relax(&mut self.scene, &self.mover.moved, stopping);
        if rise > most { None } else { Some(rise) }
    }

    pub(super) fn minimise_all(&mut self, max_rise: f64) -> f64 {
        let gain = self.scene.tuning.precision * f64::from(self.pressure) * self.scene.len() as f64;
        let cutoff = self.energy - EXPECTED_EXTRAPOLATION * self.extrapolated + max_rise;
        let stopping = self.stopping(MOVE_ITERATIONS, gain, cutoff);
        self.relaxer.squeeze(&mut self.scene, self.pressure, stopping)
    }

    pub(super) fn minimise_nearby(&mut self, rise: f64, max_rise: f64) -> f64 {
        let tuning = self.scene.tuning;
        while self.mover.moved.len() < tuning.region && widen(&mut self.scene, &mut self.mover.moved) {}
        let gain = tuning.precision * f64::from(self.pressure) * self.mover.moved.len() as f64;
        let stopping = self.stopping(MOVE_ITERATIONS, gain, max_rise - rise);
        let energy = self.energy + rise - self.relaxer.relax(&mut self.scene, &self.mover.moved, stopping);
        if tuning.recounts && energy < self.energy + max_rise { self.energy + self.recount() } else { energy }
    }

    fn stopping(&self, iterations: usize, gain: f64, cutoff: f64) -> Stopping {
        Stopping { iterations, gain, cutoff, patience: self.scene.tuning.patience }
    }

    /// The true rise of the energy. A solid's energy is too high until its planes have settled, so the sum of a
    /// move's steps would show gains that are none.
    fn recount(&mut self) -> f64 {
        let Self { scene, kept, mover, .. } = self;
        let after = scene.evaluate(&mover.moved, None);
        let mut exchange = |scene: &mut Scene<B>| {
            for copy in mover.moved.iter() {
                let moved = (scene.poses[copy], scene.shapes[copy]);
                scene.put_back(copy, kept);
                (kept.poses[copy], kept.shapes[copy]) = moved;
            }
        };
        exchange(scene);
        scene.evaluate(&mover.moved, None);
        let before = scene.evaluate(&mover.moved, None);
        exchange(scene);
        after - before
    }
}
