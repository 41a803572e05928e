//! Frees solids that have pierced each other or wedged into a cavity, which no descent does.

use phipack_geometry::SortByNumber;

use super::harden::{DEEP, Hardened, Setback};
use super::hopper::BasinHopper;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Snapshot;
use crate::search::items::Spacing;
use crate::search::moves::{SampleArea, Sampler};

const ATTEMPTS: usize = 3;
/// The container grows by this factor, at most this often, until every tangled copy has found a free place.
const ROOM: f64 = 1.12;
const ENLARGEMENTS: usize = 12;

impl<B: Bodies> BasinHopper<'_, B> {
    /// Untangles the scene, which is under almost no pressure. Returns it at rest under `pressure`, and hardened.
    pub fn untangle(
        &mut self,
        pressure: f32,
        to_beat: f64,
        random: &mut Random,
    ) -> (Snapshot, Result<Hardened, Setback>) {
        let mut attempts = 0;
        loop {
            self.make_room(DEEP, 0.0, random);
            self.rest(pressure, self.most_iterations, self.scene.tuning.precision / 5.0);
            let rested = self.kept.clone();
            let outcome = self.harden(&rested, pressure, to_beat);
            attempts += 1;
            if attempts == ATTEMPTS || !matches!(outcome, Err(Setback::Jammed(_))) {
                return (rested, outcome);
            }
        }
    }

    /// Finds a free place for each copy that overlaps by about `depth`. The scene was loaded with `margin`.
    pub fn make_room(&mut self, depth: f32, margin: f32, random: &mut Random) {
        for _ in 0..ENLARGEMENTS {
            if self.move_tangled(depth, random) {
                break;
            }
            let roomier = Hardened { snapshot: self.scene.snapshot(), content: ROOM * self.scene.container.content() };
            self.load(&self.released(&roomier), Spacing { margin, ..Spacing::EXACT });
        }
    }

    /// Moves each copy with such an overlap to the best place found, and says whether all are free now.
    fn move_tangled(&mut self, depth: f32, random: &mut Random) -> bool {
        let scene = &mut self.scene;
        let mut sampler = Sampler::default();
        let mut is_free = true;
        let mut order: Vec<usize> = (0..scene.len()).collect();
        order.sort_by_number(|&index| scene.items.of(index).content);
        for copy in order {
            let pose = scene.poses[copy];
            let shallow = (0.5 * depth * scene.items.of(copy).stiffness).powi(2);
            if scene.probe(copy, &pose, f32::INFINITY) < shallow {
                continue;
            }
            scene.lift(copy);
            let mut best = scene.refine(copy, pose, 2 * scene.tuning.refinements, f32::INFINITY);
            for _ in 0..ATTEMPTS {
                if best.energy >= shallow {
                    let area = SampleArea::anywhere(scene.tuning.samples.far);
                    best = sampler.find(scene, copy, area, best.energy, random).unwrap_or(best);
                }
            }
            scene.put(copy, best.pose);
            is_free &= best.energy < shallow;
        }
        is_free
    }
}
