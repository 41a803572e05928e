//! What one straight cut saves of a container.

use phipack_geometry::{DVec2, DVec3, Shape};

use crate::{ContainerShape, Layout, Placement, Problem};

/// The part of a container beyond a cut that clears every item by its wall clearance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offcut {
    /// The cut lies across this axis: 0, 1 or 2 for x, y or z.
    pub axis: usize,
    /// Its coordinate on that axis.
    pub cut: f64,
    /// Of the container, from 0 to 1.
    pub share: f64,
}

impl Layout {
    /// The largest offcut, even if its share is 0; `None` for a shape of container that has none.
    pub fn offcut(&self, problem: &Problem) -> Option<Offcut> {
        let across = |axis: usize, side: f64| {
            let reaches = self.placements.iter().map(|placement| {
                let item = &problem.items[placement.item];
                reach(&item.shape, placement, self.scale, axis) + item.wall
            });
            let cut = reaches.fold(0.0, f64::max).min(side);
            Offcut { axis, cut, share: 1.0 - cut / side }
        };
        let side = *self.sizes.last()?;
        match self.container(problem).shape {
            ContainerShape::Rectangle | ContainerShape::Square => {
                let [first, second] = [across(0, self.sizes[0]), across(1, side)];
                Some(if second.share > first.share { second } else { first })
            }
            ContainerShape::Box | ContainerShape::Cube | ContainerShape::Cylinder => Some(across(2, side)),
            ContainerShape::Circle
            | ContainerShape::Polygon(_)
            | ContainerShape::Hull { .. }
            | ContainerShape::Sphere => None,
        }
    }
}

/// The greatest coordinate of a copy along an axis.
fn reach(shape: &Shape, placement: &Placement, scale: f64, axis: usize) -> f64 {
    let (position, rotation) = placement.pose.in_space();
    let turned = rotation.normalize().inverse() * DVec3::AXES[axis];
    let direction = if placement.mirrored { turned.with_x(-turned.x) } else { turned };
    let support = match shape {
        Shape::Circle { radius } | Shape::Sphere { radius } => *radius,
        Shape::Ellipse { a, b } => (DVec2::new(*a, *b) * direction.truncate()).length(),
        Shape::Outline(outline) => outline.outer.support(direction.truncate()),
        Shape::Solid(solid) => solid.support(direction),
    };
    position[axis] + scale * support
}
