//! The copies of a layout as they block each other, by their true shapes.

use phipack_geometry::spatial::{Bounds, Motion, Solid};
use phipack_geometry::{BoxTree, DVec3};

use super::{Assembly, Blocker};
use crate::tolerance::Lengths;
use crate::{Layout, Problem};

/// Lengths are at the items' own size, whatever the layout's scale.
pub(crate) struct Solids {
    copies: Vec<(Solid, Motion)>,
    bounds: Vec<Bounds>,
    tree: BoxTree<3>,
    /// A pull of this length leaves every copy behind.
    length: f64,
    tolerance: f64,
}

impl Solids {
    /// For a layout of the form that the check asks for.
    pub fn new(problem: &Problem, layout: &Layout) -> Self {
        let solids: Vec<Option<Solid>> = problem.items.iter().map(|item| item.shape.solid()).collect();
        let placed = layout.placements.iter().filter_map(|placement| {
            let (position, rotation) = placement.pose.in_space();
            Some((solids[placement.item].clone()?, Motion::new(position / layout.scale, rotation)))
        });
        let copies: Vec<(Solid, Motion)> = placed.collect();
        let bounds: Vec<Bounds> = copies.iter().map(|(solid, motion)| solid.bounds_after(motion)).collect();
        let whole = Bounds::around(bounds.iter().flat_map(|each| [each.low, each.high]));
        let tolerance = Lengths::new(problem, layout.scale).tolerance(layout.room(problem).size().max_element());
        Self {
            tree: BoxTree::new(bounds.iter().map(|&each| each.into())),
            length: 2.0 * whole.size().length(),
            tolerance: tolerance / layout.scale,
            copies,
            bounds,
        }
    }
}

impl Assembly for Solids {
    fn frames(&self) -> Vec<Motion> {
        let placed = self.copies.iter().zip(&self.bounds);
        placed.map(|((_, motion), bounds)| Motion { position: bounds.centre(), ..*motion }).collect()
    }

    fn blocker(&mut self, copy: usize, direction: DVec3, is_there: &[bool]) -> Option<Blocker> {
        let (solid, motion) = &self.copies[copy];
        let path = self.length * motion.unturn(direction);
        let own = self.bounds[copy];
        let mut found = None;
        self.tree.near_by(
            |other| own.way_to(&(*other).into(), direction),
            self.length,
            |other| {
                if other != copy && is_there[other] {
                    let (body, place) = &self.copies[other];
                    let normal = solid.obstruction(path, body, &place.seen_from(motion), self.tolerance);
                    found = normal.map(|normal| Blocker { copy: other, normal: motion.turn * normal });
                }
                if found.is_some() { phipack_geometry::STOP_SEARCH } else { self.length }
            },
        );
        found
    }
}
