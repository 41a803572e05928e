//! The tree for items at fixed or listed angles. A node is a linear program in the positions; its children are the
//! ways to part the two pieces that overlap most at its optimum, or the angles of one more copy.

mod formulation;
mod node;
mod orientation;
mod repair;
mod sector;
mod sizing;

use phipack_geometry::SortByNumber;
use phipack_model::Problem;
use serde::{Deserialize, Serialize};

use super::depth_first::{Space, Verdict};
use super::incumbent::Incumbent;
use super::simplex::{Basis, Proven};
use super::{ForeignSubtree, SLACK, Unsupported};
use crate::container::Boundary;
use formulation::Formulation;
use node::{Node, Overlap};
use orientation::Orientation;
use sector::Sector;

/// Overlaps up to this depth are the relaxation's own slack.
const TOUCHING: f64 = 2.0 * SLACK;
/// Overlaps under this share of the items' size wait until every angle is chosen, and are worth a repair after that.
const SHALLOW: f64 = 0.03;
/// Repairs take at most one part in this many of the work.
const REPAIR_SHARE: u64 = 10;
const MOST_TANGENT_ROUNDS: usize = 50;
/// A copy may stick out of a round container by this share of the worst overlap before it gets a tangent.
const BEARABLE_EXCESS: f64 = 1.0 / 8.0;
const OPERATIONS_PER_WORK: u64 = 1000;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub enum Decision {
    #[default]
    Root,
    /// A copy takes the orientation with this index.
    Turn { copy: usize, orientation: usize },
    /// The offset between two pieces lies in a sector.
    Separate { pair: PiecePair, sector: Sector },
}

/// A piece of each of two copies.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct PiecePair {
    copies: [usize; 2],
    pieces: [usize; 2],
}

pub struct Offsets {
    formulation: Formulation,
    node: Node,
    /// The copies, the largest first.
    by_size: Vec<usize>,
    /// The mean width of a copy.
    size: f64,
    repair_operations: u64,
}

impl Offsets {
    pub fn new(problem: &Problem, boundary: &Boundary) -> Result<Self, Unsupported> {
        let formulation = Formulation::new(problem, boundary)?;
        let content = |copy: usize| problem.items[formulation.items[copy]].shape.content();
        let mut by_size: Vec<usize> = (0..formulation.items.len()).collect();
        by_size.sort_by_number(|&index| -content(index));
        let size =
            (problem.content() / by_size.len() as f64).sqrt() * formulation.sizing.scale / formulation.sizing.unit;
        Ok(Self { node: Node::new(&formulation), formulation, by_size, size, repair_operations: 0 })
    }

    /// Solves the node, adding tangents of a round container for as long as they matter more than the worst overlap.
    fn relax(&mut self, basis: &mut Basis, incumbent: &Incumbent) -> Option<(f64, Option<Overlap>)> {
        let sizing = &self.formulation.sizing;
        let cutoff = incumbent.cutoff();
        let mut rounds = 0;
        loop {
            let Proven::AtLeast(signed_level) = self.node.program.solve(basis, sizing.signed_level(cutoff)) else {
                return None;
            };
            let bound = sizing.cost(signed_level);
            if bound >= cutoff {
                return Some((bound, None));
            }
            let overlap = self.node.worst_overlap(&self.formulation, &basis.point);
            let excess = overlap.as_ref().map_or(TOUCHING, |overlap| TOUCHING.max(BEARABLE_EXCESS * overlap.depth));
            rounds += 1;
            if !sizing.is_round
                || rounds > MOST_TANGENT_ROUNDS
                || !self.node.add_tangents(&self.formulation, basis, excess)
            {
                return Some((bound, overlap));
            }
        }
    }

    fn repair(&mut self, point: &[f64], incumbent: &mut Incumbent) {
        let orientations = (0..self.by_size.len()).map(|copy| self.node.orientation(&self.formulation, copy));
        let Some(orientations) = orientations.collect::<Option<Vec<&Orientation>>>() else { return };
        if let Some(layout) =
            repair::repair(&self.formulation, &orientations, point, incumbent.cost(), &mut self.repair_operations)
        {
            incumbent.offer(layout);
        }
    }
}

impl Space for Offsets {
    type Decision = Decision;

    fn root_bound(&self) -> f64 {
        self.formulation.sizing.area_bound
    }

    fn enter(&mut self, depth: usize, decision: Decision) -> Result<(), ForeignSubtree> {
        self.node.enter(&self.formulation, depth, decision)
    }

    fn examine(&mut self, incumbent: &mut Incumbent) -> Verdict<Decision> {
        let mut basis = self.node.warm_start();
        let Some((bound, overlap)) = self.relax(&mut basis, incumbent) else { return Verdict::Infeasible };
        if bound >= incumbent.cutoff() {
            return Verdict::Closed(bound);
        }
        let depth = overlap.as_ref().map_or(0.0, |overlap| overlap.depth);
        let is_shallow = depth <= SHALLOW * self.size * self.formulation.scale(&basis.point) + TOUCHING;
        let unturned =
            self.by_size.iter().copied().find(|&copy| self.node.orientation(&self.formulation, copy).is_none());
        let children = match unturned {
            Some(copy) if is_shallow => (0..self.formulation.orientations(copy).len())
                .map(|orientation| Decision::Turn { copy, orientation })
                .collect(),
            _ => overlap
                .map_or_else(Vec::new, |overlap| self.node.separations(&self.formulation, &overlap, &basis.point)),
        };
        let is_affordable = self.repair_operations * REPAIR_SHARE <= self.node.program.operations;
        if children.is_empty() || (is_shallow && is_affordable) {
            self.repair(&basis.point, incumbent);
        }
        if children.is_empty() || bound >= incumbent.cutoff() {
            return Verdict::Closed(bound);
        }
        self.node.keep(basis);
        Verdict::Split(bound, children)
    }

    fn work(&self) -> u64 {
        (self.node.program.operations + self.repair_operations) / OPERATIONS_PER_WORK
    }
}
