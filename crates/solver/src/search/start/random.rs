//! Layouts to start from.

use std::f32::consts::TAU;

use glam::Vec3A;
use phipack_model::{Layout, Objective, Problem};
use rand::RngExt;
use rand_distr::StandardNormal;

use super::assemble::assemble;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::container::SoftContainer;
use crate::search::energy::{Scene, Snapshot};
use crate::search::items::Turning;
use crate::search::numeric::pose::Pose;

/// The least standard deviation of the logarithm of each free side.
const PROPORTIONS: f32 = 0.15;

/// Resizes the container to hold `content`, in random proportions.
pub fn random_size(container: &mut SoftContainer, content: f32, random: &mut Random) {
    // A few copies can call for any proportions, and no move changes those much.
    let spread = (3.0 / content).clamp(PROPORTIONS, 0.6);
    let proportions = Vec3A::from([(); 3].map(|()| (spread * random.sample::<f32, _>(StandardNormal)).exp()));
    container.fill(content, proportions, TAU * random.random::<f32>());
}

/// Inserts all the copies into an empty container of random proportions.
pub fn insert_greedily<B: Bodies>(
    scene: &mut Scene<B>,
    roominess: f32,
    random: &mut Random,
    should_stop: &mut dyn FnMut() -> bool,
) {
    let obstacles = scene.items.problem.container.obstacles.iter();
    // An obstacle may lie mostly outside.
    let obstructed = obstacles.map(|obstacle| obstacle.shape.content() as f32).sum::<f32>().min(scene.items.content());
    let content = roominess * scene.items.content() / scene.tuning.start_density + obstructed;
    random_size(&mut scene.container, content, random);
    assemble(scene, Vec::new(), random, should_stop);
}

/// Copies at `scale` and at random poses, in a container that they would fill to `density` at full size.
pub fn scatter(problem: &Problem, density: f64, scale: f64, random: &mut Random) -> Layout {
    let mut container = SoftContainer::new(problem, false);
    if !matches!(problem.objective, Objective::Scale | Objective::Clearance) {
        random_size(&mut container, problem.copy_count() as f32 / density as f32, random);
    }
    let bounds = container.bounds();
    let pose = |item: usize| {
        let wall = problem.items[item].wall as f32;
        let mut draws =
            (0..100).map(|_| bounds.low + (bounds.high - bounds.low) * Vec3A::from([(); 3].map(|()| random.random())));
        let position = draws.find(|position| container.room(*position) > wall).unwrap_or_default();
        Pose { position, turn: Turning::new(&problem.items[item].rotation, problem.dimension()).random(random) }
    };
    let shapes = problem.copies().map(|item| Some(item as u32)).collect();
    let snapshot = Snapshot { poses: problem.copies().map(pose).collect(), shapes, size: container.size.clone() };
    Layout { scale, ..container.layout(problem, &snapshot) }
}
