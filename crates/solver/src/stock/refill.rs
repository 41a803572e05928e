//! Fills containers one after another, each as a knapsack. A layout is repeated as often as the order allows, and the
//! less work there is for each container, the more often it has to be.

use phipack_model::{Layout, Objective};
use rand::RngExt;
use rand::seq::IteratorRandom;

use super::market::{prices, spare_for};
use super::plan::{Plan, content};
use super::{Planner, keeper, work_of};
use crate::Random;
use crate::run::Run;
use crate::search::{Aim, Refit};

/// Where all copies must be placed, a price is the content to a power in this range, so that large ones go first.
const EXPONENTS: std::ops::Range<f64> = 1.0..1.25;
/// Where value is the aim, the construction misjudges prices by up to this share, so that fills begin differently.
const PRICE_NOISE: f64 = 0.6;
/// Of many kinds of stock, this many are tried for each container.
const KINDS_TRIED: usize = 4;
/// A layout that is not repeated is worth at least so many units of work.
const UNITS_A_LAYOUT: f64 = 0.7;
/// The copies that a repeated layout is chosen from would fill it at least so often.
const LEAST_CHOICE: f64 = 1.5;
/// The search adds copies, so it is expected to leave this share of the repeats that a constructed layout has.
const KEPT_REPEATS: f64 = 0.85;
const STEP: f32 = 0.05;
const HEAD_START: f32 = 0.2;

impl Planner<'_> {
    /// Adds containers to the plan, for the copies that it leaves.
    pub(super) fn refill(&mut self, mut plan: Plan, work: u64, random: &mut Random, run: &mut Run) -> Plan {
        let frame = run.frame;
        let problem = &frame.problem;
        let end = run.spent() + work;
        let prices = prices(problem, random.random_range(EXPONENTS));
        let noise = if problem.objective == Objective::Value { random.random_range(0.0..PRICE_NOISE) } else { 0.0 };
        let guesses: Vec<f64> = prices.iter().map(|price| price * (1.0 + noise * random.random::<f64>())).collect();
        while run.spent() < end && !run.should_stop() {
            let is_short = plan.missing.iter().any(|count| *count > 0);
            let wanted = if is_short { &plan.missing } else { &plan.left_over };
            let available = plan.available(problem);
            let Some((kind, mut layout)) = self.best_fill(wanted, &available, &guesses, random, run) else { break };
            if layout.placements.len() == plan.left_over.iter().sum::<usize>() {
                break;
            }
            let filled = layout.density(problem) * layout.container_content(problem);
            let stock = available.iter().fold(0, |sum: usize, count| sum.saturating_add(*count));
            // What goes into the last container needs no knapsack.
            let containers = (content(problem, &plan.left_over) / filled - 1.0).clamp(1.0, stock as f64);
            let work_each = end.saturating_sub(run.spent()) as f64 / containers;
            let affordable = work_of(std::slice::from_ref(&layout), UNITS_A_LAYOUT, run) as f64 / work_each.max(1.0);
            let shared =
                |counts: &[usize], repeats: usize| counts.iter().map(|count| count / repeats).collect::<Vec<_>>();
            let has_choice = |repeats: &usize| content(problem, &shared(wanted, *repeats)) >= LEAST_CHOICE * filled;
            let most_repeats = (affordable.min(containers).ceil() as usize).min(available[kind]);
            let repeats = (2..=most_repeats).rev().find(has_choice).unwrap_or(1);
            if repeats > 1 {
                layout = self.packer.fill(kind, &shared(wanted, repeats), &prices, run);
            }
            let placed = frame.counts(std::slice::from_ref(&layout));
            let expected = KEPT_REPEATS * times_within(&placed, &plan.left_over).min(available[kind]) as f64;
            let spare: Vec<usize> =
                shared(&plan.left_over, repeats).iter().zip(&placed).map(|(all, placed)| all - placed).collect();
            let required = if problem.objective == Objective::Value {
                shared(&plan.missing, repeats)
            } else {
                vec![0; placed.len()]
            };
            let layouts = vec![layout];
            let refit = Refit {
                spare: spare_for(&layouts, &spare, problem, random),
                layouts,
                aim: Aim::Gain { prices: prices.clone(), required },
                step: STEP,
                head_start: HEAD_START,
                work: (work_each * expected.max(repeats as f64).min(containers)) as u64,
                seed: random.random(),
            };
            let layouts =
                self.search.refit(&self.polisher, &refit, run, &mut keeper(&plan, &[], run)).unwrap_or(refit.layouts);
            let times = times_within(&frame.counts(&layouts), &plan.left_over).min(available[kind]);
            if layouts[0].placements.is_empty() {
                break;
            }
            plan = plan.replaced(frame, &[], &vec![layouts[0].clone(); times]);
        }
        let rest = self.packer.pack(&plan.left_over, &plan.available(problem), run);
        plan.replaced(frame, &[], &rest)
    }

    /// The kind of stock that a construction fills with the highest price, for its cost if that counts, and its layout.
    fn best_fill(
        &mut self,
        counts: &[usize],
        available: &[usize],
        prices: &[f64],
        random: &mut Random,
        run: &mut Run,
    ) -> Option<(usize, Layout)> {
        let frame = run.frame;
        let merit = |(kind, layout): &(usize, Layout)| {
            let price: f64 = layout.placements.iter().map(|placement| prices[frame.originals[placement.item]]).sum();
            if frame.problem.objective == Objective::Cost { price / frame.problem.stock[*kind].cost } else { price }
        };
        let kinds = (0..available.len()).filter(|&kind| available[kind] > 0).sample(random, KINDS_TRIED);
        let fills = kinds.into_iter().map(|kind| (kind, self.packer.fill(kind, counts, prices, run)));
        fills.filter(|(_, layout)| !layout.placements.is_empty()).max_by(|a, b| merit(a).total_cmp(&merit(b)))
    }
}

/// How often `counts` can be taken from `stock`.
fn times_within(counts: &[usize], stock: &[usize]) -> usize {
    stock.iter().zip(counts).filter_map(|(stock, count)| stock.checked_div(*count)).min().unwrap_or(0)
}
