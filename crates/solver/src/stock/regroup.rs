//! The rounds that repack a few containers together.

use phipack_model::{Layout, Objective, Problem};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::market::{prices, spare_for};
use super::plan::Plan;
use super::{Planner, keeper, log_uniform, work_of};
use crate::Random;
use crate::run::Run;
use crate::search::{Aim, Refit};

/// A round takes further containers until it has about so many copies, or this many containers.
const COPIES: [f64; 2] = [25.0, 110.0];
const MOST_CONTAINERS: usize = 5;
/// Its units of work, its least step in units of content, and how much of the schedule it skips.
const UNITS: [f64; 2] = [0.7, 6.0];
const STEPS: [f64; 2] = [0.02, 0.8];
const HEAD_STARTS: std::ops::Range<f32> = 0.1..0.7;
/// The chance that another container than the last is shortened, which gathers its spare room for later rounds.
const GATHERING_CHANCE: f64 = 0.2;
/// Other stock is drawn this often, and is tried only if the copies would fill less than this share of it.
const EXCHANGE_DRAWS: usize = 12;
const FULLEST: f64 = 1.0 + 1e-9;

impl Planner<'_> {
    /// Moves copies out of one container, or towards its origin.
    pub(super) fn shorten(&mut self, plan: &Plan, most_work: u64, random: &mut Random, run: &mut Run) -> Option<Plan> {
        let problem = &run.frame.problem;
        let last = plan.layouts.len() - 1;
        let is_gathering = last >= MOST_CONTAINERS && random.random_bool(GATHERING_CHANCE);
        let open = if is_gathering { random.random_range(0..last) } else { last };
        let places = group(plan, problem, vec![open], (0..last).filter(|place| *place != open).collect(), random);
        let axis = match plan.layouts[open].offcut(problem) {
            Some(offcut) if !is_gathering => offcut.axis,
            _ => random.random_range(0..problem.dimension()),
        };
        let refit =
            refit(plan.at(&places), vec![0; plan.left_over.len()], Aim::Shorten { axis }, most_work, random, run);
        self.apply(plan, &places, &refit, run)
    }

    /// Puts in copies that are left over, perhaps in the place of others.
    pub(super) fn gain(&mut self, plan: &Plan, most_work: u64, random: &mut Random, run: &mut Run) -> Option<Plan> {
        let frame = run.frame;
        let problem = &frame.problem;
        let available = plan.available(problem);
        let unused: Vec<usize> = (0..available.len()).filter(|&kind| available[kind] > 0).collect();
        let places = group(plan, problem, Vec::new(), (0..plan.layouts.len()).collect(), random);
        let mut layouts = plan.at(&places);
        layouts.extend(unused.choose(random).map(|&kind| Layout::in_stock(problem, kind, Vec::new())));
        // Copies that are placed beyond what is required may go.
        let required = frame.counts(&layouts).into_iter().enumerate().map(|(index, here)| {
            let item = &problem.items[index];
            let elsewhere = item.count - plan.left_over[index] - here;
            if problem.objective == Objective::Value { item.demand.required.saturating_sub(elsewhere) } else { 0 }
        });
        let aim = Aim::Gain { prices: prices(problem, 1.0), required: required.collect() };
        let is_short = plan.missing.iter().any(|count| *count > 0);
        let spare = spare_for(&layouts, if is_short { &plan.missing } else { &plan.left_over }, problem, random);
        let refit = refit(layouts, spare, aim, most_work, random, run);
        self.apply(plan, &places, &refit, run)
    }

    /// Gives up one or two containers for cheaper ones, or for none.
    pub(super) fn exchange(&mut self, plan: &Plan, most_work: u64, random: &mut Random, run: &mut Run) -> Option<Plan> {
        let problem = &run.frame.problem;
        let last = plan.layouts.len() - 1;
        let places = group(plan, problem, vec![last], (0..last).collect(), random);
        let before = plan.at(&places);
        let cost = |layouts: &[Layout]| layouts.iter().map(|layout| layout.value(problem)).sum::<f64>();
        let room = |layouts: &[Layout]| layouts.iter().map(|layout| layout.container_content(problem)).sum::<f64>();
        let filled: f64 = before.iter().map(|layout| layout.density(problem) * layout.container_content(problem)).sum();
        let draws = (0..EXCHANGE_DRAWS).map(|_| other_stock(before.clone(), plan.available(problem), problem, random));
        let cheaper = draws.filter(|layouts| cost(layouts) < cost(&before) && filled < FULLEST * room(layouts));
        let layouts = cheaper.max_by(|a, b| room(a).total_cmp(&room(b)))?;
        let counts = run.frame.counts(&before).into_iter().zip(run.frame.counts(&layouts));
        let spare = counts.map(|(all, kept)| all - kept).collect();
        let refit = refit(before, spare, Aim::HoldAll, most_work, random, run);
        self.apply(plan, &places, &Refit { layouts, ..refit }, run)
    }

    fn apply(&mut self, plan: &Plan, places: &[usize], refit: &Refit, run: &mut Run) -> Option<Plan> {
        if refit.layouts.is_empty() {
            return None;
        }
        let layouts = self.search.refit(&self.polisher, refit, run, &mut keeper(plan, places, run))?;
        Some(plan.replaced(run.frame, places, &layouts))
    }
}

fn refit(layouts: Vec<Layout>, spare: Vec<usize>, aim: Aim, most_work: u64, random: &mut Random, run: &Run) -> Refit {
    Refit {
        work: work_of(&layouts, log_uniform(UNITS, random), run).min(most_work),
        step: log_uniform(STEPS, random) as f32,
        head_start: random.random_range(HEAD_STARTS),
        seed: random.random(),
        layouts,
        spare,
        aim,
    }
}

/// At least one of the `others`, the emptier the likelier, and after them those that are `chosen`.
fn group(
    plan: &Plan,
    problem: &Problem,
    mut chosen: Vec<usize>,
    mut others: Vec<usize>,
    random: &mut Random,
) -> Vec<usize> {
    let wanted = log_uniform(COPIES, random) as usize;
    while !others.is_empty() && chosen.len() < MOST_CONTAINERS {
        let [first, second] = [(); 2].map(|()| random.random_range(0..others.len()));
        let density = |draw: usize| plan.layouts[others[draw]].density(problem);
        let emptier = if density(first) < density(second) { first } else { second };
        chosen.push(others.swap_remove(emptier));
        if chosen.iter().map(|&place| plan.layouts[place].placements.len()).sum::<usize>() >= wanted {
            break;
        }
    }
    chosen.reverse();
    chosen
}

/// The layouts with one or two taken away, and up to two empty containers added.
fn other_stock(
    mut layouts: Vec<Layout>,
    mut available: Vec<usize>,
    problem: &Problem,
    random: &mut Random,
) -> Vec<Layout> {
    layouts.shuffle(random);
    layouts.truncate(layouts.len().saturating_sub(random.random_range(1..=2)));
    for _ in 0..random.random_range(0..=2) {
        let kind = random.random_range(0..available.len());
        if let Some(left) = available[kind].checked_sub(1) {
            available[kind] = left;
            layouts.push(Layout::in_stock(problem, kind, Vec::new()));
        }
    }
    layouts
}
