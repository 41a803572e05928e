//! Regular starts for many copies of few shapes. Moves of single copies seldom find such order.

mod cell;
mod cut;
mod hexagonal;
#[cfg(test)]
mod tests;

use rand::RngExt;

use self::cell::Cell;
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Scene;

/// A pattern needs to repeat this often, and its motif has at most this many copies.
const FEWEST_REPEATS: usize = 10;
const LARGEST_MOTIF: usize = 4;
/// The search for a cell takes as long as this many evaluations of the whole layout.
const CELL_EVALUATIONS: u64 = 150;

/// The way in which a problem's copies can be set out regularly.
pub enum Lattice {
    Hexagonal,
    /// One copy of each of these items, or two, repeated in every direction.
    Periodic(Vec<usize>),
}

impl Lattice {
    pub fn of<B: Bodies>(scene: &Scene<B>) -> Option<Self> {
        if hexagonal::suits(scene) {
            return Some(Self::Hexagonal);
        }
        let repeats = scene.items.packed().map(|(_, item)| item.copies.len()).min();
        let repeats = repeats.filter(|repeats| *repeats >= FEWEST_REPEATS)?;
        let shares = scene.items.list.iter().map(|item| (item.copies.len() + repeats / 2) / repeats);
        let motif: Vec<usize> = shares.enumerate().flat_map(|(item, share)| std::iter::repeat_n(item, share)).collect();
        (motif.len() <= LARGEST_MOTIF).then_some(Self::Periodic(motif))
    }

    /// Places the copies on a random lattice of this sort that fills the container.
    pub fn arrange<B: Bodies>(&self, scene: &mut Scene<B>, random: &mut Random) {
        let Self::Periodic(motif) = self else { return hexagonal::arrange(scene, random) };
        // Most shapes pack best in pairs that face each other.
        let is_paired = random.random::<f32>() < if motif.len() == 1 { 0.8 } else { 0.5 };
        let effort = CELL_EVALUATIONS * scene.items.evaluation_cost();
        let cell = Cell::dense(scene, &motif.repeat(1 + usize::from(is_paired)), effort, random);
        cut::fill(scene, &cell, random);
    }
}
