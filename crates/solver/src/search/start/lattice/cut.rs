//! Cuts the piece out of a periodic packing that suits the container best.

use std::f32::consts::FRAC_PI_2;

use glam::{Mat3A, Quat, Vec3A};
use phipack_geometry::SortByNumber;
use rand::RngExt;
use rand::seq::IteratorRandom;

use super::cell::{Cell, between};
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::container::Size;
use crate::search::energy::Scene;
use crate::search::items::Turning;
use crate::search::moves::in_cube;
use crate::search::numeric::pose::{Bounds, Pose};
use crate::search::start::assemble::Posed;
use crate::search::start::random::random_size;

/// A cut is the best of one of these numbers of turns of the lattice, each with so many shifts and proportions. The
/// best of many is nearly always the same, and anneals no better than a lucky one.
const SEARCHES: [(usize, usize); 3] = [(1, 24), (4, 6), (20, 5)];
/// With more copies than this, the last of them takes too long.
const MOST_FOR_MANY_TURNS: usize = 400;
/// The chance that another step of the lattice than an edge of its cell lies along a wall.
const TURN_CHANCE: f64 = 0.7;
/// The longest step of the lattice that is laid along a wall, for a cell of one copy.
const LONGEST_STEP: f32 = 3.0;
/// A copy that comes nearer to the wall than this counts as sticking out.
const MARGIN: f32 = 0.05;
/// A copy for which there is no site counts as having this room.
const LACKING: f32 = -3.0;

/// A container is enlarged by this factor, at most so often, until no solid sticks out by more than this.
const ENLARGEMENT: f32 = 1.1;
const ENLARGEMENTS: i32 = 12;
const MOST_OUTSIDE: f32 = 0.7;

/// A piece of the lattice in a container.
struct Cut {
    /// The least distance of a copy to the wall, negative outside.
    room: f32,
    /// The sum of the squares of how far the copies stick out, which is about what the rim will cost.
    excess: f32,
    sites: Vec<Posed>,
    size: Size,
}

impl Cut {
    fn better(self, other: Self) -> Self {
        if other.excess <= self.excess { other } else { self }
    }
}

/// Sizes the container, and gives the sites that the cell, repeated, has in it.
pub fn sites<B: Bodies>(scene: &mut Scene<B>, cell: &Cell, random: &mut Random) -> Vec<Posed> {
    let count = scene.items.item_of.len() as f32;
    // The ragged rim wastes room.
    let rim = 1.0 + random.random_range(0.0..1.0) / count.powf(1.0 / B::DIMENSION as f32);
    let content = rim * scene.len() as f32 * (cell.edges.determinant() / cell.members.len() as f32).max(0.5);
    let mut best = best_cut(scene, cell, content, random);
    // Solids that are pushed in from the rim pierce their neighbours, so they get the room that they need.
    for enlargement in 1..=ENLARGEMENTS {
        if !scene.tuning.untangles || best.room > -MOST_OUTSIDE {
            break;
        }
        best = best_cut(scene, cell, content * ENLARGEMENT.powi(enlargement), random);
    }
    scene.container.size = best.size;
    best.sites
}

/// Where the copies turn freely, any short step of the lattice may lie along a wall, and not only an edge of its cell.
fn turned<B: Bodies>(scene: &Scene<B>, cell: &Cell, random: &mut Random) -> Cell {
    let mut cell = cell.clone();
    let turns_freely = cell.members.iter().all(|(item, _)| scene.items.list[*item].turning == Turning::AboutZ);
    if B::DIMENSION == 2 && turns_freely && random.random_bool(TURN_CHANCE) {
        let reach = LONGEST_STEP * (cell.members.len() as f32).sqrt();
        let [low, high] = cell.steps_to(&Bounds::around(Vec3A::ZERO, Vec3A::splat(reach)));
        let steps = between::<B>(low, high).map(|steps| cell.edges * steps);
        let row = steps.filter(|step| (f32::EPSILON..reach).contains(&step.length())).choose(random);
        let wall = if random.random() { FRAC_PI_2 } else { 0.0 };
        let turn = Quat::from_rotation_z(row.map_or(0.0, |row| wall - row.truncate().to_angle()));
        cell.edges = Mat3A::from_quat(turn) * cell.edges;
        for (_, pose) in &mut cell.members {
            *pose = Pose { position: turn * pose.position, turn: turn * pose.turn };
        }
    }
    cell
}

/// A random shift of the cell. In a symmetric scene, it puts a centre of the lattice's symmetry on the origin.
fn shift<B: Bodies>(scene: &Scene<B>, cell: &Cell, random: &mut Random) -> Vec3A {
    let steps = in_cube::<B>(random);
    if scene.container.symmetry.is_none() {
        return cell.edges * steps;
    }
    let [first, second] = [0, cell.members.len() / 2].map(|member| cell.members[member].1.position);
    cell.edges * (2.0 * steps).round() / 2.0 - first.midpoint(second)
}

fn best_cut<B: Bodies>(scene: &mut Scene<B>, cell: &Cell, content: f32, random: &mut Random) -> Cut {
    let count = scene.items.item_of.len();
    let mut cuts = Vec::new();
    let searches = SEARCHES.len() - usize::from(count > MOST_FOR_MANY_TURNS);
    let (turns, shifts) = SEARCHES[random.random_range(0..searches)];
    for _ in 0..turns {
        let cell = &turned(scene, cell, random);
        let tips: Vec<Vec<(Vec3A, f32)>> = cell.members.iter().map(|member| tips(scene, member)).collect();
        let shifted = (0..shifts).map(|_| {
            random_size(&mut scene.container, content, random);
            scene.effort += 300 * count as u64;
            innermost(scene, cell, &tips, shift(scene, cell, random))
        });
        cuts.extend(shifted.reduce(Cut::better));
    }
    cuts.into_iter().reduce(Cut::better).expect("at least one turn is tried")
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

/// For each item the sites with the most room to the wall.
fn innermost<B: Bodies>(scene: &mut Scene<B>, cell: &Cell, tips: &[Vec<(Vec3A, f32)>], shift: Vec3A) -> Cut {
    let mut least = f32::MAX;
    let mut excess = 0.0;
    let mut chosen = Vec::new();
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
        sites.sort_by_number(|entry| -entry.0);
        let wanted = scene.items.list[index].copies.len() * scene.container.images();
        least = least.min(sites.get(wanted - 1).map_or(f32::MIN, |(room, _)| *room));
        let rooms = (0..wanted).map(|site| sites.get(site).map_or(LACKING, |(room, _)| *room));
        excess += rooms.map(|room| (MARGIN - room).max(0.0).powi(2)).sum::<f32>();
        chosen.extend(sites.into_iter().take(wanted).map(|(_, pose)| (index, pose)));
    }
    Cut { room: least, excess, sites: chosen, size: scene.container.size.clone() }
}
