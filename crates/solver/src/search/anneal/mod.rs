//! One task of the search: an anneal in stages, whose best layouts are hardened, polished and reported.

mod champion;

use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use self::champion::Champion;
use super::bodies::Bodies;
use super::scene::Snapshot;
use super::walk::Walk;
use super::{lattice, start};
use crate::polish::Polisher;
use crate::run::{Record, Run};
use crate::{Random, Task};

const MOST_STAGES: u64 = 40;
/// A stage has at least the work of this many evaluations of the energy.
const EVALUATIONS_A_STAGE: u64 = 1500;
/// Before its end, a run spends at most this share of its work on making layouts valid.
const REPORTING_SHARE: f64 = 0.15;
/// Choosing among lattices takes this share of the work.
const LATTICE_SHARE: f64 = 0.15;
/// The logarithm of a run's factor on the pressure is within this of 0.
const FORCE_SPREAD: f32 = 0.6;
/// Each jam lowers the pressure by this factor.
const JAM_RELIEF: f32 = 0.5;
/// A polish that takes less work than this is always affordable.
const SMALL_POLISH: u64 = 400_000;

/// The state between two stages. Each stage starts from it alone, so a checkpoint resumes to the very same result.
#[derive(Serialize, Deserialize)]
struct Progress {
    stage: u64,
    /// How far along the schedule the anneal began: 0 for a fresh start, more to keep what a given layout has.
    head_start: f32,
    current: Snapshot,
    /// The least energy so far, and whether it has been hardened.
    lowest: (Snapshot, bool),
    champion: Option<Champion>,
    /// A factor on the pressure. Soft layouts mislead in different ways at different pressures, so runs differ in it.
    force: f32,
    /// How often the lowest layout turned out to be jammed.
    jams: i32,
    reporting_work: u64,
}

struct Anneal<'a, 'b, B: Bodies> {
    walk: Walk<'a, B>,
    polisher: &'a Polisher<'a>,
    run: &'a mut Run<'b>,
    task: &'a Task,
}

pub fn anneal<'a, B: Bodies>(walk: Walk<'a, B>, polisher: &'a Polisher, task: &'a Task, run: &'a mut Run) {
    let evaluation: u64 = walk.scene.cast.kinds.iter().map(|kind| kind.measures.cost * kind.copies.len() as u64).sum();
    let polish = polisher.usual_work();
    let is_affordable = polish <= SMALL_POLISH.max(task.work / 3);
    let budget = task.work - if is_affordable { polish.min(task.work / 3) } else { 0 };
    let stages = (budget.saturating_mul(1000) / (EVALUATIONS_A_STAGE * evaluation)).clamp(3, MOST_STAGES);

    let mut anneal = Anneal { walk, polisher, run, task };
    let mut progress = anneal.resume().unwrap_or_else(|| anneal.begin(budget));
    while progress.stage < stages && !anneal.run.should_stop() {
        anneal.stage(&mut progress, stages, budget);
        progress.stage += 1;
        if !anneal.run.should_stop()
            && let Ok(state) = postcard::to_stdvec(&(task.seed, &progress, &anneal.run.record))
        {
            anneal.run.watch.checkpoint(&state);
        }
    }
    anneal.separate(&mut progress);
    let is_valid = progress.champion.as_ref().is_some_and(Champion::is_valid);
    if is_affordable || !is_valid {
        anneal.polish(&mut progress, (2 * polish).max(task.work / 4).max(2 * SMALL_POLISH));
    }
}

impl<B: Bodies> Anneal<'_, '_, B> {
    /// The state in the task's checkpoint, if it is one of this task.
    fn resume(&mut self) -> Option<Progress> {
        let (seed, progress, record): (u64, Progress, Record) =
            postcard::from_bytes(self.task.checkpoint.as_ref()?).ok()?;
        (seed == self.task.seed && progress.current.poses.len() == self.walk.scene.len()).then(|| {
            self.run.record = record;
            progress
        })
    }

    fn begin(&mut self, budget: u64) -> Progress {
        let mut random = Random::seed_from_u64(self.task.seed);
        let (problem, pressure) = (self.polisher.problem, self.walk.scene.tuning.pressure[0]);
        let given = self.task.from.as_ref().and_then(|layout| self.run.frame.normalised(layout));
        let (mut current, mut head_start) = (Snapshot::default(), 0.0);
        if let Some(layout) = given {
            current = self.walk.scene.enclosure.adopt(problem, &layout);
            head_start = random.random_range(0.2..0.7);
        } else if lattice::suits(&self.walk.scene)
            && random.random::<f32>() < (self.walk.scene.len() as f32 / 150.0).min(0.9)
        {
            let mut lowest = f64::INFINITY;
            while lowest.is_infinite() || (self.work() as f64) < LATTICE_SHARE * budget as f64 {
                lattice::arrange(&mut self.walk.scene, &mut random);
                self.walk.rest(pressure, 300, self.walk.scene.tuning.precision);
                if self.walk.energy < lowest || current.poses.is_empty() {
                    (lowest, current) = (self.walk.energy.min(f64::MAX), self.walk.kept.clone());
                }
                if self.run.should_stop() {
                    break;
                }
            }
        } else {
            start::insert_greedily(&mut self.walk.scene, 1.0, &mut random, &mut || self.run.should_stop());
            current = self.walk.scene.snapshot();
        }
        self.work();
        Progress {
            stage: 0,
            head_start,
            lowest: (current.clone(), false),
            current,
            champion: None,
            force: random.random_range(-FORCE_SPREAD..FORCE_SPREAD).exp(),
            jams: 0,
            reporting_work: 0,
        }
    }

    /// Books the scene's effort to the run, and returns the run's work.
    fn work(&mut self) -> u64 {
        self.run.record.work += self.walk.scene.effort / 1000;
        self.walk.scene.effort %= 1000;
        self.run.record.work
    }

    fn stage(&mut self, progress: &mut Progress, stages: u64, budget: u64) {
        let mut random =
            Random::seed_from_u64(self.task.seed ^ (progress.stage + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let tuning = self.walk.scene.tuning;
        let along = progress.head_start + (1.0 - progress.head_start) * progress.stage as f32 / (stages - 1) as f32;
        let [pressure, temperature] =
            [tuning.pressure, tuning.temperature].map(|[first, last]| first * (last / first).powf(along));
        let pressure = (pressure * progress.force * JAM_RELIEF.powi(progress.jams)).max(tuning.pressure[1] / 10.0);
        self.walk.scene.effort = 0;

        let mut rest = |snapshot: &mut Snapshot| {
            self.walk.load(snapshot, 0.0, tuning.swelling * pressure);
            self.walk.rest(pressure, 600, tuning.precision / 5.0);
            snapshot.clone_from(&self.walk.kept);
            self.walk.energy
        };
        let is_same = progress.current == progress.lowest.0;
        let mut lowest = rest(&mut progress.lowest.0);
        if !is_same {
            rest(&mut progress.current);
        }
        let end = self.work() + budget.saturating_sub(self.work()) / (stages - progress.stage);
        while self.work() < end && !self.run.should_stop() {
            if self.walk.step(temperature, &mut random) && self.walk.energy < lowest {
                let is_new = lowest - self.walk.energy > 1e-3 * f64::from(pressure);
                lowest = self.walk.energy;
                progress.lowest.0.clone_from(&self.walk.kept);
                progress.lowest.1 &= !is_new;
            }
        }
        progress.current.clone_from(&self.walk.kept);

        let before = self.work();
        let is_last = progress.stage + 1 == stages;
        let allowance = ((REPORTING_SHARE * before as f64) as u64).saturating_sub(progress.reporting_work);
        if (is_last || allowance > 0) && !self.run.should_stop() {
            self.harden(progress, pressure, along, &mut random);
            if !is_last && self.could_win(progress) {
                self.separate(progress);
                if self.polisher.usual_work() < allowance {
                    self.polish(progress, 2 * allowance);
                }
            }
        }
        progress.reporting_work += self.work() - before;
    }
}
