//! Chooses a move and makes it.

use glam::Vec3A;
use rand::RngExt;

use super::choice::Choice;
use super::sampling::{Avoid, SampleArea, Sampler, in_cube};
use super::trade::Trade;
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
pub(super) const VICINITY: f32 = 0.5;
const REPAIR_VICINITY: f32 = 0.6;
/// A shake moves about this many copies, however many there are.
const SHAKEN_COPIES: f32 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    Swap,
    Turn,
    Relocate,
    Shake,
    Trade,
}

/// Makes moves, and keeps account of what each has changed.
pub struct Mover {
    pub(super) sampler: Sampler,
    choice: Choice,
    /// Where some copies are left out, the terms on which they may take the place of others.
    pub trade: Option<Trade>,
    /// The copies that the last move displaced.
    pub moved: CopySet,
    /// By how much it raised the energy.
    pub rise: f32,
    /// The energy that those copies had before.
    pub lifted: f32,
}

impl Mover {
    pub fn new(items: &SoftItems, favour: f32) -> Self {
        Self {
            choice: Choice::new(items, (0..items.copy_count()).collect(), favour),
            sampler: Sampler::default(),
            trade: None,
            moved: CopySet::new(items.copy_count()),
            rise: 0.0,
            lifted: 0.0,
        }
    }

    /// Lets later moves start only from these copies, in ascending order, and keep to the box that they now lie in.
    pub fn confine(&mut self, items: &SoftItems, copies: Vec<usize>, poses: &[Pose], favour: f32) {
        self.sampler.region = Some((copies.clone(), Bounds::of(copies.iter().map(|&copy| poses[copy].position))));
        self.choice = Choice::new(items, copies, favour);
    }

    /// Makes a random move, and says which.
    pub fn perturb<B: Bodies>(&mut self, scene: &mut Scene<B>, pressure: f32, random: &mut Random) -> Move {
        self.moved.clear();
        self.sampler.vacated.clear();
        (self.rise, self.lifted) = (0.0, 0.0);
        let tuning = scene.tuning;
        let copy = self.choice.stressed_copy(scene, random);
        let draw = random.random::<f32>();
        if draw < tuning.shakes {
            self.shake(scene, copy, random);
            return Move::Shake;
        }
        let draw = random.random::<f32>();
        let pose = scene.poses[copy];
        let radius = scene.items.of(copy).measures.radius;
        let item = scene.items.of(copy);
        let may_turn = !item.turning.is_fixed() || item.mirror_image.is_some();
        let chosen = if self.try_trade(scene, copy, random) {
            Move::Trade
        } else if draw < tuning.swaps
            && let Some([copy, partner]) = self.choice.promising_pair(scene, copy, random)
        {
            self.swap(scene, copy, partner, random);
            Move::Swap
        } else if draw > 1.0 - tuning.turns && may_turn {
            self.lift(scene, copy);
            let avoid = (!scene.toss(copy, random)).then_some(Avoid::Turn(pose.turn));
            let area =
                SampleArea { avoid, ..SampleArea::around(pose.position, VICINITY * radius, tuning.samples.near) };
            self.settle(scene, copy, area, pose, random);
            Move::Turn
        } else {
            self.lift(scene, copy);
            scene.toss(copy, random);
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
            if !self.try_eject(scene, victim) {
                self.repair(scene, victim, random);
            }
        }
        chosen
    }

    pub(super) fn lift<B: Bodies>(&mut self, scene: &mut Scene<B>, copy: usize) {
        let pose = scene.poses[copy];
        self.moved.insert(copy);
        self.sampler.vacated.push(pose.position);
        scene.lift(copy);
        let energy = scene.probe(copy, &pose, f32::INFINITY);
        self.rise -= energy;
        self.lifted += energy;
    }

    /// Puts a lifted copy at the best pose found in the area, or else at `fallback`.
    pub(super) fn settle<B: Bodies>(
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
            scene.toss(copy, random);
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
        scene.found.iter().for_each(|&other| self.moved.insert(scene.items.copy_of(other as usize)));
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
    pub(super) fn worst_victim<B: Bodies>(&self, scene: &mut Scene<B>) -> Option<usize> {
        let mut worst = (WORTH_REPAIR, None);
        for copy in self.moved.iter() {
            scene.find(&scene.bounds[copy].grown(scene.items.of(copy).padding));
            let found = scene.found.iter().map(|other| *other as usize);
            for other in found.filter(|other| !self.moved.contains(scene.items.copy_of(*other))) {
                let gap = scene.items.gap_and_weight(copy, other).0;
                let harm = scene.bodies.overlap(copy, other, gap, &mut B::Hint::default(), &mut ())
                    / scene.items.of(other).content;
                if harm > worst.0 {
                    worst = (harm, Some(scene.items.copy_of(other)));
                }
            }
        }
        worst.1
    }
}
