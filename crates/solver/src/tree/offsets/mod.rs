//! The tree for items at fixed or listed angles. A node is a linear program in the positions; its children are the
//! ways to part the two pieces that overlap most at its optimum, or the angles of one more copy.

mod figure;
mod frame;
mod model;
mod node;
mod repair;
mod sector;

use phipack_model::Problem;
use serde::{Deserialize, Serialize};

use super::scout::Scout;
use super::simplex::{Basis, Proven};
use super::walk::{Space, Verdict};
use super::{ForeignSubtree, SLACK, Unsupported};
use figure::Figure;
use model::Model;
use node::{Node, Overlap};
use sector::Sector;

/// Overlaps up to this depth are the relaxation's own slack.
const TOUCHING: f64 = 2.0 * SLACK;
/// Overlaps under this share of the items' size wait until every angle is chosen, and are worth a repair after that.
const SHALLOW: f64 = 0.03;
/// Repairs take at most one part in this many of the work.
const REPAIR_SHARE: u64 = 10;
const MOST_TANGENT_ROUNDS: usize = 50;
const OPERATIONS_PER_WORK: u64 = 1000;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub enum Step {
    #[default]
    Root,
    /// A copy takes the figure with this index.
    Turn { copy: usize, figure: usize },
    /// The offset between two pieces lies in a sector.
    Part { pieces: Pieces, sector: Sector },
}

/// A piece of each of two copies.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Pieces {
    copies: [usize; 2],
    parts: [usize; 2],
}

pub struct Offsets {
    model: Model,
    node: Node,
    /// The copies, the largest first.
    by_size: Vec<usize>,
    /// The mean width of a copy.
    size: f64,
    repair_operations: u64,
}

impl Offsets {
    pub fn new(problem: &Problem) -> Result<Self, Unsupported> {
        let model = Model::new(problem)?;
        let content = |copy: usize| problem.items[model.items[copy]].shape.content();
        let mut by_size: Vec<usize> = (0..model.items.len()).collect();
        by_size.sort_by(|&a, &b| content(b).total_cmp(&content(a)));
        let size = (problem.content() / by_size.len() as f64).sqrt() * model.frame.scale / model.frame.unit;
        Ok(Self { node: Node::new(&model), model, by_size, size, repair_operations: 0 })
    }

    /// Solves the node, adding tangents of a round container for as long as they matter more than the worst overlap.
    fn relax(&mut self, basis: &mut Basis, scout: &Scout) -> Option<(f64, Option<Overlap>)> {
        let (frame, cutoff) = (&self.model.frame, scout.cutoff());
        let mut rounds = 0;
        loop {
            let Proven::AtLeast(height) = self.node.program.solve(basis, frame.height(cutoff)) else { return None };
            let bound = frame.cost(height);
            if bound >= cutoff {
                return Some((bound, None));
            }
            let overlap = self.node.worst_overlap(&self.model, &basis.point);
            let excess = overlap.as_ref().map_or(TOUCHING, |overlap| TOUCHING.max(overlap.depth / 8.0));
            rounds += 1;
            if !frame.is_round || rounds > MOST_TANGENT_ROUNDS || !self.node.add_tangents(&self.model, basis, excess) {
                return Some((bound, overlap));
            }
        }
    }

    fn repair(&mut self, point: &[f64], scout: &mut Scout) {
        let figures = (0..self.by_size.len()).map(|copy| self.node.figure(&self.model, copy));
        let Some(figures) = figures.collect::<Option<Vec<&Figure>>>() else { return };
        if let Some(layout) = repair::repair(&self.model, &figures, point, scout.best(), &mut self.repair_operations) {
            scout.offer(layout);
        }
    }
}

impl Space for Offsets {
    type Step = Step;

    fn root_bound(&self) -> f64 {
        self.model.frame.area_bound
    }

    fn enter(&mut self, depth: usize, step: Step) -> Result<(), ForeignSubtree> {
        self.node.enter(&self.model, depth, step)
    }

    fn examine(&mut self, scout: &mut Scout) -> Verdict<Step> {
        let mut basis = self.node.warm_start();
        let Some((bound, overlap)) = self.relax(&mut basis, scout) else { return Verdict::Infeasible };
        if bound >= scout.cutoff() {
            return Verdict::Closed(bound);
        }
        let depth = overlap.as_ref().map_or(0.0, |overlap| overlap.depth);
        let is_shallow = depth <= SHALLOW * self.size * self.model.scale(&basis.point) + TOUCHING;
        let unturned = self.by_size.iter().copied().find(|&copy| self.node.figure(&self.model, copy).is_none());
        let children = match unturned {
            Some(copy) if is_shallow => {
                (0..self.model.figures(copy).len()).map(|figure| Step::Turn { copy, figure }).collect()
            }
            _ => overlap.map_or_else(Vec::new, |overlap| self.node.partings(&self.model, &overlap, &basis.point)),
        };
        let is_affordable = self.repair_operations * REPAIR_SHARE <= self.node.program.operations;
        if children.is_empty() || (is_shallow && is_affordable) {
            self.repair(&basis.point, scout);
        }
        if children.is_empty() || bound >= scout.cutoff() {
            return Verdict::Closed(bound);
        }
        self.node.keep(basis);
        Verdict::Split(bound, children)
    }

    fn work(&self) -> u64 {
        (self.node.program.operations + self.repair_operations) / OPERATIONS_PER_WORK
    }
}
