//! Regular starts for many copies of few shapes. Moves of single copies seldom find such order.

mod cell;
mod close_packed;
mod cut;
mod hexagonal;
#[cfg(test)]
mod tests;

use phipack_geometry::{Shape, SortByNumber};
use phipack_model::{Item, Problem};
use rand::RngExt;

use self::cell::Cell;
use super::assemble::Posed;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Scene;
use crate::search::moves::in_cube;
use crate::search::numeric::pose::Pose;

/// A pattern needs to repeat this often, and its motif has at most this many copies.
const FEWEST_REPEATS: usize = 10;
const LARGEST_MOTIF: usize = 4;
/// The search for a cell takes as long as this many evaluations of the whole layout.
const CELL_EVALUATIONS: u64 = 150;
/// Round copies whose axes are within this share of each other's share one lattice.
const ALIKE: f64 = 0.025;
/// Each site is moved by up to this much, so that no descent stays on a saddle.
const JITTER: f32 = 0.01;

/// The way in which a problem's copies can be set out regularly.
pub enum Lattice {
    Hexagonal,
    ClosePacked,
    /// One copy of each of these items, or two, repeated in every direction.
    Periodic(Vec<usize>),
}

impl Lattice {
    pub fn of(problem: &Problem) -> Option<Self> {
        let packed = || problem.items.iter().filter(|item| item.count > 0);
        let first = half_axes(packed().next()?);
        let is_alike = |item: &Item| {
            half_axes(item)
                .zip(first)
                .is_some_and(|(own, first)| (0..2).all(|axis| (own[axis] / first[axis] - 1.0).abs() < ALIKE))
        };
        if problem.copy_count() >= FEWEST_REPEATS && packed().all(is_alike) {
            return Some(if problem.dimension() == 2 { Self::Hexagonal } else { Self::ClosePacked });
        }
        let repeats = packed().map(|item| item.count).min().filter(|repeats| *repeats >= FEWEST_REPEATS)?;
        let shares = problem.items.iter().map(|item| (item.count + repeats / 2) / repeats);
        let motif: Vec<usize> = shares.enumerate().flat_map(|(item, share)| std::iter::repeat_n(item, share)).collect();
        (motif.len() <= LARGEST_MOTIF).then_some(Self::Periodic(motif))
    }

    /// Sizes the container, and gives the copies that a random lattice of this sort has in it.
    pub(super) fn cut<B: Bodies>(&self, scene: &mut Scene<B>, random: &mut Random) -> Vec<Posed> {
        let items: Vec<usize> = scene.items.item_of.iter().map(|item| *item as usize).collect();
        let mut copies: Vec<Posed> = match self {
            // Where the bodies are polygons for the sake of the pins, only a cell finds how they pack.
            Self::Hexagonal if !B::CURVED => periodic(scene, &items[..1], random),
            Self::Hexagonal => items.iter().copied().zip(hexagonal::sites(scene, items.len(), random)).collect(),
            Self::ClosePacked => items.iter().copied().zip(close_packed::sites(scene, items.len(), random)).collect(),
            Self::Periodic(motif) => periodic(scene, motif, random),
        };
        for (item, pose) in &mut copies {
            pose.position += JITTER * in_cube::<B>(random);
            pose.turn = scene.items.list[*item].turning.nearest(pose.turn);
        }
        copies
    }
}

fn periodic<B: Bodies>(scene: &mut Scene<B>, motif: &[usize], random: &mut Random) -> Vec<Posed> {
    // Most shapes pack best in pairs that face each other.
    let is_paired = random.random::<f32>() < if motif.len() == 1 { 0.8 } else { 0.5 };
    let effort = CELL_EVALUATIONS * scene.items.evaluation_cost();
    let cell = Cell::dense(scene, &motif.repeat(1 + usize::from(is_paired)), effort, random);
    cut::sites(scene, &cell, random)
}

/// The longer and the shorter, of a round item.
fn half_axes(item: &Item) -> Option<[f64; 2]> {
    match item.shape {
        Shape::Circle { radius } | Shape::Sphere { radius } => Some([radius; 2]),
        Shape::Ellipse { a, b } => Some([a.max(b), a.min(b)]),
        Shape::Outline(_) | Shape::Solid(_) => None,
    }
}

/// Puts those poses of the first copy first that lie deepest inside the container. It reaches so far from its position.
fn sort_by_room<B: Bodies>(scene: &mut Scene<B>, poses: &mut Vec<Pose>, reach: f32) {
    let room = |pose: Pose| (scene.room_among_pins(0, &pose, scene.container.room(pose.position) - reach), pose);
    let mut rooms: Vec<(f32, Pose)> = poses.drain(..).map(room).collect();
    rooms.sort_by_number(|entry| -entry.0);
    poses.extend(rooms.into_iter().map(|(_, pose)| pose));
}
