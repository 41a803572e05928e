//! The depth-first search, which is the same for every kind of tree.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::incumbent::Incumbent;
use super::{Descent, Explored, ForeignSubtree, Subtree};

/// The packings of a problem, as a tree of ever narrower sets.
pub trait Space {
    /// What sets a node apart from its parent. The default is the root.
    type Decision: Copy + Default + Serialize + DeserializeOwned;

    /// A bound that holds for every packing.
    fn root_bound(&self) -> f64;

    /// Moves to the child, reached by `decision`, of the node that the first `depth` decisions entered lead to.
    fn enter(&mut self, depth: usize, decision: Self::Decision) -> Result<(), ForeignSubtree>;

    /// Bounds the node entered last, and offers the packings it meets to `incumbent`.
    fn examine(&mut self, incumbent: &mut Incumbent) -> Verdict<Self::Decision>;

    /// All the work done so far.
    fn work(&self) -> u64;
}

pub enum Verdict<Decision> {
    Infeasible,
    /// The bound has reached the cutoff, or else the node cannot be split.
    Closed(f64),
    /// The bound, and children that together hold every packing of the node, the most promising first.
    Split(f64, Vec<Decision>),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct OpenNode<Decision> {
    depth: usize,
    decision: Decision,
    bound: f64,
}

/// Open nodes that all hang off one path, the shallowest first.
#[derive(Serialize, Deserialize)]
struct Stack<Decision> {
    path: Vec<Decision>,
    open: Vec<OpenNode<Decision>>,
    /// As [`Incumbent::ceiling`] was when they were left open.
    ceiling: f64,
}

pub fn root<S: Space>(space: &S) -> Subtree {
    encode(&[], &[OpenNode { depth: 0, decision: S::Decision::default(), bound: space.root_bound() }], f64::INFINITY)
}

pub fn explore<S: Space>(
    space: &mut S,
    descent: &Descent,
    mut incumbent: Incumbent,
) -> Result<Explored, ForeignSubtree> {
    let Stack::<S::Decision> { mut path, mut open, ceiling } =
        postcard::from_bytes(&descent.subtree.state).map_err(|_| ForeignSubtree)?;
    if !open.is_sorted_by_key(|node| node.depth) || open.last().is_none_or(|node| node.depth != path.len()) {
        return Err(ForeignSubtree);
    }
    for (depth, decision) in path.iter().enumerate() {
        space.enter(depth, *decision)?;
    }
    incumbent.lower_ceiling(ceiling);
    let mut explored = Explored::default();
    let before = space.work();
    while let Some(node) = open.pop() {
        let verdict = if node.bound >= incumbent.cutoff() {
            Verdict::Closed(node.bound)
        } else {
            space.enter(node.depth, node.decision)?;
            explored.counts.solved += 1;
            space.examine(&mut incumbent)
        };
        match verdict {
            Verdict::Infeasible => explored.counts.infeasible += 1,
            Verdict::Closed(bound) => {
                let bound = bound.max(node.bound);
                let counts = &mut explored.counts;
                *(if incumbent.beats(bound) { &mut counts.beaten } else { &mut counts.indivisible }) += 1;
                explored.floor = Some(explored.floor.map_or(bound, |floor| floor.min(bound)));
            }
            Verdict::Split(bound, children) => {
                path.truncate(node.depth);
                path.push(node.decision);
                let depth = path.len();
                let bound = bound.max(node.bound);
                open.extend(children.into_iter().rev().map(|decision| OpenNode { depth, decision, bound }));
            }
        }
        explored.work = space.work() - before;
        if explored.work >= descent.work || incumbent.should_stop() {
            break;
        }
    }
    // The shallowest nodes have the weakest bounds and the most work below them.
    let (given, kept) = open.split_at(descent.give_back.min(open.len()));
    let parts = given.chunks(1).chain((!kept.is_empty()).then_some(kept));
    explored.open = parts.map(|nodes| encode(&path, nodes, incumbent.ceiling())).collect();
    explored.solution = incumbent.into_solution();
    Ok(explored)
}

fn encode<Decision: Copy + Serialize>(path: &[Decision], open: &[OpenNode<Decision>], ceiling: f64) -> Subtree {
    let depth = open.last().map_or(0, |node| node.depth);
    let stack = Stack { path: path[..depth].to_vec(), open: open.to_vec(), ceiling };
    Subtree {
        bound: open.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min),
        nodes: open.len() as u64,
        state: postcard::to_stdvec(&stack).expect("plain numbers always serialise"),
    }
}
