//! A hierarchy of boxes over the cells of a solid.

use glam::DVec3;

use super::{Bounds, Motion};

#[derive(Clone, Debug)]
pub(super) struct Tree {
    /// Each branch is followed by its first child.
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Bounds,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Cell(usize),
    Branch { second: usize },
}

impl Tree {
    /// There has to be at least one cell.
    pub fn new(cells: impl Iterator<Item = Bounds>) -> Self {
        let mut tree = Self { nodes: Vec::new() };
        tree.grow(&mut cells.enumerate().collect::<Vec<_>>());
        tree
    }

    fn grow(&mut self, cells: &mut [(usize, Bounds)]) {
        let bounds = Bounds::around(cells.iter().flat_map(|(_, cell)| [cell.low, cell.high]));
        let index = self.nodes.len();
        self.nodes.push(Node { bounds, content: Content::Cell(cells[0].0) });
        if cells.len() > 1 {
            let axis = Bounds::around(cells.iter().map(|(_, cell)| cell.centre())).size().max_position();
            let middle = cells.len() / 2;
            cells.select_nth_unstable_by(middle, |a, b| a.1.centre()[axis].total_cmp(&b.1.centre()[axis]));
            self.grow(&mut cells[..middle]);
            self.nodes[index].content = Content::Branch { second: self.nodes.len() };
            self.grow(&mut cells[middle..]);
        }
    }

    pub fn bounds(&self) -> Bounds {
        self.nodes[0].bounds
    }

    /// Visits every pair of cells that may be within `reach` once `other` is moved, near pairs early. `visit`
    /// returns the reach from then on.
    pub fn pairs(&self, other: &Self, motion: &Motion, mut reach: f64, mut visit: impl FnMut(usize, usize) -> f64) {
        let inverse = motion.inverse();
        let measured = |a: usize, b: usize| {
            let (here, there) = (self.nodes[a].bounds, other.nodes[b].bounds);
            (here.distance(&there.moved(motion)).max(there.distance(&here.moved(&inverse))), a, b)
        };
        let mut pending = vec![measured(0, 0)];
        while let Some((distance, a, b)) = pending.pop() {
            if distance > reach.max(0.0) {
                continue;
            }
            let (here, there) = (self.nodes[a], other.nodes[b]);
            let larger = here.bounds.size().length_squared() > there.bounds.size().length_squared();
            let children = match (here.content, there.content) {
                (Content::Cell(first), Content::Cell(second)) => {
                    reach = visit(first, second);
                    continue;
                }
                (Content::Branch { second }, Content::Cell(_)) => [measured(a + 1, b), measured(second, b)],
                (Content::Branch { second }, _) if larger => [measured(a + 1, b), measured(second, b)],
                (_, Content::Branch { second }) => [measured(a, b + 1), measured(a, second)],
            };
            pending.extend(if children[0].0 < children[1].0 { [children[1], children[0]] } else { children });
        }
    }

    /// Like [`Self::pairs`], for one point.
    pub fn near(&self, point: DVec3, reach: f64, mut visit: impl FnMut(usize) -> f64) {
        let single = Self::new(std::iter::once(Bounds { low: point, high: point }));
        self.pairs(&single, &Motion::IDENTITY, reach, |cell, _| visit(cell));
    }

    /// Visits every cell that the ray may meet. Every coordinate of its direction has to be positive.
    pub fn along(&self, origin: DVec3, direction: DVec3, mut visit: impl FnMut(usize)) {
        let mut pending = vec![0];
        while let Some(index) = pending.pop() {
            let Node { bounds, content } = self.nodes[index];
            let entry = ((bounds.low - origin) / direction).max_element().max(0.0);
            if entry <= ((bounds.high - origin) / direction).min_element() * (1.0 + 1e-12) {
                match content {
                    Content::Cell(cell) => visit(cell),
                    Content::Branch { second } => pending.extend([index + 1, second]),
                }
            }
        }
    }
}
