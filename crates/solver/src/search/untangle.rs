//! Frees solids that have pierced each other or wedged into a cavity, which no descent does.

use super::bodies::Bodies;
use super::harden::{DEEP, Hardened, Setback};
use super::sampling::{Quest, Sampler};
use super::scene::Snapshot;
use super::walk::Walk;
use crate::Random;

const ATTEMPTS: usize = 3;
/// The container grows by this factor, at most this often, until every tangled item has found a free place.
const ROOM: f64 = 1.12;
const ENLARGEMENTS: usize = 12;

impl<B: Bodies> Walk<'_, B> {
    /// Untangles the scene, which is under almost no pressure. Returns it at rest under `pressure`, and hardened.
    pub fn untangle(
        &mut self,
        pressure: f32,
        rival: f64,
        random: &mut Random,
    ) -> (Snapshot, Result<Hardened, Setback>) {
        let mut attempts = 0;
        loop {
            self.make_room(DEEP, 0.0, random);
            self.rest(pressure, 600, self.scene.tuning.precision / 5.0);
            let rested = self.kept.clone();
            let outcome = self.harden(&rested, pressure, rival);
            attempts += 1;
            if attempts == ATTEMPTS || !matches!(outcome, Err(Setback::Jammed(_))) {
                return (rested, outcome);
            }
        }
    }

    /// Finds a free place for each item that overlaps by about `depth`. The scene was loaded with `margin`.
    pub fn make_room(&mut self, depth: f32, margin: f32, random: &mut Random) {
        for _ in 0..ENLARGEMENTS {
            if self.move_tangled(depth, random) {
                break;
            }
            let roomier = Hardened { snapshot: self.scene.snapshot(), content: ROOM * self.scene.enclosure.content() };
            self.load(&self.released(&roomier), margin, 0.0);
        }
    }

    /// Moves each item with such an overlap to the best place found, and says whether all are free now.
    fn move_tangled(&mut self, depth: f32, random: &mut Random) -> bool {
        let (scene, mut sampler, mut is_free) = (&mut self.scene, Sampler::default(), true);
        let mut order: Vec<usize> = (0..scene.len()).collect();
        order.sort_by(|&a, &b| scene.cast.kind(a).content.total_cmp(&scene.cast.kind(b).content));
        for item in order {
            let (pose, shallow) = (scene.poses[item], (0.5 * depth * scene.cast.kind(item).stiffness).powi(2));
            if scene.probe(item, &pose, f32::INFINITY) < shallow {
                continue;
            }
            scene.lift(item);
            let mut best = scene.refine(item, pose, 2 * scene.tuning.refinements, f32::INFINITY);
            for _ in 0..ATTEMPTS {
                if best.energy >= shallow {
                    let quest = Quest::anywhere(scene.tuning.samples.far);
                    best = sampler.find(scene, item, quest, best.energy, random).unwrap_or(best);
                }
            }
            scene.put(item, best.pose);
            is_free &= best.energy < shallow;
        }
        is_free
    }
}
