//! One task of the search: an anneal in stages, whose best layouts are hardened, polished and reported.

use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use super::bodies::Bodies;
use super::harden::{Hardened, Setback};
use super::scene::Snapshot;
use super::walk::Walk;
use super::{lattice, start};
use crate::polish::{Polisher, Start};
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
/// Each jam lowers the pressure by this factor, and gives a new start this much more room.
const JAM_RELIEF: f32 = 0.5;
const JAM_ROOM: f32 = 1.3;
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

/// The layout with the least content at no pressure so far.
#[derive(Serialize, Deserialize)]
struct Champion {
    hardened: Hardened,
    /// Whether separating its items made it valid, once that has been tried.
    separated: Option<bool>,
    is_polished: bool,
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
    let is_valid = progress.champion.as_ref().is_some_and(|champion| champion.separated == Some(true));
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
            self.harden(progress, pressure, &mut random);
            if !is_last && self.could_win(progress) {
                self.separate(progress);
                if self.polisher.usual_work() < allowance {
                    self.polish(progress, 2 * allowance);
                }
            }
        }
        progress.reporting_work += self.work() - before;
    }

    /// Makes the lowest layout the champion if it is better at no pressure too.
    fn harden(&mut self, progress: &mut Progress, pressure: f32, random: &mut Random) {
        if std::mem::replace(&mut progress.lowest.1, true) {
            return;
        }
        let rival =
            progress.champion.as_ref().map_or(f64::INFINITY, |champion| champion.hardened.content * (1.0 - 1e-6));
        let mut outcome = self.walk.harden(&progress.lowest.0, pressure, rival);
        // Solids pierce each other too often to start again each time.
        if B::TURNS == 3 && matches!(outcome, Err(Setback::Jammed)) {
            progress.jams += 1;
            (progress.current, outcome) = self.walk.untangle(JAM_RELIEF * pressure, rival, random);
            progress.lowest.0.clone_from(&progress.current);
        }
        match outcome {
            Ok(hardened) => {
                self.run.estimate(self.value(&hardened, 1.0));
                progress.champion = Some(Champion { hardened, separated: None, is_polished: false });
            }
            Err(Setback::Beaten) => {}
            Err(Setback::Jammed) => {
                progress.jams += 1;
                if let Some(champion) = &progress.champion {
                    progress.current = champion.hardened.snapshot.clone();
                } else {
                    let roominess = JAM_ROOM.powi(progress.jams.min(5));
                    start::insert_greedily(&mut self.walk.scene, roominess, random, &mut || self.run.should_stop());
                    progress.current = self.walk.scene.snapshot();
                }
                progress.lowest = (progress.current.clone(), false);
            }
        }
    }

    /// The objective's value, were a hardened layout's content multiplied by `factor`.
    fn value(&self, hardened: &Hardened, factor: f64) -> f64 {
        self.walk.scene.enclosure.value_at(
            self.polisher.problem,
            hardened.snapshot.size.extent,
            factor * hardened.content,
        )
    }

    /// Whether the champion may beat the best packing known, given how rough its estimate is.
    fn could_win(&self, progress: &Progress) -> bool {
        let doubt = 2.0 * (self.walk.scene.tuning.precision + f64::from(self.walk.slack()));
        let cost =
            |champion: &Champion| self.polisher.problem.objective.cost(self.value(&champion.hardened, 1.0 - doubt));
        progress.champion.as_ref().is_some_and(|champion| self.run.rival().is_none_or(|rival| cost(champion) < rival))
    }

    /// Offers the champion with a margin around every item.
    fn separate(&mut self, progress: &mut Progress) {
        if let Some(champion @ Champion { separated: None, .. }) = &mut progress.champion
            && !self.run.should_stop()
        {
            let layout = self.walk.separate(&champion.hardened, &mut || self.run.should_stop());
            self.work();
            champion.separated = Some(layout.is_some_and(|mut layout| {
                self.polisher.shapes.wrap(self.polisher.problem, &mut layout);
                self.run.offer(&layout).map_or_else(|miss| self.polisher.mend(layout, miss, self.run), |()| true)
            }));
        }
    }

    fn polish(&mut self, progress: &mut Progress, allowance: u64) {
        if self.could_win(progress)
            && let Some(champion @ Champion { is_polished: false, .. }) = &mut progress.champion
        {
            champion.is_polished = true;
            let layout =
                self.walk.scene.enclosure.layout(self.polisher.problem, &self.walk.released(&champion.hardened));
            self.polisher.polish(layout, Start::Tight, allowance, self.run);
        }
    }
}
