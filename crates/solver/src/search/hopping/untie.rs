//! Keeps the search among layouts that come apart: a move that ties a knot is refused, and a knot that a descent has
//! tied is undone before anything else.

use rand::seq::IndexedRandom;

use super::harden::Hardened;
use super::hopper::{BasinHopper, widen};
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::moves::{SampleArea, Sampler};

/// One attempt moves a copy for every so many in the knot, and tries so many places for each.
const STUCK_A_MOVE: usize = 8;
const PLACES: usize = 5;
/// Each attempt that fails gives the next this share more room, up to so many times.
const ROOM: f64 = 0.1;
const MOST_ENLARGEMENTS: usize = 10;
const ITERATIONS: usize = 200;

impl<B: Bodies> BasinHopper<'_, B> {
    /// The copies of the whole layout that are stuck.
    pub(super) fn find_knot(&mut self) -> Vec<usize> {
        let all = 0..self.scene.len();
        self.knots.as_ref().map_or_else(Vec::new, |knots| knots.among(&mut self.scene, all, self.pressure))
    }

    /// Whether the last move has tied a knot. In a large layout, only its surroundings are looked at.
    pub(super) fn has_tied_knot(&mut self) -> bool {
        if self.knots.is_some() && self.is_global() { !self.find_knot().is_empty() } else { self.is_stuck_nearby() }
    }

    fn is_stuck_nearby(&mut self) -> bool {
        let Some(knots) = &self.knots else { return false };
        widen(&mut self.scene, &mut self.mover.moved);
        !knots.among(&mut self.scene, self.mover.moved.iter(), self.pressure).is_empty()
    }

    /// Moves some copies of the knot to places where they are free, whatever that costs.
    pub(super) fn untie(&mut self, random: &mut Random) {
        let failures = self.failed_untyings;
        if failures > 0 && !self.scene.container.stretches.is_empty() {
            let content = (1.0 + ROOM * failures.min(MOST_ENLARGEMENTS) as f64) * self.scene.container.content();
            let roomier = self.released(&Hardened { snapshot: self.scene.snapshot(), content });
            self.load(&roomier, self.swollen(self.pressure));
        }
        let stuck = std::mem::take(&mut self.knot);
        let mut sampler = Sampler::default();
        for &copy in stuck.sample(random, stuck.len().div_ceil(STUCK_A_MOVE)) {
            for _ in 0..PLACES {
                self.scene.lift(copy);
                let area = SampleArea::anywhere(self.scene.tuning.samples.far);
                let found = sampler.find(&mut self.scene, copy, area, f32::INFINITY, random);
                self.scene.put(copy, found.map_or(self.scene.poses[copy], |trial| trial.pose));
                self.mover.moved.clear();
                self.mover.moved.insert(copy);
                if !self.is_stuck_nearby() {
                    break;
                }
            }
        }
        self.rest(self.pressure, ITERATIONS, self.scene.tuning.precision);
        self.failed_untyings = if self.knot.len() < stuck.len() { 0 } else { failures + 1 };
    }
}
