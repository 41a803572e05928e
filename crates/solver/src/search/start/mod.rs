//! Soft layouts for an anneal to start from.

mod assemble;
mod breed;
mod lattice;
mod random;

use self::assemble::assemble;
pub use self::lattice::Lattice;
pub use self::random::{insert_greedily, scatter};
use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::{Scene, Snapshot};

/// What a layout is made from.
pub enum Origin {
    Random,
    Lattice(Lattice),
    /// A packing that may have other counts than the scene.
    Recount(Snapshot),
    /// The host and its mate.
    Crossover(Snapshot, Snapshot),
}

impl Origin {
    /// Fills the scene with a random layout of this origin.
    pub fn arrange<B: Bodies>(&self, scene: &mut Scene<B>, random: &mut Random, should_stop: &mut dyn FnMut() -> bool) {
        let copies = match self {
            Self::Random => return insert_greedily(scene, 1.0, random, should_stop),
            Self::Lattice(lattice) => lattice.cut(scene, random),
            Self::Recount(parent) => breed::recount(scene, parent, random),
            Self::Crossover(host, mate) => breed::crossover(scene, [host, mate], random),
        };
        assemble(scene, copies, random, should_stop);
    }
}
