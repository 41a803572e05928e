//! The decision tree: branch and bound. It prunes by the incumbent and proves a bound on what is left (docs/proofs.md).
//!
//! Bounds are costs, as [`Objective::cost`](phipack_model::Objective::cost) gives them: less is better.

mod depth_first;
mod incumbent;
mod offsets;
mod pair;
mod scope;
mod simplex;
mod stock;
#[cfg(test)]
mod tests;

use phipack_model::{Problem, Solution};
use serde::{Deserialize, Serialize};

use crate::Watch;
use incumbent::Incumbent;
use offsets::Offsets;
use pair::Pair;
use scope::Scope;
use stock::ContentBound;

/// The smallest relative gap that a proof can close: bounds allow for the tolerance of the check.
pub const LEAST_GAP: f64 = 1e-6;

/// How far every constraint is relaxed, as a share of the container's largest extent. It covers both the packings that
/// pass the check only by its tolerance and the rounding in the constraints' coefficients.
const SLACK: f64 = 2.0 * phipack_model::TOLERANCE;

/// Why the tree offers no proof for a problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Unsupported(String);

/// A subtree that this problem's tree did not write.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("the subtree does not belong to this problem's tree")]
pub struct ForeignSubtree;

/// Some open nodes of the tree, with all that lies below them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subtree {
    /// No packing in it costs less.
    pub bound: f64,
    /// How many open nodes it holds.
    pub nodes: u64,
    /// The nodes, in a form that only the tree reads.
    pub state: Vec<u8>,
}

/// One depth-first run through a subtree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Descent {
    pub subtree: Subtree,
    /// A node is pruned once its bound is within this share of the best value.
    pub gap: f64,
    /// The budget, in the units of [`Task::work`](crate::Task::work).
    pub work: u64,
    /// How many of the nodes left open come back as subtrees of their own, for other workers to take.
    pub give_back: usize,
}

/// What became of a subtree: each of its packings lies in `open` or costs at least `floor`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Explored {
    pub open: Vec<Subtree>,
    /// The least bound of the closed nodes; `None` if none of them could hold a packing.
    pub floor: Option<f64>,
    pub counts: Counts,
    pub work: u64,
    /// The best valid packing met, if it beat the best known.
    pub solution: Option<Solution>,
}

/// How many nodes were solved, and how many were closed for each cause. Journals store these names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counts {
    pub solved: u64,
    /// They cannot beat the best value by more than the gap.
    pub beaten: u64,
    /// They hold no packing, or only mirror images and renumberings of those kept elsewhere.
    pub infeasible: u64,
    /// No split would narrow the gap, so their bound stands as it is.
    pub indivisible: u64,
}

impl std::ops::AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.solved = self.solved.saturating_add(other.solved);
        self.beaten = self.beaten.saturating_add(other.beaten);
        self.infeasible = self.infeasible.saturating_add(other.infeasible);
        self.indivisible = self.indivisible.saturating_add(other.indivisible);
    }
}

/// The bound at which a node is pruned, when the best packing has this cost.
pub fn cutoff(best: f64, gap: f64) -> f64 {
    // Just inside the gap, so that it is closed however the value is rounded.
    best - 0.999 * gap * best.abs()
}

/// A problem prepared for proving. Make one and give it many subtrees.
pub struct Tree {
    problem: Problem,
    method: Method,
}

enum Method {
    Offsets(Box<Offsets>),
    Pair(Box<Pair>),
    Stock(ContentBound),
}

impl Tree {
    pub fn new(problem: &Problem) -> Result<Self, Unsupported> {
        let method = match scope::of(problem)? {
            Scope::Offsets(boundary) => Method::Offsets(Box::new(Offsets::new(problem, &boundary)?)),
            Scope::Pair => Method::Pair(Box::new(Pair::new(problem)?)),
            Scope::Stock => Method::Stock(ContentBound::new(problem)),
        };
        Ok(Self { problem: problem.clone(), method })
    }

    /// The whole tree.
    pub fn root(&self) -> Subtree {
        match &self.method {
            Method::Offsets(space) => depth_first::root(&**space),
            Method::Pair(space) => depth_first::root(&**space),
            Method::Stock(space) => depth_first::root(space),
        }
    }

    /// Explores a subtree until it is closed, the work is spent or `watch` says stop. It prunes by [`Watch::best`] and
    /// passes each better packing to [`Watch::found`].
    pub fn explore(&mut self, descent: &Descent, watch: &mut dyn Watch) -> Result<Explored, ForeignSubtree> {
        let incumbent = Incumbent::new(&self.problem, descent.gap, watch);
        match &mut self.method {
            Method::Offsets(space) => depth_first::explore(&mut **space, descent, incumbent),
            Method::Pair(space) => depth_first::explore(&mut **space, descent, incumbent),
            Method::Stock(space) => depth_first::explore(space, descent, incumbent),
        }
    }
}
