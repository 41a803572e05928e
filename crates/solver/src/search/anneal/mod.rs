//! One task of the search: simulated annealing over the steps of basin hopping, in stages.
//! Its best layouts are hardened, polished and reported.

mod begin;
mod best;
mod chains;
mod report;
mod symmetric;

use phipack_geometry::SortByNumber;
use serde::{Deserialize, Serialize};

use self::best::Best;
use self::chains::Chain;
pub use self::symmetric::{anneal_half, has_symmetry};
use crate::polish::Polisher;
use crate::run::Run;
use crate::search::bodies::{Bodies, Contours};
use crate::search::energy::Snapshot;
use crate::search::hopping::{BasinHopper, MOST_ITERATIONS};
use crate::{Operator, Task};

const MOST_STAGES: u64 = 40;
/// A stage has at least the work of this many evaluations of the energy.
const EVALUATIONS_A_STAGE: f64 = 1500.0;
/// This far through its stages, a run is down to one chain.
const CULLING: f32 = 0.7;
/// One descent of the whole layout takes at most this share of a run, or in full detail this, or else so many steps.
const DESCENT_SHARE: f64 = 0.08;
const DETAILED_SHARE: f64 = 0.02;
const FEWEST_ITERATIONS: usize = 40;
/// A run has at least this many times the work of its last polish.
const WORK_A_POLISH: u64 = 3;
const WORK_A_DETAILED_POLISH: u64 = 20;
/// A polish that takes less work than this is always affordable.
const SMALL_POLISH: u64 = 400_000;

/// The state between two stages. Each stage starts from it alone, so a checkpoint resumes to the very same result.
#[derive(Serialize, Deserialize)]
struct Progress {
    stage: u64,
    /// How far along the schedule the anneal began: 0 for a fresh start, more to keep what a given layout has.
    head_start: f32,
    /// The best first.
    chains: Vec<Chain>,
    best: Option<Best>,
    /// The last best that was made valid.
    valid: Option<Best>,
    /// A factor on the pressure. Soft layouts mislead in different ways at different pressures, so runs differ in it.
    pressure_factor: f32,
    /// The highest pressure that is still allowed. Each jam lowers it.
    ceiling: f32,
    restarts: i32,
    hardening_work: u64,
    reporting_work: u64,
}

impl Progress {
    /// It tells the checkpoint of a symmetric anneal from that of a whole one.
    fn copies(&self) -> Option<usize> {
        Some(self.chains.first()?.current.poses.len())
    }
}

/// A task, and what it is run with.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub polisher: &'a Polisher<'a>,
    pub task: &'a Task,
    pub operator: Operator,
}

struct Anneal<'a, 'b, B: Bodies> {
    hopper: BasinHopper<'a, B>,
    /// The same copies in full detail, where those of `hopper` are coarse.
    detailed: Option<BasinHopper<'a, Contours>>,
    polisher: &'a Polisher<'a>,
    run: &'a mut Run<'b>,
    task: &'a Task,
    operator: Operator,
    /// The run's work at the end of the last stage, which leaves some for the last polish.
    budget: u64,
    /// The part of it that is this anneal's. A symmetric one and its release share it.
    span: u64,
    /// A fine run hardens only at its end, since estimates from its higher pressures would be too low to beat. It is
    /// always polished, since its gains are smaller than an estimate's error.
    is_fine: bool,
}

/// `released` is the layout that a symmetric anneal has left.
pub fn anneal<'a, B: Bodies>(
    hopper: BasinHopper<'a, B>,
    detailed: Option<BasinHopper<'a, Contours>>,
    released: Option<Snapshot>,
    setup: Setup<'a>,
    run: &'a mut Run,
) {
    let mut anneal = Anneal::new(hopper, detailed, setup, run);
    if released.is_some() {
        anneal.span -= symmetric::span(anneal.span);
    }
    anneal.confine();
    let mut progress = anneal.run_stages(released);
    anneal.finish(&mut progress, anneal.polish_work());
}

impl<'a, 'b, B: Bodies> Anneal<'a, 'b, B> {
    fn new(
        mut hopper: BasinHopper<'a, B>,
        detailed: Option<BasinHopper<'a, Contours>>,
        Setup { polisher, task, operator }: Setup<'a>,
        run: &'a mut Run<'b>,
    ) -> Self {
        // In a layout too large to relax as a whole, there is more to gain than the smallest gaps.
        let fine =
            hopper.scene.tuning.fine.filter(|fine| operator == Operator::Hop && hopper.scene.len() <= fine.most_global);
        hopper.scene.tuning = *fine.unwrap_or(&hopper.scene.tuning);
        let is_fine = fine.is_some();
        let mut anneal =
            Self { hopper, detailed, polisher, run, task, operator, budget: task.work, span: task.work, is_fine };
        if anneal.polish_work() <= anneal.polish_budget() {
            anneal.budget -= anneal.polish_work();
            anneal.span = anneal.budget;
        }
        anneal
    }

    fn run_stages(&mut self, released: Option<Snapshot>) -> Progress {
        self.limit_descents();
        let mut progress = self.resume().unwrap_or_else(|| self.begin(released));
        while progress.stage < self.stages() && !self.run.should_stop() {
            self.stage(&mut progress);
            progress.stage += 1;
            self.run.save(self.task, &progress);
        }
        progress
    }

    fn polish_work(&self) -> u64 {
        self.polisher.usual_work(self.polisher.problem.copies())
    }

    /// The most work that a whole polish is worth. After a last pass in full detail, it has less to gain.
    fn polish_budget(&self) -> u64 {
        self.task.work / if self.detailed.is_some() { WORK_A_DETAILED_POLISH } else { WORK_A_POLISH }
    }

    /// How many evaluations of the energy the budget would pay for.
    fn evaluations(&self) -> f64 {
        1000.0 * self.budget as f64 / self.hopper.scene.items.evaluation_cost() as f64
    }

    /// The same for this anneal's part of it.
    fn own_evaluations(&self) -> f64 {
        self.evaluations() * self.span as f64 / self.budget.max(1) as f64
    }

    fn stages(&self) -> u64 {
        ((self.own_evaluations() / EVALUATIONS_A_STAGE) as u64).clamp(3, MOST_STAGES)
    }

    /// Keeps the descents of the whole layout from taking all the work of a run that is short for its size.
    fn limit_descents(&mut self) {
        let affordable = (DESCENT_SHARE * self.evaluations()) as usize;
        self.hopper.most_iterations = affordable.clamp(FEWEST_ITERATIONS, MOST_ITERATIONS);
        if let Some(detailed) = &mut self.detailed {
            let affordable =
                DETAILED_SHARE * 1000.0 * self.budget as f64 / detailed.scene.items.evaluation_cost() as f64;
            detailed.most_iterations = (affordable as usize).clamp(2 * FEWEST_ITERATIONS, MOST_ITERATIONS);
        }
    }

    /// Books the scene's effort to the run, and returns what the run has spent.
    fn work(&mut self) -> u64 {
        self.hopper.scene.effort +=
            self.detailed.as_mut().map_or(0, |detailed| std::mem::take(&mut detailed.scene.effort));
        self.hopper.scene.book(self.run);
        self.run.spent()
    }

    fn stage(&mut self, progress: &mut Progress) {
        let mut random = self.task.random(progress.stage);
        let tuning = self.hopper.scene.tuning;
        let done = progress.stage as f32 / (self.stages() - 1) as f32;
        let along = progress.head_start + (1.0 - progress.head_start) * done;
        let [pressure, temperature] = tuning.at(along);
        let pressure = (pressure * progress.pressure_factor).min(progress.ceiling).max(tuning.pressure[1] / 10.0);

        let begun = self.work();
        let share = self.budget.saturating_sub(begun) / (self.stages() - progress.stage) / progress.chains.len() as u64;
        for (place, chain) in (1..).zip(&mut progress.chains) {
            if !self.run.should_stop() {
                self.advance(chain, [pressure, temperature], begun + place * share, &mut random);
            }
        }
        progress.chains.sort_by_number(|chain| chain.unloaded_energy);
        let survivors = (self.first_chains() as f32).powf(1.0 - done / CULLING);
        progress.chains.truncate((survivors.round() as usize).max(1));

        if self.hopper.scene.container.symmetry.is_none() {
            self.report(progress, pressure, along, &mut random);
        }
        // A checkpoint holds only whole units of work.
        self.hopper.scene.effort = 0;
    }
}
