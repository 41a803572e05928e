//! Makes a layout with the right number of each item out of copies that may be too many or too few.

use glam::Vec3A;
use phipack_geometry::SortByNumber;

use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Scene;
use crate::search::moves::{SampleArea, Sampler, in_cube};
use crate::search::numeric::pose::Pose;

/// The item whose shape a copy has, and its pose.
pub type Posed = (usize, Pose);

/// Fills the scene's container with these copies. Of too many, the most squeezed go. Those that lack are inserted from
/// the largest down, each at the best of some sampled poses. A symmetric scene takes the copies of one half.
pub fn assemble<B: Bodies>(
    scene: &mut Scene<B>,
    mut copies: Vec<Posed>,
    random: &mut Random,
    should_stop: &mut dyn FnMut() -> bool,
) {
    if let Some(symmetry) = scene.container.symmetry {
        let point = in_cube::<B>(random);
        let across = point - symmetry.point(point);
        copies.retain(|(_, pose)| pose.position.dot(across) > 0.0);
    }
    scene.clear();
    let mut vacant: Vec<_> = scene.items.list.iter().map(|item| item.copies.clone()).collect();
    let mut surplus = Vec::new();
    for (shape, pose) in copies {
        match vacant[scene.items.originals[shape]].next() {
            Some(copy) => set(scene, copy, (shape, pose)),
            None => surplus.push((shape, pose)),
        }
    }
    for posed in surplus {
        if !should_stop() {
            displace(scene, posed);
        }
    }
    let mut lacking: Vec<usize> = vacant.into_iter().flatten().collect();
    lacking.sort_by_number(|&index| -scene.items.of(index).content);
    let mut sampler = Sampler::default();
    let far = scene.tuning.samples.far * if B::CURVED { 1 } else { 3 };
    for copy in lacking {
        scene.vacancies.clear();
        scene.toss(copy, random);
        let area = SampleArea::anywhere(if should_stop() { 1 } else { far });
        let found = sampler.find(scene, copy, area, f32::INFINITY, random);
        let pose = found.map_or_else(
            || Pose { position: Vec3A::ZERO, turn: scene.items.of(copy).turning.random(random) },
            |trial| trial.pose,
        );
        scene.put(copy, pose);
    }
}

fn set<B: Bodies>(scene: &mut Scene<B>, copy: usize, (shape, pose): Posed) {
    scene.reshape(copy, Some(shape as u32));
    scene.put(copy, pose);
}

/// Puts it in the place of the most squeezed copy of its item, if it is less squeezed.
fn displace<B: Bodies>(scene: &mut Scene<B>, (shape, pose): Posed) {
    let mut worst = None;
    for copy in scene.items.list[scene.items.originals[shape]].copies.clone() {
        let own = scene.poses[copy];
        let energy = scene.probe(copy, &own, f32::INFINITY);
        if worst.is_none_or(|(most, _)| energy > most) {
            worst = Some((energy, copy));
        }
    }
    let Some((most, copy)) = worst else { return };
    let before = (scene.shapes[copy].map_or(shape, |own| own as usize), scene.poses[copy]);
    scene.reshape(copy, Some(shape as u32));
    let is_better = scene.probe(copy, &pose, most) < most;
    set(scene, copy, if is_better { (shape, pose) } else { before });
}
