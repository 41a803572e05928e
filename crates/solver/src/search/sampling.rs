//! Looks for a good pose for one lifted item.

use glam::{Quat, Vec3A};
use rand::RngExt;

use super::bodies::Bodies;
use super::pose::{Bounds, Pose};
use super::probe::Trial;
use super::scene::Scene;
use super::tuning::Samples;
use crate::Random;

/// The most samples that are refined.
const FINALISTS: usize = 3;
/// The share of undocked far samples that go where the move has taken an item away.
const HOMING: f32 = 0.25;
/// How many vacant points are remembered for each item, and how many points are drawn for a sample while there are few.
const VACANCIES: usize = 4;
const VACANCY_DRAWS: usize = 5;
const FACE_DRAWS: usize = 12;
/// The cosine of half the angle by which faces may miss being parallel.
const NEARLY_FLUSH: f32 = 0.99;

/// Where to look.
#[derive(Clone, Copy, Default)]
pub struct Quest {
    /// The near ones lie within `radius` of `centre`, and the far ones anywhere in the container.
    pub samples: Samples,
    pub centre: Vec3A,
    pub radius: f32,
    /// Poses that are not wanted, because the item has just left them.
    pub avoid: Option<Avoid>,
}

impl Quest {
    pub fn anywhere(far: usize) -> Self {
        Self { samples: Samples { near: 0, far }, ..Self::default() }
    }

    pub fn around(centre: Vec3A, radius: f32, near: usize) -> Self {
        Self { samples: Samples { near, far: 0 }, centre, radius, avoid: None }
    }
}

#[derive(Clone, Copy)]
pub enum Avoid {
    Place(Vec3A),
    Turn(Quat),
}

/// Buffers for sampling.
#[derive(Default)]
pub struct Sampler {
    nearby: Vec<u32>,
    /// Where the items of this move were before it.
    pub vacated: Vec<Vec3A>,
}

impl Sampler {
    /// The best pose found for a lifted item, if its energy is below `rival`.
    pub fn find<B: Bodies>(
        &mut self,
        scene: &mut Scene<B>,
        item: usize,
        quest: Quest,
        rival: f32,
        random: &mut Random,
    ) -> Option<Trial> {
        let radius = scene.cast.kind(item).measures.radius;
        if quest.samples.near > 0 && !B::CURVED {
            scene.find(&Bounds::around(quest.centre, Vec3A::splat(1.3 * radius)));
            self.nearby.clone_from(&scene.found);
        }
        let is_wanted = |pose: &Pose| match quest.avoid {
            Some(Avoid::Place(position)) => pose.position.distance_squared(position) > (0.8 * radius).powi(2),
            Some(Avoid::Turn(turn)) => pose.turn.dot(turn).abs() < 0.98,
            None => true,
        };
        let container = scene.enclosure.bounds();
        let mut finalists = [Trial { pose: Pose::default(), energy: f32::INFINITY }; FINALISTS];
        let kept = scene.tuning.finalists.clamp(1, FINALISTS);
        for sample in 0..quest.samples.near + quest.samples.far {
            let pose = match sample < quest.samples.near {
                true => self.near(scene, item, &quest, random),
                false => self.far(scene, item, &container, random),
            };
            let pose = if scene.tuning.nudges { nudged(scene, item, pose, &container) } else { pose };
            if !is_wanted(&pose) {
                continue;
            }
            let energy = scene.glance(item, &pose, finalists[kept - 1].energy);
            if let Some(place) = finalists.iter().position(|finalist| energy < finalist.energy) {
                finalists.copy_within(place..FINALISTS - 1, place + 1);
                finalists[place] = Trial { pose, energy };
            }
        }
        let mut best: Option<Trial> = None;
        for finalist in finalists[..kept].iter().filter(|finalist| finalist.energy.is_finite()) {
            let rival = best.map_or(rival, |best| best.energy);
            let refined = scene.refine(item, finalist.pose, scene.tuning.refinements, rival);
            if refined.energy < rival && is_wanted(&refined.pose) {
                best = Some(refined);
                if refined.energy < 1e-10 {
                    break;
                }
            }
        }
        best
    }

    fn near<B: Bodies>(&self, scene: &Scene<B>, item: usize, quest: &Quest, random: &mut Random) -> Pose {
        let neighbour = (!self.nearby.is_empty() && random.random::<f32>() < 0.7)
            .then(|| self.nearby[random.random_range(0..self.nearby.len())] as usize);
        if let Some(other) = neighbour
            && random.random::<f32>() < scene.tuning.near_docking
        {
            let is_near = |pose: &Pose| pose.position.distance_squared(quest.centre) < (2.0 * quest.radius).powi(2);
            if let Some(pose) = (0..3).filter_map(|_| dock(scene, item, other, random)).find(is_near) {
                return pose;
            }
        }
        let position = quest.centre + quest.radius * in_cube::<B>(random);
        Pose { position, turn: turn(scene, item, neighbour, random) }
    }

    /// A pose flush against some other item, or near where this move has made room, or else in empty space.
    fn far<B: Bodies>(&self, scene: &mut Scene<B>, item: usize, container: &Bounds, random: &mut Random) -> Pose {
        let (draw, radius) = (random.random::<f32>(), scene.cast.kind(item).measures.radius);
        if draw < scene.tuning.far_docking
            && let Some(pose) = dock(scene, item, random.random_range(0..scene.len()), random)
        {
            return pose;
        }
        let position = if self.vacated.len() > 1 && random.random::<f32>() < HOMING {
            self.vacated[random.random_range(0..self.vacated.len() - 1)] + 0.7 * in_cube::<B>(random)
        } else {
            vacancy(scene, container, random)
        };
        let inner = container.grown(-0.5 * radius);
        let middle = container.low.midpoint(container.high);
        let position = position.max(inner.low.min(middle)).min(inner.high.max(middle));
        Pose { position, turn: turn(scene, item, None, random) }
    }
}

/// A point that is likely to be empty. Finding one takes many draws, so they are remembered and slowly replaced.
fn vacancy<B: Bodies>(scene: &mut Scene<B>, container: &Bounds, random: &mut Random) -> Vec3A {
    let (middle, half) = (container.low.midpoint(container.high), (container.high - container.low) / 2.0);
    let (known, mut point) = (scene.vacancies.len(), middle);
    let is_full = known >= VACANCIES * scene.len();
    for _ in 0..if is_full { 1 } else { VACANCY_DRAWS } {
        point = middle + half * in_cube::<B>(random);
        if scene.is_vacant(point) {
            if is_full {
                scene.vacancies[random.random_range(0..known)] = point;
            } else {
                scene.vacancies.push(point);
            }
            return point;
        }
    }
    if is_full { scene.vacancies[random.random_range(0..known)] } else { point }
}

/// A pose with a face against one of `other`. Where turns are limited, faces are drawn until two nearly match.
fn dock<B: Bodies>(scene: &Scene<B>, item: usize, other: usize, random: &mut Random) -> Option<Pose> {
    for draw in (0..FACE_DRAWS).rev().filter(|_| !scene.is_lifted(other)) {
        let flush = scene.bodies.flush(item, Some((other, &scene.poses[other])), random)?;
        let turn = scene.cast.kind(item).turning.nearest(flush.turn);
        if draw == 0 || turn.dot(flush.turn).abs() > NEARLY_FLUSH {
            return Some(Pose { position: flush.target - turn * flush.point, turn });
        }
    }
    None
}

/// The pose, shifted so that the item stays within the container's box. In 3D most items lie at a wall.
fn nudged<B: Bodies>(scene: &mut Scene<B>, item: usize, pose: Pose, container: &Bounds) -> Pose {
    let bounds = scene.bodies.place(item, &pose).grown(scene.cast.kind(item).wall);
    let shift = (container.low - bounds.low).max(Vec3A::ZERO) + (container.high - bounds.high).min(Vec3A::ZERO);
    Pose { position: pose.position + shift, ..pose }
}

/// An allowed turn, most often one that lays a face along the neighbour's or along a wall.
fn turn<B: Bodies>(scene: &Scene<B>, item: usize, neighbour: Option<usize>, random: &mut Random) -> Quat {
    let turning = &scene.cast.kind(item).turning;
    if turning.axes() != Vec3A::ZERO
        && random.random::<f32>() < scene.tuning.aligning
        && let Some(flush) = scene.bodies.flush(item, neighbour.map(|other| (other, &scene.poses[other])), random)
    {
        return turning.nearest(flush.turn);
    }
    turning.random(random)
}

/// A random point with each coordinate between -1 and 1.
pub fn in_cube<B: Bodies>(random: &mut Random) -> Vec3A {
    Vec3A::from([0, 1, 2].map(|axis| if axis < B::DIMENSION { 2.0 * random.random::<f32>() - 1.0 } else { 0.0 }))
}
