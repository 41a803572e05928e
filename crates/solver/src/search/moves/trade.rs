//! The terms on which copies that are left out may take the place of others.

use rand::seq::IndexedRandom;

use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Scene;

/// The copy that comes in is the best bargain among this many.
const DRAWS: usize = 4;

pub struct Trade {
    /// Of each copy.
    pub prices: Vec<f64>,
    /// The least that the copies in the scene are worth together.
    pub goal: f64,
}

impl Trade {
    pub fn worth<B: Bodies>(&self, scene: &Scene<B>) -> f64 {
        (0..scene.len()).filter(|&copy| !scene.is_left_out(copy)).map(|copy| self.prices[copy]).sum()
    }

    /// Among a few of these copies, the one that makes up a shortfall, if there is one, with the least content.
    pub(super) fn bargain<B: Bodies>(
        &self,
        scene: &Scene<B>,
        copies: &[usize],
        shortfall: f64,
        random: &mut Random,
    ) -> Option<usize> {
        let useful = if shortfall > 0.0 { shortfall } else { f64::INFINITY };
        let bulk = |copy: &usize| f64::from(scene.items.of(*copy).content) / self.prices[*copy].min(useful);
        (0..DRAWS).filter_map(|_| copies.choose(random).copied()).min_by(|a, b| bulk(a).total_cmp(&bulk(b)))
    }
}
