//! The ways in which a task comes by its layout.

use phipack_model::Problem;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use crate::measures::can_tangle;
use crate::{Random, search};

/// The chance of a start from a lattice grows with the copies, as if to reach 1 at this many, but stops short.
const ALWAYS_LATTICE: f64 = 150.0;
const MOST_LATTICES: f64 = 0.9;
/// The share of fresh starts that are symmetric, where they can be.
const SYMMETRIC_SHARE: f64 = 0.4;
/// The share that pack hulls, where solids could link and must not.
const HULLS_SHARE: f64 = 0.4;

/// Studies store it by name, so no variant may be renamed or removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operator {
    /// Inserts the copies one by one.
    Random,
    /// Cuts a piece out of a periodic packing.
    Lattice,
    /// The same two, with each copy tied to its image under a symmetry until near the end.
    Symmetric,
    SymmetricLattice,
    /// Inserts the convex hulls of the copies, which cannot link.
    Hulls,
    /// Anneals a packing again, from part of the way down the schedule.
    Reheat,
    /// Makes small, cold moves from a packing.
    Hop,
    /// Replaces a patch of one packing by that of another.
    Crossover,
    /// Adds copies to a packing of a nearby count, or takes some out.
    Recount,
    /// Only polishes a packing, which a short task on many copies cannot afford to.
    Polish,
}

impl Operator {
    /// Those that need no parent.
    pub const FRESH: [Self; 5] = [Self::Random, Self::Lattice, Self::Symmetric, Self::SymmetricLattice, Self::Hulls];

    /// The share of the fresh starts that each has while nothing is known of how they do; 0 if it does not suit.
    pub fn fresh(problem: &Problem) -> [(Self, f64); 5] {
        let lattice = (problem.copy_count() as f64 / ALWAYS_LATTICE).min(MOST_LATTICES);
        let lattice = if search::has_lattice(problem) { lattice } else { 0.0 };
        let symmetric = if search::has_symmetry(problem) { SYMMETRIC_SHARE } else { 0.0 };
        let hulls = if problem.separable && can_tangle(problem) { HULLS_SHARE } else { 0.0 };
        // No separable problem is symmetric.
        let plain = 1.0 - symmetric - hulls;
        [
            (Self::Random, plain * (1.0 - lattice)),
            (Self::Lattice, plain * lattice),
            (Self::Symmetric, symmetric * (1.0 - lattice)),
            (Self::SymmetricLattice, symmetric * lattice),
            (Self::Hulls, hulls),
        ]
    }

    /// For a task that names none.
    pub(crate) fn drawn(problem: &Problem, has_parent: bool, random: &mut Random) -> Self {
        let shares = if has_parent { vec![(Self::Reheat, 1.0), (Self::Hop, 1.0)] } else { Self::fresh(problem).into() };
        shares.choose_weighted(random, |(_, share)| *share).map_or(Self::Random, |(operator, _)| *operator)
    }

    pub fn is_fresh(self) -> bool {
        Self::FRESH.contains(&self)
    }

    pub(crate) fn is_lattice(self) -> bool {
        matches!(self, Self::Lattice | Self::SymmetricLattice)
    }

    pub(crate) fn is_symmetric(self) -> bool {
        matches!(self, Self::Symmetric | Self::SymmetricLattice)
    }
}
