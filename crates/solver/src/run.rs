//! The account of one task: its work, its best valid layout, and its line to the study.

use phipack_model::{Layout, Problem, Solution, check};
use serde::{Deserialize, Serialize};

use crate::frame::Frame;
use crate::{Outcome, Watch};

pub struct Run<'a> {
    original: &'a Problem,
    pub frame: &'a Frame,
    pub watch: &'a mut dyn Watch,
    pub record: Record,
    stopped: bool,
}

/// The part of a run that a checkpoint holds. Values are in the user's units.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Record {
    pub work: u64,
    best: Option<(f64, Solution)>,
    estimate: Option<f64>,
}

impl<'a> Run<'a> {
    pub fn new(original: &'a Problem, frame: &'a Frame, watch: &'a mut dyn Watch) -> Self {
        Self { original, frame, watch, record: Record::default(), stopped: false }
    }

    pub fn should_stop(&mut self) -> bool {
        self.stopped = self.stopped || self.watch.should_stop();
        self.stopped
    }

    /// The cost, in normalised units, of the best solution known anywhere.
    pub fn incumbent(&self) -> Option<f64> {
        let values = self.watch.best().into_iter().chain(self.record.best.as_ref().map(|(value, _)| *value));
        values.map(|value| self.original.objective.cost(value) / self.frame.value_unit).min_by(f64::total_cmp)
    }

    /// Notes the normalised value that the run seems to have come to.
    pub fn estimate(&mut self, value: f64) {
        self.record.estimate = Some(value * self.frame.value_unit);
    }

    /// Checks a normalised layout against the user's own problem, and keeps it if it is the run's best.
    /// An error is the normalised amount by which it misses.
    pub fn offer(&mut self, layout: &Layout) -> Result<(), f64> {
        let solution = Solution::from(self.frame.restored(layout, self.original));
        self.record.work += 2 * layout.placements.len() as u64;
        let value = check(self.original, &solution).map_err(|violations| violations[0].amount / self.frame.unit)?;
        if self.record.best.as_ref().is_none_or(|(best, _)| self.original.objective.beats(value, *best)) {
            self.watch.found(&solution, value);
            self.record.best = Some((value, solution));
        }
        Ok(())
    }

    pub fn finish(self) -> Outcome {
        let (value, solution) = self.record.best.unzip();
        Outcome { solution, value: value.or(self.record.estimate), work: self.record.work, finished: !self.stopped }
    }
}
