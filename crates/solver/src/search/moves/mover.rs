//! Chooses a move and makes it.

use glam::Vec3A;
use rand::RngExt;
use rand::distr::weighted::WeightedIndex;

use super::sampling::{Avoid, SampleArea, Sampler, in_cube};
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::CopySet;
use crate::search::energy::Scene;
use crate::search::items::SoftItems;
use crate::search::numeric::pose::{Bounds, Pose};

/// A copy that a moved one overlaps by less than this, for its size, is left to the relaxation.
const WORTH_REPAIR: f32 = 0.01;
/// No repair saves a move that has cost this much content.
const HOPELESS: f32 = 15.0;
/// Near samples lie within this share of a copy's radius.
const VICINITY: f32 = 0.5;
const REPAIR_VICINITY: f32 = 0.6;
/// A shake moves about this many copies, however many there are.
const SHAKEN_COPIES: f32 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    Swap,
    Turn,
    Relocate,
    Shake,
}

/// Makes moves, and keeps account of what each has changed.
pub struct Mover {
    sampler: Sampler,
    /// How likely each copy is to be drawn for a move.
    chances: Option<WeightedIndex<f32>>,
    /// The items by size, and each item's place in that order.
    by_size: Vec<usize>,
    places: Vec<usize>,
    /// The copies that the last move displaced.
    pub moved: CopySet,
    /// By how much it raised the energy.
    pub rise: f32,
    /// The energy that those copies had before.
    pub lifted: f32,
}

impl Mover {
    pub fn new(items: &SoftItems, favour: f32) -> Self {
        let mut by_size: Vec<usize> =
            (0..items.list.len()).filter(|&item| !items.list[item].copies.is_empty()).collect();
        by_size.sort_by(|&a, &b| items.list[a].content.total_cmp(&items.list[b].content));
        let mut places = vec![0; items.list.len()];
        by_size.iter().enumerate().for_each(|(place, &item)| places[item] = place);
        let weights = (0..items.copy_count()).map(|copy| items.of(copy).content.powf(favour));
        Self {
            chances: WeightedIndex::new(weights).ok(),
            sampler: Sampler::default(),
            by_size,
            places,
            moved: CopySet::new(items.copy_count()),
            rise: 0.0,
            lifted: 0.0,
        }
    }

    /// Makes a random move, and says which.
    pub fn perturb<B: Bodies>(&mut self, scene: &mut Scene<B>, pressure: f32, random: &mut Random) -> Move {
        self.moved.clear();
        self.sampler.vacated.clear();
        (self.rise, self.lifted) = (0.0, 0.0);
        let tuning = scene.tuning;
        let copy = self.stressed_copy(scene, random);
        let draw = random.random::<f32>();
        if draw < tuning.shakes {
            self.shake(scene, copy, random);
            return Move::Shake;
        }
        let draw = random.random::<f32>();
        let pose = scene.poses[copy];
        let radius = scene.items.of(copy).measures.radius;
        let chosen = if draw < tuning.swaps
            && let Some([copy, partner]) = self.promising_pair(scene, copy, random)
        {
            self.swap(scene, copy, partner, random);
            Move::Swap
        } else if draw > 1.0 - tuning.turns && !scene.items.of(copy).turning.is_fixed() {
            let avoid = Some(Avoid::Turn(pose.turn));
            self.lift(scene, copy);
            let area =
                SampleArea { avoid, ..SampleArea::around(pose.position, VICINITY * radius, tuning.samples.near) };
            self.settle(scene, copy, area, pose, random);
            Move::Turn
        } else {
            self.lift(scene, copy);
            let area =
                SampleArea { avoid: Some(Avoid::Place(pose.position)), ..SampleArea::anywhere(tuning.samples.far) };
            self.settle(scene, copy, area, pose, random);
            Move::Relocate
        };
        for _ in 0..tuning.repairs {
            if self.rise > HOPELESS * pressure {
                break;
            }
            let Some(victim) = self.worst_victim(scene) else { break };
            self.repair(scene, victim, random);
        }
        chosen
    }

    fn lift<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize) {
        let pose = scene.poses[copy];
        self.moved.insert(copy);
        self.sampler.vacated.push(pose.position);
        scene.lift(copy);
        let energy = scene.probe(copy, &pose, f32::INFINITY);
        self.rise -= energy;
        self.lifted += energy;
    }

    /// Puts a lifted copy at the best pose found in the area, or else at `fallback`.
    fn settle<B: Bodies>(
        &mut self,
        scene: &mut Scene<B>,
        copy: usize,
        area: SampleArea,
        fallback: Pose,
        random: &mut Random,
    ) {
        let found = self.sampler.find(scene, copy, area, f32::INFINITY, random);
        self.rise += found.map_or_else(|| scene.probe(copy, &fallback, f32::INFINITY), |trial| trial.energy);
        scene.put(copy, found.map_or(fallback, |trial| trial.pose));
    }

    fn swap<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize, partner: usize, random: &mut Random) {
        let is_larger = scene.items.of(copy).content > scene.items.of(partner).content;
        let (large, small) = if is_larger { (copy, partner) } else { (partner, copy) };
        let radius = VICINITY * scene.items.of(copy).measures.radius.max(scene.items.of(partner).measures.radius);
        let targets = [(large, scene.poses[small].position), (small, scene.poses[large].position)];
        self.lift(scene, large);
        self.lift(scene, small);
        for (copy, centre) in targets {
            let area = SampleArea::around(centre, radius, scene.tuning.samples.near);
            self.settle(scene, copy, area, Pose { position: centre, ..scene.poses[copy] }, random);
        }
    }

    /// Jolts the copies around `copy`.
    fn shake<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize, random: &mut Random) {
        let reach = 0.6 * (SHAKEN_COPIES * random.random_range(0.3..3.0)).powf(1.0 / B::DIMENSION as f32);
        let centre = scene.poses[copy].position;
        let weakness = scene.tuning.jolt_span.powf(random.random());
        let strength = scene.tuning.jolt * random.random_range(0.5..1.5) / weakness;
        scene.find(&Bounds::around(centre, Vec3A::splat(reach)));
        scene.found.iter().for_each(|&other| self.moved.insert(other as usize));
        for place in 0..self.moved.len() {
            let other = self.moved.get(place);
            let pose = scene.poses[other];
            let item = scene.items.of(other);
            let by = Vec3A::from([(); 3].map(|()| random.random_range(-1.0..1.0))) * strength / item.measures.reach;
            let pose = Pose {
                position: pose.position + strength * in_cube::<B>(random),
                turn: item.turning.turned(pose.turn, by),
            };
            self.lift(scene, other);
            self.rise += scene.probe(other, &pose, f32::INFINITY);
            scene.put(other, pose);
        }
    }

    /// Moves a copy that was pushed aside to a better pose, near or far.
    fn repair<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize, random: &mut Random) {
        self.lift(scene, copy);
        let mut best = scene.refine(copy, scene.poses[copy], scene.tuning.refinements, f32::INFINITY);
        if best.energy > 1e-9 {
            let centre = best.pose.position;
            let radius = REPAIR_VICINITY * scene.items.of(copy).measures.radius;
            let area = SampleArea { samples: scene.tuning.repair_samples, centre, radius, avoid: None };
            best = self.sampler.find(scene, copy, area, best.energy, random).unwrap_or(best);
        }
        self.rise += best.energy;
        scene.put(copy, best.pose);
    }

    /// The unmoved copy that the moved ones overlap most for its size.
    fn worst_victim<B: Bodies>(&self, scene: &mut Scene<B>) -> Option<usize> {
        let mut worst = (WORTH_REPAIR, None);
        for copy in self.moved.iter() {
            scene.find(&scene.bounds[copy].grown(scene.items.of(copy).padding));
            for other in scene.found.iter().map(|other| *other as usize).filter(|other| !self.moved.contains(*other)) {
                let gap = scene.items.gap_and_weight(copy, other).0;
                let harm = scene.bodies.overlap(copy, other, gap, &mut B::Hint::default(), &mut ())
                    / scene.items.of(other).content;
                if harm > worst.0 {
                    worst = (harm, Some(other));
                }
            }
        }
        worst.1
    }

    /// Of a few pairs, the first with `copy`, the one whose larger copy is the most squeezed beside the smaller.
    fn promising_pair<B: Bodies>(
        &self,
        scene: &mut Scene<B>,
        mut copy: usize,
        random: &mut Random,
    ) -> Option<[usize; 2]> {
        if scene.tuning.swap_draws == 1 {
            return Some([copy, self.partner(scene, copy, random)?]);
        }
        let mut best = (f32::MIN, None);
        for _ in 0..scene.tuning.swap_draws {
            let pair = [copy, self.partner(scene, copy, random)?];
            let [own, other] = pair.map(|copy| {
                let pose = scene.poses[copy];
                scene.probe(copy, &pose, f32::INFINITY).sqrt() / scene.items.of(copy).stiffness
            });
            let promise = (own - other) * (scene.items.of(copy).content - scene.items.of(pair[1]).content).signum();
            if promise > best.0 {
                best = (promise, Some(pair));
            }
            copy = random.random_range(0..scene.len());
        }
        best.1
    }

    /// A copy of another item that is near in size.
    fn partner<B: Bodies>(&self, scene: &Scene<B>, copy: usize, random: &mut Random) -> Option<usize> {
        let own = scene.items.of(copy);
        let span = scene.tuning.swap_span;
        let place = self.places[scene.items.item_of[copy] as usize];
        let (low, high) = (place.saturating_sub(span), (place + span).min(self.by_size.len() - 1));
        for attempt in (0..8).rev().filter(|_| low < high) {
            let drawn = random.random_range(low..high);
            let item = &scene.items.list[self.by_size[drawn + usize::from(drawn >= place)]];
            if attempt == 0 || (item.content / own.content).max(own.content / item.content) < scene.tuning.swap_ratio {
                return Some(random.random_range(item.copies.clone()));
            }
        }
        None
    }

    /// Tournament selection: the most squeezed of a few random copies.
    fn stressed_copy<B: Bodies>(&self, scene: &mut Scene<B>, random: &mut Random) -> usize {
        let draw = || self.chances.as_ref().map_or(0, |chances| random.sample(chances));
        let mut best = (f32::MIN, 0);
        for copy in std::iter::repeat_with(draw).take(scene.tuning.tournament) {
            let pose = scene.poses[copy];
            let stress = scene.probe(copy, &pose, f32::INFINITY) / scene.items.of(copy).content;
            if stress > best.0 {
                best = (stress, copy);
            }
        }
        best.1
    }
}
