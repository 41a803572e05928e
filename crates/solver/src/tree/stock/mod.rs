//! The tree for stock, which is its root alone: the bound that area or volume gives, whatever the shapes.

mod contents;
mod knapsack;

use phipack_model::{Layout, Objective, Problem};

use super::depth_first::{Space, Verdict};
use super::incumbent::Incumbent;
use super::{ForeignSubtree, SLACK};
use crate::container::Boundary;
use knapsack::{Lot, ROUNDING, most_value};

/// All the knapsacks of one bound take at most so many steps, which are some milliseconds.
const MOST_STEPS: usize = 4_000_000;

pub struct ContentBound {
    /// `None` if the stock cannot hold the copies that must be placed.
    least_cost: Option<f64>,
}

/// A kind of stock, as far as the bound goes.
struct Supply {
    /// Of one container, and what its obstacles leave of that.
    content: f64,
    room: f64,
    cost: f64,
    count: f64,
    has_offcut: bool,
}

impl ContentBound {
    pub fn new(problem: &Problem) -> Self {
        let extents = problem.stock.iter().map(|stock| {
            let sizes = stock.container.fixed_sizes().unwrap_or_default();
            let (low, high) = Boundary::new(&stock.container.shape).bounds(&sizes);
            (high - low).max_element()
        });
        let depth = SLACK * extents.fold(0.0, f64::max);
        let cores: Vec<f64> = problem.items.iter().map(|item| contents::core(&item.shape, depth)).collect();
        let supplies = problem.stock.iter().enumerate().map(|(kind, stock)| Supply {
            content: stock.content(),
            room: stock.content() - contents::blocked(problem, kind, depth),
            cost: stock.cost,
            // No container is empty.
            count: stock.count.unwrap_or(problem.copy_count()) as f64,
            has_offcut: Layout::in_stock(problem, kind, Vec::new()).offcut(problem).is_some(),
        });
        let supplies: Vec<Supply> = supplies.filter(|supply| supply.count > 0.0).collect();
        let least_cost = match problem.objective {
            Objective::Value => greatest_value(problem, &cores, &supplies).map(|value| Objective::Value.cost(value)),
            _ => least_cost(
                problem.items.iter().zip(cores).map(|(item, core)| item.count as f64 * core).sum(),
                &supplies,
            ),
        };
        Self { least_cost }
    }
}

/// The least cost of containers with room for `content`. All are paid for whole, but for the one with the offcut.
fn least_cost(content: f64, supplies: &[Supply]) -> Option<f64> {
    let whole = |supply: &Supply| {
        // With more of a kind than hold everything, one could be left out.
        let count = supply.count.min((content / supply.room).ceil());
        Lot { content: supply.room, value: supply.cost, count, is_divisible: false }
    };
    let with_last = |(kind, last): (usize, &Supply)| {
        let mut lots: Vec<Lot> = supplies.iter().map(whole).collect();
        if last.has_offcut {
            lots[kind].count -= 1.0;
            // At best its obstacles all lie beyond the cut.
            let value = last.cost * last.room / last.content;
            lots.push(Lot { content: last.room, value, count: 1.0, is_divisible: true });
        }
        // What is left unused is a knapsack: it saves its cost, and may take the room that is spare.
        let spare = lots.iter().map(|lot| lot.count * lot.content).sum::<f64>() - content;
        let total = lots.iter().map(|lot| lot.count * lot.value).sum::<f64>() * (1.0 - ROUNDING);
        (spare >= 0.0).then(|| (total - most_value(lots, spare, MOST_STEPS / supplies.len())).max(0.0))
    };
    supplies.iter().enumerate().filter_map(with_last).reduce(f64::min)
}

/// The value of the required copies, and the most of the others that the rest of the room holds.
fn greatest_value(problem: &Problem, cores: &[f64], supplies: &[Supply]) -> Option<f64> {
    let mut room: f64 = supplies.iter().map(|supply| supply.count * supply.room).sum();
    let mut required_value = 0.0;
    let mut lots = Vec::new();
    for (item, &content) in problem.items.iter().zip(cores) {
        // No copy lies in two containers.
        let fitting: f64 = supplies.iter().map(|supply| supply.count * (supply.room / content).floor()).sum();
        let required = item.demand.required as f64;
        let count = fitting.min(item.count as f64) - required;
        room -= required * content;
        required_value += required * item.value();
        lots.push(Lot { content, value: item.value(), count, is_divisible: false });
    }
    let is_possible = room >= 0.0 && lots.iter().all(|lot| lot.count >= 0.0);
    is_possible.then(|| required_value * (1.0 + ROUNDING) + most_value(lots, room, MOST_STEPS))
}

impl Space for ContentBound {
    type Decision = ();

    fn root_bound(&self) -> f64 {
        // Where there is no packing, any number is a bound.
        self.least_cost.unwrap_or(0.0)
    }

    fn enter(&mut self, depth: usize, (): ()) -> Result<(), ForeignSubtree> {
        if depth == 0 { Ok(()) } else { Err(ForeignSubtree) }
    }

    fn examine(&mut self, _: &mut Incumbent) -> Verdict<()> {
        self.least_cost.map_or(Verdict::Infeasible, Verdict::Closed)
    }

    fn work(&self) -> u64 {
        0
    }
}
