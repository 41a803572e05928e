//! Goal-driven ruin and recreate (Gardeyn and Wauters 2022) on maximal spaces, for parts that are nearly boxes.
//!
//! The containers are cut down to a cost just below the best, and the copies that lose their places are left out.
//! Simulated annealing then lowers the weight of those. When none is left, the next goal is set. Under the objective
//! value the containers stay, and the weight is the value that is lost.

mod fleet;
mod load;
mod moves;
mod ways;

use phipack_model::{Layout, Objective};
use rand::RngExt;

use self::fleet::{Fleet, Yard};
use self::moves::Mover;
use super::job::Job;
use crate::Random;
use crate::construct::tiling::Effort;

/// A goal lies this share of the dearest container below the best cost.
const LEAST_GAIN: f64 = 1e-4;
/// A fresh goal is the roomiest of so many with other kinds of container, or the plain one.
const EXCHANGES: usize = 4;
/// The best packing is offered after each such share of the effort.
const OFFER_SHARE: f64 = 0.1;
/// Counted nanoseconds for each copy when a goal is set.
const GOAL_WORK: u64 = 60;
/// The first and the last temperature, as shares of a copy's mean weight.
const HOT: f64 = 0.05;
const COLD: f64 = 0.01;
/// A goal is given up after this share of the effort.
const PATIENCE: f64 = 0.25;

struct Repacker<'a> {
    yard: &'a Yard<'a>,
    fleet: Fleet,
    /// With its cost, or under the objective value the weight that it leaves out.
    best: Option<(f64, Fleet)>,
    is_offered: bool,
    /// The number of the axis that the last container is cut across.
    axis: usize,
}

/// Spends the effort on a valid packing, which may lack copies, and offers the run what is better.
pub fn search(job: &Job, start: &[Layout], effort: &mut Effort, random: &mut Random) {
    let Some(mut yard) = Yard::new(job) else { return };
    let fleet = yard.adopt(start);
    let pieces = || fleet.loads.iter().flat_map(|load| &load.pieces);
    let weighed = || pieces().filter(|piece| job.problem.objective == Objective::Cost || !piece.claim.is_required);
    let weight = weighed().map(|piece| piece.claim.weight).sum::<f64>().max(f64::MIN_POSITIVE);
    let mean_weight = weight / weighed().count().max(1) as f64;
    let content: f64 = weighed().map(|piece| yard.ways.all[piece.way].content).sum();
    let mut mover = Mover::new(&yard, weight / content.max(1.0));
    let copies = pieces().count() as u64;
    let mut repacker = Repacker { yard: &yard, fleet, best: None, is_offered: true, axis: random.random_range(0..2) };
    let mut last_gain = 0.0;
    let mut last_offer = 0.0;
    while !effort.is_spent() {
        let spent = effort.share_spent();
        if repacker.note_gain() {
            effort.spend(GOAL_WORK * copies);
            last_gain = spent;
            if !repacker.aim(0, random) && !repacker.aim(EXCHANGES * EXCHANGES, random) {
                break;
            }
            continue;
        } else if spent > last_gain + PATIENCE {
            last_gain = spent;
            repacker.axis += 1;
            if !repacker.aim(EXCHANGES, random) && !repacker.aim(0, random) {
                break;
            }
            continue;
        } else if spent > last_offer + OFFER_SHARE {
            last_offer = spent;
            repacker.offer(effort);
        }
        let temperature = mean_weight * HOT * (COLD / HOT).powf(spent);
        let max_rise = -temperature * (1.0 - random.random::<f64>()).ln();
        effort.spend(mover.step(&mut repacker.fleet, max_rise, random));
    }
    repacker.offer(effort);
}

impl Repacker<'_> {
    fn is_for_value(&self) -> bool {
        self.yard.job.problem.objective == Objective::Value
    }

    /// Whether the fleet is a new best.
    fn note_gain(&mut self) -> bool {
        if !self.fleet.has_all_required() {
            return false;
        }
        if !self.is_for_value() {
            self.yard.push_home(&mut self.fleet);
        }
        let cost = if self.is_for_value() { self.fleet.weight() } else { self.yard.cost(&self.fleet) };
        let is_gain = self.best.as_ref().is_none_or(|(best, _)| cost < *best * (1.0 - 1e-12));
        if is_gain {
            self.best = Some((cost, self.fleet.clone()));
            self.is_offered = false;
        }
        is_gain
    }

    /// Sets a goal from the best fleet: the roomiest of so many exchanges, or the plain one if there are none or the
    /// stock is of one kind. Returns whether there is any hope.
    fn aim(&mut self, exchanges: usize, random: &mut Random) -> bool {
        let job = self.yard.job;
        let Some((cost, best)) = self.best.as_ref().filter(|_| !self.is_for_value()) else {
            return !self.fleet.left_out.is_empty() && !self.fleet.loads.is_empty();
        };
        let goal = cost - LEAST_GAIN * job.kinds.iter().map(|kind| kind.cost).fold(0.0, f64::max);
        let exchanges = if job.kinds.len() > 1 { exchanges } else { 0 };
        let mut most_room = job.content_of(&job.counts());
        let mut has_hope = false;
        for _ in 0..exchanges.max(1) {
            let mut fleet = best.clone();
            if exchanges > 0 {
                self.yard.exchange(&mut fleet, random);
            }
            let room = self.yard.cut_down(&mut fleet, goal, self.axis);
            if room >= most_room && goal < *cost {
                most_room = room;
                self.fleet = fleet;
                has_hope = true;
            }
        }
        has_hope
    }

    fn offer(&mut self, effort: &mut Effort) {
        if let Some((_, best)) = self.best.as_ref().filter(|_| !self.is_offered) {
            // Only a greatest distance is unheeded, and the run keeps nothing that breaks it.
            let _ = effort.run.offer_all(&self.yard.layouts(best));
            self.is_offered = true;
        }
    }
}
