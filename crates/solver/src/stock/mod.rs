//! One task on stock: rounds, each of which repacks a few containers and is kept unless it makes the plan worse.
//!
//! `inherit` takes containers over from other packings, `refill` fills containers one after another, `regroup`
//! chooses those that are repacked together, and `strip` shortens the last one alone.

mod inherit;
mod market;
mod plan;
mod refill;
mod regroup;
mod strip;

use phipack_model::{Layout, Objective};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use self::plan::Plan;
use crate::construct::stock::Packer;
use crate::frame::cut_axes;
use crate::measures::work_a_copy;
use crate::polish::Polisher;
use crate::run::Run;
use crate::search::Search;
use crate::{Operator, Random, Solver, Task, construct};

/// A fresh start gives this share of its work to filling the containers one by one.
const REFILL_SHARE: f64 = 0.5;
/// A fill seldom gives up its large copies, so beyond so many units of work for each copy it is better to begin again.
const REFILL_UNITS_A_COPY: f64 = 0.15;
/// This share of a task is kept for shortening the last container at the end.
const CLOSING_SHARE: f64 = 0.06;
/// The chances of a round that shortens the last container alone, and of one that tries other kinds of stock.
const STRIP_CHANCE: f64 = 0.1;
const EXCHANGE_CHANCE: f64 = 0.3;
/// A checkpoint is written after each round, so this much work is the most that a crash loses.
const LONGEST_ROUND: u64 = 25_000_000;
/// The work of choosing and judging a round, and of that for each copy.
const ROUND_WORK: u64 = 500;
const ROUND_WORK_A_COPY: u64 = 2;
/// Between two solutions that a run hands in lies at least this work for each copy, since each is checked as a whole.
const OFFER_WORK_A_COPY: u64 = 200;

/// The state between two rounds. Each round starts from it alone, so a checkpoint resumes to the very same result.
#[derive(Serialize, Deserialize)]
struct Progress {
    round: u64,
    layouts: Vec<Layout>,
}

struct Planner<'a> {
    polisher: Polisher<'a>,
    search: &'a mut Search,
    packer: Packer<'a>,
}

pub fn solve<'a>(polisher: Polisher<'a>, search: &'a mut Search, task: &Task, run: &mut Run<'a>) {
    let frame = run.frame;
    let mut planner = Planner { polisher, search, packer: Packer::new(frame, polisher.shapes) };
    let progress = run.resume(task, |_| true).unwrap_or_else(|| {
        let progress = planner.begin(task, run);
        run.save(task, &progress);
        progress
    });
    let mut plan = Plan::new(frame, progress.layouts);
    let mut round = progress.round;
    while run.spent() < task.work && !run.should_stop() {
        round += 1;
        run.record.work += ROUND_WORK + ROUND_WORK_A_COPY * frame.problem.copy_count() as u64;
        let next = planner.round(&plan, task, round, run);
        if let Some(next) = next.filter(|next| !plan.beats(next)) {
            plan = next;
            plan.offer(run);
        }
        run.save(task, &Progress { round, layouts: plan.layouts.clone() });
    }
}

impl Planner<'_> {
    /// The better of what the task is given or constructs, and of what filling the containers one by one gives.
    fn begin(&mut self, task: &Task, run: &mut Run) -> Progress {
        let frame = run.frame;
        if matches!(task.operator, Some(Operator::Crossover | Operator::Recount)) {
            return self.breed(task, run);
        }
        let given = task.from.as_ref().and_then(|from| frame.normalised_all(from, run.original));
        match &given {
            Some(layouts) => _ = run.offer_all(layouts),
            None if run.incumbent().is_none() => construct::stock::offer_first(&mut self.packer, run),
            None => {}
        }
        construct::stock::search(&self.packer, task, run);
        let mut plan = Plan::new(frame, run.best_layouts().unwrap_or_default());
        if given.is_none() || plan.layouts.is_empty() {
            let work = (REFILL_SHARE * task.work.saturating_sub(run.spent()) as f64) as u64;
            let problem = &frame.problem;
            let useful = REFILL_UNITS_A_COPY * problem.copy_count() as f64 * Solver::unit_of_work(problem) as f64;
            let refills = (work / useful.max(1.0) as u64).max(1);
            let random = &mut task.random(0);
            let end = run.spent() + work;
            for done in 0..refills {
                if run.should_stop() || (done > 0 && run.spent() >= end) {
                    break;
                }
                let refilled = self.refill(Plan::new(frame, Vec::new()), work / refills, random, run);
                if refilled.beats(&plan) {
                    plan = refilled;
                    plan.offer(run);
                }
            }
        }
        Progress { round: 0, layouts: plan.layouts }
    }

    /// What the task inherits, with the other copies in new containers.
    fn breed(&mut self, task: &Task, run: &mut Run) -> Progress {
        let random = &mut task.random(0);
        let inherited = inherit::inherit(task, random, run);
        let problem = &run.frame.problem;
        let lacking = plan::content(problem, &inherited.left_over) / problem.content();
        let plan = self.refill(inherited, (REFILL_SHARE * lacking * task.work as f64) as u64, random, run);
        plan.offer(run);
        Progress { round: 0, layouts: plan.layouts }
    }

    fn round(&mut self, plan: &Plan, task: &Task, round: u64, run: &mut Run) -> Option<Plan> {
        let random = &mut task.random(round);
        let problem = &run.frame.problem;
        let left = task.work.saturating_sub(run.spent());
        let most = left.min(LONGEST_ROUND);
        if plan.left_over.iter().any(|count| *count > 0) {
            return self.gain(plan, most, random, run);
        }
        let last = plan.layouts.last()?;
        let is_priced = problem.objective == Objective::Cost && problem.stock.len() > 1;
        let can_be_cut = !cut_axes(&last.container(problem).shape).is_empty();
        let closing = (CLOSING_SHARE * task.work as f64) as u64;
        let is_fresh = task.from.is_none() && round == 1;
        if can_be_cut && (left <= 2 * closing || (plan.layouts.len() == 1 && (is_fresh || !is_priced))) {
            self.strip(plan, strip::Start::InPlace { is_fresh }, if is_priced { most / 2 } else { most }, random, run)
        } else if is_priced && random.random_bool(EXCHANGE_CHANCE) {
            self.exchange(plan, most, random, run)
        } else if random.random_bool(if plan.layouts.len() == 1 { 0.5 } else { STRIP_CHANCE }) {
            let work = work_of(std::slice::from_ref(last), 1.0, run).min(most);
            self.strip(plan, strip::Start::Anywhere, work, random, run)
        } else {
            self.shorten(plan, left.saturating_sub(closing).clamp(most / 2, most), random, run)
        }
    }
}

/// So many times the work of a short start on the copies of these layouts.
fn work_of(layouts: &[Layout], units: f64, run: &Run) -> u64 {
    let items = &run.frame.problem.items;
    let placements = layouts.iter().flat_map(|layout| &layout.placements);
    (units * placements.map(|placement| work_a_copy(&items[placement.item].shape)).sum::<u64>().max(ROUND_WORK) as f64)
        as u64
}

/// Offers the run the plan with some of its layouts replaced, unless it has just been offered one.
fn keeper<'a>(plan: &'a Plan, replaced: &'a [usize], run: &Run) -> impl FnMut(&[Layout], &mut Run) + use<'a> {
    let pause = OFFER_WORK_A_COPY * run.frame.problem.copy_count() as u64;
    let mut due = run.spent() + pause;
    move |layouts, run| {
        if run.spent() >= due {
            plan.replaced(run.frame, replaced, layouts).offer(run);
            due = run.spent() + pause;
        }
    }
}

/// A number between these two whose logarithm is uniform.
fn log_uniform([low, high]: [f64; 2], random: &mut Random) -> f64 {
    low * (high / low).powf(random.random())
}
