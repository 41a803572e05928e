//! The moves of a knapsack: copies that are left out take the place of others, while the worth stays at its goal.

use rand::RngExt;

use super::mover::{Mover, VICINITY};
use super::sampling::SampleArea;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Scene;
use crate::search::numeric::pose::Pose;
use crate::search::tuning::Samples;

/// This share of the moves are trades. Of those, this share begins by taking a copy out, and the rest by putting one in.
const TRADES: f32 = 0.4;
const EXCHANGES: f32 = 0.65;
/// The most copies that one trade puts in, and that it ejects for them.
const MOST_TRADED: usize = 3;

impl Mover {
    /// Puts copies in until the worth is at its goal, which is lowered if even all fall short of it.
    /// With an infinite goal, the largest go first.
    pub fn fill_to_goal<B: Bodies>(&mut self, scene: &mut Scene<B>, random: &mut Random) {
        while let Some(trade) = &mut self.trade {
            let worth = trade.worth(scene);
            let shortfall = trade.goal - worth;
            let left_out: Vec<usize> = (0..scene.len()).filter(|&copy| scene.is_left_out(copy)).collect();
            let content = |copy: &usize| scene.items.of(*copy).content;
            let incoming = match shortfall.is_finite() {
                true => trade.bargain(scene, &left_out, shortfall, random),
                false => left_out.into_iter().max_by(|a, b| content(a).total_cmp(&content(b))),
            };
            let Some(copy) = incoming.filter(|_| shortfall > 0.0) else {
                trade.goal = trade.goal.min(worth);
                return;
            };
            self.sampler.vacated.clear();
            self.put_in(scene, copy, SampleArea::anywhere(2 * scene.tuning.samples.far), random);
        }
    }

    /// Now and then makes a trade that starts from `copy`, and says whether it did.
    pub(super) fn try_trade<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize, random: &mut Random) -> bool {
        if self.trade.is_none() || random.random::<f32>() >= TRADES {
            return false;
        }
        let is_other = |other: &usize| scene.items.item_of[*other] != scene.items.item_of[copy];
        let mut offered: Vec<usize> =
            (0..scene.len()).filter(|&other| scene.is_left_out(other)).filter(is_other).collect();
        if offered.is_empty() {
            return false;
        }
        let samples = scene.tuning.samples;
        let mut area = SampleArea::anywhere(samples.far);
        if random.random::<f32>() < EXCHANGES {
            let samples = Samples { near: samples.near.max(1), far: samples.far / 4 };
            let radius = VICINITY * scene.items.of(copy).measures.radius;
            area = SampleArea { samples, centre: scene.poses[copy].position, radius, avoid: None };
            self.take_out(scene, copy);
            if self.surplus(scene) >= 0.0 && random.random() {
                return true;
            }
        }
        for _ in 0..MOST_TRADED {
            let shortfall = -self.surplus(scene);
            let incoming = self.trade.as_ref().and_then(|trade| trade.bargain(scene, &offered, shortfall, random));
            let Some(incoming) = incoming else { break };
            offered.retain(|other| *other != incoming);
            self.put_in(scene, incoming, area, random);
            area.samples.far = samples.far;
            if self.surplus(scene) >= 0.0 {
                break;
            }
        }
        if self.surplus(scene) < 0.0 {
            self.rise = f32::INFINITY;
        }
        for _ in 0..MOST_TRADED {
            if !self.worst_victim(scene).is_some_and(|victim| self.try_eject(scene, victim)) {
                break;
            }
        }
        true
    }

    /// Leaves a copy out if the goal is met without it, and says whether it did.
    pub(super) fn try_eject<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize) -> bool {
        let is_spare = self.trade.as_ref().is_some_and(|trade| trade.prices[copy] <= self.surplus(scene));
        if is_spare {
            self.take_out(scene, copy);
        }
        is_spare
    }

    /// By how much the worth is above its goal.
    fn surplus<B: Bodies>(&self, scene: &Scene<B>) -> f64 {
        self.trade.as_ref().map_or(0.0, |trade| trade.worth(scene) - trade.goal)
    }

    fn take_out<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize) {
        self.lift(scene, copy);
        scene.reshape(copy, None);
    }

    fn put_in<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize, area: SampleArea, random: &mut Random) {
        self.moved.insert(copy);
        scene.reshape(copy, Some(scene.items.item_of[copy]));
        scene.toss(copy, random);
        let fallback = Pose { position: area.centre, turn: scene.items.of(copy).turning.random(random) };
        self.settle(scene, copy, area, fallback, random);
    }
}
