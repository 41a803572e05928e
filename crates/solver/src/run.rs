//! The account of one task: its work, its best valid layout, and its line to the study.

use phipack_model::{Layout, Problem, Solution, check, check_layout};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::frame::Frame;
use crate::{Outcome, Task, Watch};

/// A run may go past its planned time by one part in so many, and by the time of this work, to end a polish.
const GRACE_PARTS: u64 = 8;
const LEAST_GRACE: u64 = 400_000;
/// The work of checking one copy in a tight layout, and of finding its way out.
pub const CHECK_WORK: u64 = 20;
const REMOVAL_WORK: u64 = 200;

pub struct Run<'a> {
    pub original: &'a Problem,
    pub frame: &'a Frame,
    pub watch: &'a mut dyn Watch,
    pub record: Record,
    /// The work that the planned time stands for.
    planned_work: u64,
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
        Self { original, frame, watch, record: Record::default(), planned_work: 0, stopped: false }
    }

    /// Lets [`Self::spent`] follow the task's planned time, which stands for this much work.
    pub fn plan(&mut self, work: u64) {
        self.planned_work = work;
    }

    /// The work done or, if that is more, the work that was planned for the time used.
    pub fn spent(&self) -> u64 {
        self.record.work.max(self.planned_so_far())
    }

    /// The work that was planned for the time used.
    pub fn planned_so_far(&self) -> u64 {
        (self.watch.time_used() * self.planned_work as f64) as u64
    }

    /// Whether it has a solution to show, and is well past its planned time.
    pub fn is_overdue(&self) -> bool {
        self.record.best.is_some()
            && self.planned_so_far() > self.planned_work.saturating_add(self.planned_work / GRACE_PARTS + LEAST_GRACE)
    }

    pub fn should_stop(&mut self) -> bool {
        self.stopped = self.stopped || self.watch.should_stop();
        self.stopped
    }

    /// Writes a checkpoint, unless the step before it was cut short.
    pub fn save(&mut self, task: &Task, progress: &impl Serialize) {
        if !self.should_stop()
            && let Ok(state) = postcard::to_stdvec(&(task.seed, progress, &self.record))
        {
            self.watch.checkpoint(&state);
        }
    }

    /// Goes on from the task's checkpoint, if it is one of this task and its progress `fits`.
    pub fn resume<P: DeserializeOwned>(&mut self, task: &Task, fits: impl FnOnce(&P) -> bool) -> Option<P> {
        let (seed, progress, record): (u64, P, Record) = postcard::from_bytes(task.checkpoint.as_ref()?).ok()?;
        (seed == task.seed && fits(&progress)).then(|| {
            self.record = record;
            progress
        })
    }

    /// The cost, in normalised units, of the best solution known anywhere.
    pub fn incumbent(&self) -> Option<f64> {
        let values = self.watch.best().into_iter().chain(self.record.best.as_ref().map(|(value, _)| *value));
        values.map(|value| self.original.objective.cost(value) / self.frame.value_unit).min_by(f64::total_cmp)
    }

    /// Whether the run's best is within this share of the best known anywhere.
    pub fn is_within(&self, share: f64) -> bool {
        let Some((own, _)) = &self.record.best else { return false };
        let cost = |value: f64| self.original.objective.cost(value);
        self.watch.best().is_none_or(|best| cost(*own) - share * own.abs() <= cost(best))
    }

    /// The run's best, in the user's units.
    pub fn best(&self) -> Option<&Solution> {
        self.record.best.as_ref().map(|(_, solution)| solution)
    }

    /// The run's best, in normalised units.
    pub fn best_layout(&self) -> Option<Layout> {
        self.frame.normalised_whole(self.best()?, self.original)
    }

    /// The same for a solution of any number of containers.
    pub fn best_layouts(&self) -> Option<Vec<Layout>> {
        self.frame.normalised_all(self.best()?, self.original)
    }

    /// Checks a normalised layout of some of the copies against the user's own problem.
    /// An error is the normalised amount by which it misses, which is infinite if it does not come apart.
    pub fn check(&mut self, layout: &Layout) -> Result<(), f64> {
        self.record.work += CHECK_WORK * layout.placements.len() as u64;
        self.check_restored(&mut self.frame.restored(layout, self.original))
    }

    /// Also gives the layout its removal, if it needs one.
    fn check_restored(&mut self, layout: &mut Layout) -> Result<(), f64> {
        check_layout(self.original, layout).map_err(|violations| violations[0].amount / self.frame.unit)?;
        if self.original.separable {
            self.record.work += REMOVAL_WORK * layout.placements.len() as u64;
            layout.removal = layout.find_removal(self.original).map_err(|_| f64::INFINITY)?;
        }
        Ok(())
    }

    /// Notes the normalised value that the run seems to have come to.
    pub fn estimate(&mut self, value: f64) {
        self.record.estimate = Some(value * self.frame.value_unit);
    }

    /// Checks a normalised layout against the user's own problem, and keeps it if it is the run's best.
    /// An error is the normalised amount by which it misses.
    pub fn offer(&mut self, layout: &Layout) -> Result<(), f64> {
        self.offer_all(std::slice::from_ref(layout))
    }

    /// The same for a solution of any number of containers.
    pub fn offer_all(&mut self, layouts: &[Layout]) -> Result<(), f64> {
        let layouts = layouts.iter().map(|layout| self.frame.restored(layout, self.original)).collect();
        self.offer_restored(Solution { layouts })
    }

    /// The same in the user's units.
    pub fn offer_restored(&mut self, mut solution: Solution) -> Result<(), f64> {
        for layout in solution.layouts.iter_mut().filter(|_| self.original.separable) {
            let mut known = self.best().into_iter().flat_map(|best| &best.layouts);
            match known.find(|known| known.placements == layout.placements) {
                Some(known) => layout.removal.clone_from(&known.removal),
                None => self.check_restored(layout)?,
            }
        }
        self.record.work += 2 * solution.layouts.iter().map(|layout| layout.placements.len() as u64).sum::<u64>();
        let value = check(self.original, &solution).map_err(|violations| violations[0].amount / self.frame.unit)?;
        let beats = |(best_value, best): &(f64, Solution)| match value == *best_value {
            true => solution.score(self.original) < best.score(self.original),
            false => self.original.objective.beats(value, *best_value),
        };
        if self.record.best.as_ref().is_none_or(beats) {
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
