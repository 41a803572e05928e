//! The perturbations that take a soft layout from one local minimum towards another.

use glam::Vec3A;
use rand::RngExt;
use rand::distr::weighted::WeightedIndex;

use super::bodies::Bodies;
use super::cast::Cast;
use super::neighbours::ItemSet;
use super::pose::{Bounds, Pose};
use super::sampling::{Avoid, Quest, Sampler, in_cube};
use super::scene::Scene;
use crate::Random;

/// An item that a moved one overlaps by less than this, for its size, is left to the relaxation.
const WORTH_REPAIR: f32 = 0.01;
/// No repair saves a move that has cost this much content.
const HOPELESS: f32 = 15.0;
/// Near samples lie within this share of an item's radius.
const VICINITY: f32 = 0.5;
/// A shake moves about this many items, however many there are.
const SHAKEN_ITEMS: f32 = 40.0;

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
    /// How likely each item is to be drawn for a move.
    chances: Option<WeightedIndex<f32>>,
    /// The kinds by size, and each kind's place in that order.
    by_size: Vec<usize>,
    places: Vec<usize>,
    /// The items that the last move displaced.
    pub moved: ItemSet,
    /// By how much it raised the energy.
    pub rise: f32,
    /// The energy that those items had before.
    pub lifted: f32,
}

impl Mover {
    pub fn new(cast: &Cast, favour: f32) -> Self {
        let mut by_size: Vec<usize> = (0..cast.kinds.len()).collect();
        by_size.sort_by(|&a, &b| cast.kinds[a].content.total_cmp(&cast.kinds[b].content));
        let mut places = vec![0; by_size.len()];
        by_size.iter().enumerate().for_each(|(place, &kind)| places[kind] = place);
        let weights = (0..cast.len()).map(|item| cast.kind(item).content.powf(favour));
        Self {
            chances: WeightedIndex::new(weights).ok(),
            sampler: Sampler::default(),
            by_size,
            places,
            moved: ItemSet::new(cast.len()),
            rise: 0.0,
            lifted: 0.0,
        }
    }

    /// Makes a random move, and says which.
    pub fn perturb<B: Bodies>(&mut self, scene: &mut Scene<B>, pressure: f32, random: &mut Random) -> Move {
        self.moved.clear();
        self.sampler.vacated.clear();
        (self.rise, self.lifted) = (0.0, 0.0);
        let (tuning, item) = (scene.tuning, self.stressed_item(scene, random));
        let draw = random.random::<f32>();
        if draw < tuning.shakes {
            self.shake(scene, item, random);
            return Move::Shake;
        }
        let draw = random.random::<f32>();
        let (pose, radius) = (scene.poses[item], scene.cast.kind(item).measures.radius);
        let chosen = if draw < tuning.swaps
            && let Some([item, partner]) = self.promising_pair(scene, item, random)
        {
            self.swap(scene, item, partner, random);
            Move::Swap
        } else if draw > 1.0 - tuning.turns && !scene.cast.kind(item).turning.is_fixed() {
            let avoid = Some(Avoid::Turn(pose.turn));
            self.lift(scene, item);
            let quest = Quest { avoid, ..Quest::around(pose.position, VICINITY * radius, tuning.samples.near) };
            self.settle(scene, item, quest, pose, random);
            Move::Turn
        } else {
            self.lift(scene, item);
            let quest = Quest { avoid: Some(Avoid::Place(pose.position)), ..Quest::anywhere(tuning.samples.far) };
            self.settle(scene, item, quest, pose, random);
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

    fn lift<B: Bodies>(&mut self, scene: &mut Scene<B>, item: usize) {
        let pose = scene.poses[item];
        self.moved.insert(item);
        self.sampler.vacated.push(pose.position);
        scene.lift(item);
        let energy = scene.probe(item, &pose, f32::INFINITY);
        self.rise -= energy;
        self.lifted += energy;
    }

    /// Puts a lifted item at the best pose that the quest finds, or else at `fallback`.
    fn settle<B: Bodies>(
        &mut self,
        scene: &mut Scene<B>,
        item: usize,
        quest: Quest,
        fallback: Pose,
        random: &mut Random,
    ) {
        let found = self.sampler.find(scene, item, quest, f32::INFINITY, random);
        self.rise += found.map_or_else(|| scene.probe(item, &fallback, f32::INFINITY), |trial| trial.energy);
        scene.put(item, found.map_or(fallback, |trial| trial.pose));
    }

    fn swap<B: Bodies>(&mut self, scene: &mut Scene<B>, item: usize, partner: usize, random: &mut Random) {
        let is_larger = scene.cast.kind(item).content > scene.cast.kind(partner).content;
        let (large, small) = if is_larger { (item, partner) } else { (partner, item) };
        let radius = VICINITY * scene.cast.kind(item).measures.radius.max(scene.cast.kind(partner).measures.radius);
        let targets = [(large, scene.poses[small].position), (small, scene.poses[large].position)];
        self.lift(scene, large);
        self.lift(scene, small);
        for (item, centre) in targets {
            let quest = Quest::around(centre, radius, scene.tuning.samples.near);
            self.settle(scene, item, quest, Pose { position: centre, ..scene.poses[item] }, random);
        }
    }

    /// Jolts the items around `item`.
    fn shake<B: Bodies>(&mut self, scene: &mut Scene<B>, item: usize, random: &mut Random) {
        let reach = 0.6 * (SHAKEN_ITEMS * random.random_range(0.3..3.0)).powf(1.0 / B::DIMENSION as f32);
        let (centre, weakness) = (scene.poses[item].position, scene.tuning.jolt_span.powf(random.random()));
        let strength = scene.tuning.jolt * random.random_range(0.5..1.5) / weakness;
        scene.find(&Bounds::around(centre, Vec3A::splat(reach)));
        scene.found.iter().for_each(|&other| self.moved.insert(other as usize));
        for place in 0..self.moved.len() {
            let other = self.moved.get(place);
            let (pose, kind) = (scene.poses[other], scene.cast.kind(other));
            let by = Vec3A::from([(); 3].map(|()| random.random_range(-1.0..1.0))) * strength / kind.measures.reach;
            let pose = Pose {
                position: pose.position + strength * in_cube::<B>(random),
                turn: kind.turning.turned(pose.turn, by),
            };
            self.lift(scene, other);
            self.rise += scene.probe(other, &pose, f32::INFINITY);
            scene.put(other, pose);
        }
    }

    /// Moves an item that was pushed aside to a better pose, near or far.
    fn repair<B: Bodies>(&mut self, scene: &mut Scene<B>, item: usize, random: &mut Random) {
        self.lift(scene, item);
        let mut best = scene.refine(item, scene.poses[item], scene.tuning.refinements, f32::INFINITY);
        if best.energy > 1e-9 {
            let (centre, radius) = (best.pose.position, 0.6 * scene.cast.kind(item).measures.radius);
            let quest = Quest { samples: scene.tuning.repair_samples, centre, radius, avoid: None };
            best = self.sampler.find(scene, item, quest, best.energy, random).unwrap_or(best);
        }
        self.rise += best.energy;
        scene.put(item, best.pose);
    }

    /// The unmoved item that the moved ones overlap most for its size.
    fn worst_victim<B: Bodies>(&self, scene: &mut Scene<B>) -> Option<usize> {
        let mut worst = (WORTH_REPAIR, None);
        for item in self.moved.iter() {
            scene.find(&scene.bounds[item].grown(scene.cast.kind(item).padding));
            for other in scene.found.iter().map(|other| *other as usize).filter(|other| !self.moved.contains(*other)) {
                let gap = scene.cast.gap_and_weight(item, other).0;
                let harm = scene.bodies.overlap(item, other, gap, &mut B::Hint::default(), &mut ())
                    / scene.cast.kind(other).content;
                if harm > worst.0 {
                    worst = (harm, Some(other));
                }
            }
        }
        worst.1
    }

    /// Of a few pairs, the first with `item`, the one whose larger item is the most squeezed beside the smaller.
    fn promising_pair<B: Bodies>(
        &self,
        scene: &mut Scene<B>,
        mut item: usize,
        random: &mut Random,
    ) -> Option<[usize; 2]> {
        if scene.tuning.swap_draws == 1 {
            return Some([item, self.partner(scene, item, random)?]);
        }
        let mut best = (f32::MIN, None);
        for _ in 0..scene.tuning.swap_draws {
            let pair = [item, self.partner(scene, item, random)?];
            let [own, other] = pair.map(|item| {
                let pose = scene.poses[item];
                scene.probe(item, &pose, f32::INFINITY).sqrt() / scene.cast.kind(item).stiffness
            });
            let promise = (own - other) * (scene.cast.kind(item).content - scene.cast.kind(pair[1]).content).signum();
            if promise > best.0 {
                best = (promise, Some(pair));
            }
            item = random.random_range(0..scene.len());
        }
        best.1
    }

    /// A copy of another kind that is near in size.
    fn partner<B: Bodies>(&self, scene: &Scene<B>, item: usize, random: &mut Random) -> Option<usize> {
        let (own, span) = (scene.cast.kind(item), scene.tuning.swap_span);
        let place = self.places[scene.cast.kind_of[item] as usize];
        let (low, high) = (place.saturating_sub(span), (place + span).min(self.by_size.len() - 1));
        for attempt in (0..8).rev().filter(|_| low < high) {
            let drawn = random.random_range(low..high);
            let kind = &scene.cast.kinds[self.by_size[drawn + usize::from(drawn >= place)]];
            if attempt == 0 || (kind.content / own.content).max(own.content / kind.content) < scene.tuning.swap_ratio {
                return Some(random.random_range(kind.copies.clone()));
            }
        }
        None
    }

    /// The most squeezed of a few random items.
    fn stressed_item<B: Bodies>(&self, scene: &mut Scene<B>, random: &mut Random) -> usize {
        let draw = || self.chances.as_ref().map_or(0, |chances| random.sample(chances));
        let mut best = (f32::MIN, 0);
        for item in std::iter::repeat_with(draw).take(scene.tuning.contestants) {
            let pose = scene.poses[item];
            let stress = scene.probe(item, &pose, f32::INFINITY) / scene.cast.kind(item).content;
            if stress > best.0 {
                best = (stress, item);
            }
        }
        best.1
    }
}
