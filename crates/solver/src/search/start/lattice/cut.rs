//! Cuts the piece out of a periodic packing that suits the container best.

use glam::Vec3A;
use rand::RngExt;

use super::cell::{Cell, between};
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::container::Size;
use crate::search::energy::Scene;
use crate::search::moves::in_cube;
use crate::search::numeric::pose::{Bounds, Pose};
use crate::search::start::random::random_size;

/// How many shifts and proportions are tried.
const CUTS: usize = 24;

/// A container is enlarged by this factor, at most so often, until no solid sticks out by more than this.
const ENLARGEMENT: f32 = 1.1;
const ENLARGEMENTS: i32 = 12;
const MOST_OUTSIDE: f32 = 0.7;

/// A piece of the lattice in a container.
struct Cut {
    /// The least distance of a copy to the wall, negative outside.
    room: f32,
    poses: Vec<Pose>,
    size: Size,
}

/// Puts each copy where the cell, repeated, has one of its item.
pub fn fill<B: Bodies>(scene: &mut Scene<B>, cell: &Cell, random: &mut Random) {
    let count = scene.len() as f32;
    // The ragged rim wastes room.
    let rim = 1.0 + random.random_range(0.0..1.0) / count.powf(1.0 / B::DIMENSION as f32);
    let content = rim * count * (cell.edges.determinant() / cell.members.len() as f32).max(0.5);
    let tips: Vec<Vec<(Vec3A, f32)>> = cell.members.iter().map(|member| tips(scene, member)).collect();
    let mut best = best_cut(scene, cell, &tips, content, random);
    // Solids that are pushed in from the rim pierce their neighbours, so they get the room that they need.
    for enlargement in 1..=ENLARGEMENTS {
        if !scene.tuning.untangles || best.room > -MOST_OUTSIDE {
            break;
        }
        best = best_cut(scene, cell, &tips, content * ENLARGEMENT.powi(enlargement), random);
    }
    let Cut { poses, size, .. } = best;
    scene.container.size = size;
    scene.clear();
    for (copy, pose) in poses.into_iter().enumerate() {
        scene.put(copy, Pose { position: pose.position + 0.01 * in_cube::<B>(random), ..pose });
    }
}

fn best_cut<B: Bodies>(
    scene: &mut Scene<B>,
    cell: &Cell,
    tips: &[Vec<(Vec3A, f32)>],
    content: f32,
    random: &mut Random,
) -> Cut {
    let mut cut = || {
        random_size(&mut scene.container, content, random);
        scene.effort += 300 * scene.len() as u64;
        let (room, poses) = innermost(scene, cell, tips, cell.edges * in_cube::<B>(random));
        Cut { room, poses, size: scene.container.size.clone() }
    };
    let first = cut();
    (1..CUTS).map(|_| cut()).fold(first, |best, next| if next.room >= best.room { next } else { best })
}

/// The balls of a member that reach farthest along each axis, in both directions.
fn tips<B: Bodies>(scene: &mut Scene<B>, (item, pose): &(usize, Pose)) -> Vec<(Vec3A, f32)> {
    let copy = scene.items.list[*item].copies.start;
    let wall = scene.items.list[*item].wall;
    scene.bodies.place(copy, pose);
    let farthest = |direction: Vec3A| {
        let (tip, radius) = scene.bodies.farthest(copy, direction);
        (tip, radius + wall)
    };
    Vec3A::AXES[..B::DIMENSION].iter().flat_map(|axis| [*axis, -*axis]).map(farthest).collect()
}

/// A pose for every copy, from the sites with the most room to the wall, and the least of those rooms.
fn innermost<B: Bodies>(
    scene: &mut Scene<B>,
    cell: &Cell,
    tips: &[Vec<(Vec3A, f32)>],
    shift: Vec3A,
) -> (f32, Vec<Pose>) {
    let mut least = f32::MAX;
    let mut poses = Vec::new();
    let around = scene.container.bounds().grown(1.0);
    let packed: Vec<usize> = scene.items.packed().map(|(index, _)| index).collect();
    for index in packed {
        let copy = scene.items.list[index].copies.start;
        let mut sites = Vec::new();
        for ((_, pose), tips) in cell.members.iter().zip(tips).filter(|((item, _), _)| *item == index) {
            let origin = pose.position + shift;
            let [low, high] = cell.steps_to(&Bounds { low: around.low - origin, high: around.high - origin });
            for offset in between::<B>(low, high).map(|steps| shift + cell.edges * steps) {
                let rooms = tips.iter().map(|(tip, radius)| scene.container.room(tip + offset) - radius);
                let room = rooms.fold(f32::MAX, f32::min);
                let pose = Pose { position: pose.position + offset, ..*pose };
                sites.push((scene.room_among_pins(copy, &pose, room), pose));
            }
        }
        sites.sort_by(|a, b| b.0.total_cmp(&a.0));
        let item = &scene.items.list[index];
        let spare = Pose { position: Vec3A::ZERO, turn: item.turning.nearest(glam::Quat::IDENTITY) };
        sites.resize(item.copies.len(), (f32::MIN, spare));
        least = least.min(sites[sites.len() - 1].0);
        poses.extend(sites.into_iter().map(|(_, pose)| pose));
    }
    (least, poses)
}
