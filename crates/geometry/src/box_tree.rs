//! A bounding volume hierarchy of axis-aligned boxes, to find what is near without looking at everything.

use crate::bounds::Bounds;

/// The reach that ends a search.
pub const STOP_SEARCH: f64 = -1.0;

/// Searches take a `reach`, and call `visit` with the indices of the boxes within it. `visit` returns the reach from
/// then on: a search for the nearest shrinks it, and [`STOP_SEARCH`] ends it.
#[derive(Clone, Debug)]
pub struct BoxTree<const N: usize> {
    /// Depth first, so a node's first child follows it.
    nodes: Vec<(Bounds<N>, Node)>,
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Leaf(usize),
    Fork { second: usize },
}

impl<const N: usize> BoxTree<N> {
    /// For boxes in any order.
    pub fn new(boxes: impl IntoIterator<Item = Bounds<N>>) -> Self {
        let mut leaves: Vec<_> = boxes.into_iter().enumerate().collect();
        arrange(&mut leaves);
        Self::over(&leaves)
    }

    /// Quicker to build, for boxes that follow each other in space, as the edges of a ring do.
    pub fn of_chain(boxes: impl IntoIterator<Item = Bounds<N>>) -> Self {
        Self::over(&boxes.into_iter().enumerate().collect::<Vec<_>>())
    }

    fn over(leaves: &[(usize, Bounds<N>)]) -> Self {
        let mut tree = Self { nodes: Vec::with_capacity(2 * leaves.len()) };
        if !leaves.is_empty() {
            tree.add(leaves);
        }
        tree
    }

    fn add(&mut self, leaves: &[(usize, Bounds<N>)]) -> Bounds<N> {
        let here = self.nodes.len();
        self.nodes.push((leaves[0].1, Node::Leaf(leaves[0].0)));
        if leaves.len() > 1 {
            let (front, back) = leaves.split_at(leaves.len() / 2);
            let bounds = self.add(front);
            let second = self.nodes.len();
            self.nodes[here] = (bounds.union(self.add(back)), Node::Fork { second });
        }
        self.nodes[here].0
    }

    /// The box around everything; `None` for an empty tree.
    pub fn bounds(&self) -> Option<Bounds<N>> {
        self.nodes.first().map(|node| node.0)
    }

    /// Visits the boxes within `reach` of `target`, roughly the nearest first.
    pub fn near(&self, target: &Bounds<N>, reach: f64, visit: impl FnMut(usize) -> f64) {
        self.near_by(|bounds| bounds.distance(target), reach, visit);
    }

    /// Like [`Self::near`], for any target. `measure` is at most the distance from a box to it.
    pub fn near_by(&self, measure: impl Fn(&Bounds<N>) -> f64, mut reach: f64, mut visit: impl FnMut(usize) -> f64) {
        if self.bounds().is_some_and(|bounds| measure(&bounds) <= reach) {
            self.descend(0, &measure, &mut reach, &mut visit);
        }
    }

    fn descend(
        &self,
        node: usize,
        measure: &impl Fn(&Bounds<N>) -> f64,
        reach: &mut f64,
        visit: &mut impl FnMut(usize) -> f64,
    ) {
        match self.nodes[node].1 {
            Node::Leaf(index) => *reach = visit(index),
            Node::Fork { second } => {
                for (distance, child) in self.nearest_first([node + 1, second], measure) {
                    if distance <= *reach {
                        self.descend(child, measure, reach, visit);
                    }
                }
            }
        }
    }

    /// Visits the pairs of a box of this tree and a box of `other` that are within `reach` of each other.
    pub fn pairs(&self, other: &Self, reach: f64, visit: impl FnMut(usize, usize) -> f64) {
        self.pairs_by(other, Bounds::distance, reach, visit);
    }

    /// Like [`Self::pairs`], for trees in different frames. `measure` is at most the distance between two boxes.
    pub(crate) fn pairs_by(
        &self,
        other: &Self,
        measure: impl Fn(&Bounds<N>, &Bounds<N>) -> f64,
        mut reach: f64,
        mut visit: impl FnMut(usize, usize) -> f64,
    ) {
        if self.bounds().zip(other.bounds()).is_some_and(|(ours, theirs)| measure(&ours, &theirs) <= reach) {
            self.descend_both(other, [0, 0], &measure, &mut reach, &mut visit);
        }
    }

    /// Visits each pair of this tree's boxes that are within `reach` of each other, once.
    pub fn own_pairs(&self, mut reach: f64, mut visit: impl FnMut(usize, usize) -> f64) {
        for (index, (_, node)) in self.nodes.iter().enumerate() {
            if let Node::Fork { second } = *node
                && self.nodes[index + 1].0.distance(&self.nodes[second].0) <= reach
            {
                self.descend_both(self, [index + 1, second], &Bounds::distance, &mut reach, &mut visit);
            }
        }
    }

    fn descend_both(
        &self,
        other: &Self,
        at: [usize; 2],
        measure: &impl Fn(&Bounds<N>, &Bounds<N>) -> f64,
        reach: &mut f64,
        visit: &mut impl FnMut(usize, usize) -> f64,
    ) {
        let (ours, theirs) = (&self.nodes[at[0]], &other.nodes[at[1]]);
        let children = match (ours.1, theirs.1) {
            (Node::Leaf(first), Node::Leaf(second)) => return *reach = visit(first, second),
            (Node::Fork { second }, node) if matches!(node, Node::Leaf(_)) || ours.0.extent() > theirs.0.extent() => {
                let nearest = self.nearest_first([at[0] + 1, second], |child| measure(child, &theirs.0));
                nearest.map(|(distance, child)| (distance, [child, at[1]]))
            }
            (_, Node::Fork { second }) => {
                let nearest = other.nearest_first([at[1] + 1, second], |child| measure(&ours.0, child));
                nearest.map(|(distance, child)| (distance, [at[0], child]))
            }
            (Node::Fork { .. }, Node::Leaf(_)) => unreachable!("the second arm takes a fork against a leaf"),
        };
        for (distance, pair) in children {
            if distance <= *reach {
                self.descend_both(other, pair, measure, reach, visit);
            }
        }
    }

    fn nearest_first(&self, nodes: [usize; 2], measure: impl Fn(&Bounds<N>) -> f64) -> [(f64, usize); 2] {
        let [first, second] = nodes.map(|node| (measure(&self.nodes[node].0), node));
        if first.0 <= second.0 { [first, second] } else { [second, first] }
    }
}

/// Splits the leaves at the median of their longest axis, and each half likewise, as in a k-d tree.
fn arrange<const N: usize>(leaves: &mut [(usize, Bounds<N>)]) {
    if leaves.len() <= 2 {
        return;
    }
    let all = leaves.iter().fold(Bounds::point(leaves[0].1.low), |all, leaf| all.union(Bounds::point(leaf.1.low)));
    let axis = (0..N).find(|&axis| all.high[axis] - all.low[axis] == all.extent()).unwrap_or(0);
    let middle = leaves.len() / 2;
    leaves.select_nth_unstable_by(middle, |first, second| first.1.low[axis].total_cmp(&second.1.low[axis]));
    let (front, back) = leaves.split_at_mut(middle);
    arrange(front);
    arrange(back);
}
