//! Looks for a good pose for one lifted copy.

use glam::{Quat, Vec3A};
use rand::RngExt;

use super::choice::placed;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Scene;
use crate::search::energy::{NO_OVERLAP, Trial};
use crate::search::numeric::pose::{Bounds, Pose};
use crate::search::tuning::Samples;

/// The most samples that are refined.
const FINALISTS: usize = 3;
/// The share of undocked far samples that go where the move has taken a copy away.
const HOMING: f32 = 0.25;
/// They go within this distance of that place.
const HOMING_REACH: f32 = 0.7;
/// This share of the near samples takes its turn from a neighbour: a copy within so many radii.
const WITH_NEIGHBOUR: f32 = 0.7;
const NEIGHBOURHOOD: f32 = 1.3;
/// A place is new from this many radii away, and a turn once the cosine of half its angle is below the second.
const NEW_PLACE: f32 = 0.8;
const NEW_TURN: f32 = 0.98;
/// How many vacant points are remembered for each copy, and how many points are drawn for a sample while there are few.
const VACANCIES: usize = 4;
const VACANCY_DRAWS: usize = 5;
const FACE_DRAWS: usize = 12;
/// The cosine of half the angle by which faces may miss being parallel.
const NEARLY_FLUSH: f32 = 0.99;

/// Where to look.
#[derive(Clone, Copy, Default)]
pub struct SampleArea {
    /// The near ones lie within `radius` of `centre`, and the far ones anywhere in the container.
    pub samples: Samples,
    pub centre: Vec3A,
    pub radius: f32,
    /// Poses that are not wanted, because the copy has just left them.
    pub avoid: Option<Avoid>,
}

impl SampleArea {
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
    /// Where the copies of this move were before it.
    pub vacated: Vec<Vec3A>,
    /// The copies that far samples keep to, and the box around their positions; `None` for the whole layout.
    pub region: Option<(Vec<usize>, Bounds)>,
}

impl Sampler {
    /// The best pose found for a lifted copy, if its energy is below `to_beat`.
    pub fn find<B: Bodies>(
        &mut self,
        scene: &mut Scene<B>,
        copy: usize,
        area: SampleArea,
        to_beat: f32,
        random: &mut Random,
    ) -> Option<Trial> {
        let radius = scene.items.of(copy).measures.radius;
        if area.samples.near > 0 && !B::CURVED {
            scene.find(&Bounds::around(area.centre, Vec3A::splat(NEIGHBOURHOOD * radius)));
            self.nearby.clone_from(&scene.found);
        }
        let is_wanted = |pose: &Pose| match area.avoid {
            Some(Avoid::Place(position)) => pose.position.distance_squared(position) > (NEW_PLACE * radius).powi(2),
            Some(Avoid::Turn(turn)) => pose.turn.dot(turn).abs() < NEW_TURN,
            None => true,
        };
        let container = scene.container.bounds();
        let mut finalists = [Trial { pose: Pose::default(), energy: f32::INFINITY }; FINALISTS];
        let kept = scene.tuning.finalists.clamp(1, FINALISTS);
        for sample in 0..area.samples.near + area.samples.far {
            let pose = match sample < area.samples.near {
                true => self.near(scene, copy, &area, random),
                false => self.far(scene, copy, &container, random),
            };
            let pose = if scene.tuning.nudges { nudged(scene, copy, pose, &container) } else { pose };
            if !is_wanted(&pose) {
                continue;
            }
            let energy = scene.glance(copy, &pose, finalists[kept - 1].energy);
            if let Some(place) = finalists.iter().position(|finalist| energy < finalist.energy) {
                finalists.copy_within(place..FINALISTS - 1, place + 1);
                finalists[place] = Trial { pose, energy };
            }
        }
        let mut best: Option<Trial> = None;
        for finalist in finalists[..kept].iter().filter(|finalist| finalist.energy.is_finite()) {
            let to_beat = best.map_or(to_beat, |best| best.energy);
            let refined = scene.refine(copy, finalist.pose, scene.tuning.refinements, to_beat);
            if refined.energy < to_beat && is_wanted(&refined.pose) {
                best = Some(refined);
                if refined.energy < NO_OVERLAP {
                    break;
                }
            }
        }
        best
    }

    fn near<B: Bodies>(&self, scene: &Scene<B>, copy: usize, area: &SampleArea, random: &mut Random) -> Pose {
        let neighbour = (!self.nearby.is_empty() && random.random::<f32>() < WITH_NEIGHBOUR)
            .then(|| self.nearby[random.random_range(0..self.nearby.len())] as usize);
        if let Some(other) = neighbour
            && random.random::<f32>() < scene.tuning.near_docking
        {
            let is_near = |pose: &Pose| pose.position.distance_squared(area.centre) < (2.0 * area.radius).powi(2);
            if let Some(pose) = (0..3).filter_map(|_| dock(scene, copy, other, random)).find(is_near) {
                return pose;
            }
        }
        let position = area.centre + area.radius * in_cube::<B>(random);
        Pose { position, turn: turn(scene, copy, neighbour, random) }
    }

    fn any_copy(&self, count: usize, random: &mut Random) -> usize {
        match &self.region {
            Some((copies, _)) => copies[random.random_range(0..copies.len())],
            None => random.random_range(0..count),
        }
    }

    /// A pose flush against some other copy, or near where this move has made room, or else in empty space.
    fn far<B: Bodies>(&self, scene: &mut Scene<B>, copy: usize, container: &Bounds, random: &mut Random) -> Pose {
        let draw = random.random::<f32>();
        let radius = scene.items.of(copy).measures.radius;
        if draw < scene.tuning.far_docking
            && let Some(pose) = dock(scene, copy, placed(scene, || self.any_copy(scene.len(), random)), random)
        {
            return pose;
        }
        let position = if self.vacated.len() > 1 && random.random::<f32>() < HOMING {
            self.vacated[random.random_range(0..self.vacated.len() - 1)] + HOMING_REACH * in_cube::<B>(random)
        } else {
            vacancy(scene, self.region.as_ref().map_or(container, |(_, bounds)| bounds), random)
        };
        let container = scene.container.compartment_bounds(position).unwrap_or(*container);
        let inner = container.grown(-0.5 * radius);
        let middle = container.low.midpoint(container.high);
        let position = position.max(inner.low.min(middle)).min(inner.high.max(middle));
        Pose { position, turn: turn(scene, copy, None, random) }
    }
}

/// A point that is likely to be empty. Finding one takes many draws, so they are remembered and slowly replaced.
fn vacancy<B: Bodies>(scene: &mut Scene<B>, container: &Bounds, random: &mut Random) -> Vec3A {
    let middle = container.low.midpoint(container.high);
    let half = (container.high - container.low) / 2.0;
    let known = scene.vacancies.len();
    let mut point = middle;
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
fn dock<B: Bodies>(scene: &Scene<B>, copy: usize, other: usize, random: &mut Random) -> Option<Pose> {
    for draw in (0..FACE_DRAWS).rev().filter(|_| !scene.is_lifted(other)) {
        let flush = scene.bodies.flush(copy, Some((other, &scene.poses[other])), random)?;
        let turn = scene.items.of(copy).turning.nearest(flush.turn);
        if draw == 0 || turn.dot(flush.turn).abs() > NEARLY_FLUSH {
            return Some(Pose { position: flush.target - turn * flush.point, turn });
        }
    }
    None
}

/// The pose, shifted so that the copy stays within the container's box. In 3D most copies lie at a wall.
fn nudged<B: Bodies>(scene: &mut Scene<B>, copy: usize, pose: Pose, container: &Bounds) -> Pose {
    let container = scene.container.compartment_bounds(pose.position).unwrap_or(*container);
    let bounds = scene.bodies.place(copy, &pose).grown(scene.items.of(copy).wall);
    let shift = (container.low - bounds.low).max(Vec3A::ZERO) + (container.high - bounds.high).min(Vec3A::ZERO);
    Pose { position: pose.position + shift, ..pose }
}

/// An allowed turn, most often one that lays a face along the neighbour's or along a wall.
fn turn<B: Bodies>(scene: &Scene<B>, copy: usize, neighbour: Option<usize>, random: &mut Random) -> Quat {
    let turning = &scene.items.of(copy).turning;
    if turning.axes() != Vec3A::ZERO
        && random.random::<f32>() < scene.tuning.aligning
        && let Some(flush) = scene.bodies.flush(copy, neighbour.map(|other| (other, &scene.poses[other])), random)
    {
        return turning.nearest(flush.turn);
    }
    turning.random(random)
}

/// A random point with each coordinate between -1 and 1.
pub fn in_cube<B: Bodies>(random: &mut Random) -> Vec3A {
    Vec3A::from([0, 1, 2].map(|axis| if axis < B::DIMENSION { 2.0 * random.random::<f32>() - 1.0 } else { 0.0 }))
}
