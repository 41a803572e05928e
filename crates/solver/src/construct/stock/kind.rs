//! A kind of stock as the constructions see it.

use phipack_geometry::DVec3;
use phipack_model::{Layout, Placement};

use crate::construct::room::Room;
use crate::container::Boundary;
use crate::frame::Frame;
use crate::polish::Shapes;

pub struct Kind<'a> {
    pub frame: &'a Frame,
    pub shapes: &'a dyn Shapes,
    pub index: usize,
    pub boundary: Boundary,
    pub sizes: Vec<f64>,
    pub content: f64,
    pub cost: f64,
}

/// A straight cut across an axis of the container, and the share of the container that lies before it.
#[derive(Clone, Copy)]
pub struct Cut {
    pub axis: usize,
    pub share: f64,
}

impl<'a> Kind<'a> {
    pub fn new(frame: &'a Frame, shapes: &'a dyn Shapes, index: usize) -> Self {
        let stock = &frame.problem.stock[index];
        Self {
            frame,
            shapes,
            index,
            boundary: Boundary::new(&stock.container.shape),
            sizes: stock.container.fixed_sizes().unwrap_or_default(),
            content: stock.content(),
            cost: stock.cost,
        }
    }

    /// The sides of the box around it.
    pub fn sides(&self) -> DVec3 {
        let (low, high) = self.boundary.bounds(&self.sizes);
        high - low
    }

    /// The axes along which it may be filled, the longest first.
    pub fn axes(&self) -> &'static [usize] {
        match self.sides() {
            _ if self.frame.problem.dimension() == 3 => &[2],
            sides if sides.x >= sides.y => &[0, 1],
            _ => &[1, 0],
        }
    }

    /// Whether a cut across those axes leaves an offcut.
    pub fn has_offcut(&self) -> bool {
        self.boundary.unit_extent[self.axes()[0]] < 1.0
    }

    /// What lies before the cut, for copies that keep this distance from the walls.
    pub fn room(&self, cut: Cut, wall: f64) -> Room {
        let problem = &self.frame.problem;
        let mut room = Room::new(&self.boundary, &self.sizes, cut.axis, wall, problem.widest_gap());
        room.fills_cavities = !problem.separable;
        for pin in self.frame.pins(Some(self.index)) {
            room.pin(&problem.items[pin.item].shape, &pin.pose, 1.0, wall);
        }
        room.lowered((1.0 - cut.share) * self.sides()[cut.axis])
    }

    /// The share of the container that the copies take along an axis, with their distances from the wall.
    pub fn share_along(&self, axis: usize, placements: &[Placement]) -> f64 {
        let reach = |Placement { item, pose, .. }: &Placement| {
            pose.in_space().0[axis]
                + self.shapes.reach(*item, pose, DVec3::AXES[axis])
                + self.frame.problem.items[*item].wall
        };
        placements.iter().map(reach).fold(0.0, f64::max) / self.sides()[axis]
    }

    /// The share of the container that is no offcut.
    pub fn used_share(&self, placements: &[Placement]) -> f64 {
        let axes = self.axes().iter().filter(|_| self.has_offcut());
        axes.map(|axis| self.share_along(*axis, placements)).fold(1.0, f64::min)
    }

    /// The worth of the offcut.
    pub fn offcut(&self, placements: &[Placement]) -> f64 {
        self.cost * (1.0 - self.used_share(placements))
    }

    pub fn layout(&self, mut placements: Vec<Placement>) -> Layout {
        placements.sort_by_key(|placement| self.frame.originals[placement.item]);
        Layout::in_stock(&self.frame.problem, self.index, placements)
    }
}
