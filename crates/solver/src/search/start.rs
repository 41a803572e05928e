//! Layouts to start from.

use std::f32::consts::TAU;

use glam::Vec3A;
use phipack_model::{Layout, Objective, Problem};
use rand::RngExt;
use rand_distr::StandardNormal;

use super::bodies::Bodies;
use super::enclosure::Enclosure;
use super::pose::Pose;
use super::sampling::{Quest, Sampler};
use super::scene::{Scene, Snapshot};
use super::turning::Turning;
use crate::Random;

/// The least standard deviation of the logarithm of each free side.
const PROPORTIONS: f32 = 0.15;

/// Resizes the container to hold `content`, in random proportions.
pub fn random_size(enclosure: &mut Enclosure, content: f32, random: &mut Random) {
    // A few items can call for any proportions, and no move changes those much.
    let spread = (3.0 / content).clamp(PROPORTIONS, 0.6);
    let proportions = Vec3A::from([(); 3].map(|()| (spread * random.sample::<f32, _>(StandardNormal)).exp()));
    enclosure.fill(content, proportions, TAU * random.random::<f32>());
}

/// Inserts the items from the largest down, each at the best of some sampled poses.
pub fn insert_greedily<B: Bodies>(
    scene: &mut Scene<B>,
    roominess: f32,
    random: &mut Random,
    should_stop: &mut dyn FnMut() -> bool,
) {
    let content = roominess * scene.len() as f32 / scene.tuning.start_density;
    random_size(&mut scene.enclosure, content, random);
    scene.clear();
    let mut order: Vec<usize> = (0..scene.len()).collect();
    order.sort_by(|&a, &b| scene.cast.kind(b).content.total_cmp(&scene.cast.kind(a).content));
    let (mut sampler, far) = (Sampler::default(), scene.tuning.samples.far * if B::CURVED { 1 } else { 3 });
    for item in order {
        scene.vacancies.clear();
        let quest = Quest::anywhere(if should_stop() { 1 } else { far });
        let found = sampler.find(scene, item, quest, f32::INFINITY, random);
        let pose = found.map_or_else(
            || Pose { position: Vec3A::ZERO, turn: scene.cast.kind(item).turning.random(random) },
            |trial| trial.pose,
        );
        scene.put(item, pose);
    }
}

/// Copies at `scale` and at random poses, in a container that they would fill to `density` at full size.
pub fn scatter(problem: &Problem, density: f64, scale: f64, random: &mut Random) -> Layout {
    let mut enclosure = Enclosure::new(problem, false);
    if problem.objective != Objective::Scale {
        random_size(&mut enclosure, problem.copy_count() as f32 / density as f32, random);
    }
    let bounds = enclosure.bounds();
    let pose = |kind: usize| {
        let wall = problem.items[kind].wall as f32;
        let mut draws =
            (0..100).map(|_| bounds.low + (bounds.high - bounds.low) * Vec3A::from([(); 3].map(|()| random.random())));
        let position = draws.find(|position| enclosure.room(*position) > wall).unwrap_or_default();
        Pose { position, turn: Turning::new(&problem.items[kind].rotation, problem.dimension()).random(random) }
    };
    let snapshot = Snapshot { poses: problem.copies().map(pose).collect(), size: enclosure.size.clone() };
    Layout { scale, ..enclosure.layout(problem, &snapshot) }
}
