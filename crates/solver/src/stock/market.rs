//! What a knapsack chooses from: the copies on offer, and their prices.

use phipack_model::{Layout, Objective, Problem};
use rand::seq::SliceRandom;

use crate::Random;

/// Of each item, a round may put in two copies and those that would fill this share of its containers; so many in all.
const SPARE_SHARE: f64 = 0.4;
const MOST_SPARE: usize = 200;

/// Of a copy of each item: its value if that is the objective, and otherwise its content to this power.
pub(super) fn prices(problem: &Problem, exponent: f64) -> Vec<f64> {
    let items = problem.items.iter();
    let is_valued = problem.objective == Objective::Value;
    items.map(|item| if is_valued { item.value() } else { item.shape.content().powf(exponent) }).collect()
}

/// Enough of the copies that are on offer to improve these layouts with, and of as many items as may be.
pub(super) fn spare_for(layouts: &[Layout], offered: &[usize], problem: &Problem, random: &mut Random) -> Vec<usize> {
    let room: f64 = layouts.iter().map(|layout| layout.container_content(problem)).sum();
    let most = |item: usize| offered[item].min(2 + (SPARE_SHARE * room / problem.items[item].shape.content()) as usize);
    let mut items: Vec<usize> = (0..offered.len()).collect();
    items.shuffle(random);
    let in_turn = (0..MOST_SPARE).flat_map(|turn| items.iter().filter(move |&&item| turn < most(item)));
    let mut spare = vec![0; offered.len()];
    in_turn.take(MOST_SPARE).for_each(|&item| spare[item] += 1);
    spare
}
