//! What a container has besides its convex walls: bodies that are pinned in it.
//!
//! An obstacle is one, and so is each hole of an outline. An outline that is no convex polygon is the one hole of a
//! pinned surround. Copies keep their wall clearance from all of them.

use phipack_geometry::DVec2;
use phipack_geometry::Shape;
use phipack_geometry::planar::{Motion, Outline, Ring};
use phipack_model::{Container, ContainerShape, Obstacle, Polygon, Pose};

/// A surround reaches this far beyond its outline's box, in the solver's units, and this share of the box's diagonal
/// farther, as the convex walls around an arc may.
const SURROUND: f64 = 1.0;
const SURROUND_SHARE: f64 = 0.05;

/// A body at a fixed pose in the container's frame. The objective scale does not resize it.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    /// Its shape is that of this item, which has no copies.
    pub item: usize,
    pub pose: Pose,
    /// Where it is part of an outline whose scale is free: the size at which its shape and position are as given.
    /// Both grow in proportion to that size.
    pub at_size: Option<f64>,
}

impl Pin {
    /// The factor on its shape and its position in a container of these sizes.
    pub fn growth(&self, sizes: &[f64]) -> f64 {
        self.at_size.map_or(1.0, |size| sizes[0] / size)
    }
}

/// The bodies of a container in the solver's units, each with its [`Pin::at_size`]. `content` is what it is to hold.
pub fn bodies(container: &Container, content: f64) -> Vec<(Obstacle, Option<f64>)> {
    let mut bodies: Vec<_> = container.obstacles.iter().map(|obstacle| (obstacle.clone(), None)).collect();
    if let ContainerShape::Polygon(polygon) = &container.shape {
        let at_size = container.sizes[0].is_none().then(|| (content / polygon.outline().area()).sqrt());
        let motion = Motion::new(DVec2::ZERO, 0.0, at_size.or(container.sizes[0]).unwrap_or(1.0));
        let pose = Pose::Planar { position: DVec2::ZERO, degrees: 0.0 };
        let pin = |outline: Outline| (Obstacle { shape: Shape::Outline(outline), pose }, at_size);
        bodies.extend(outlines(polygon, &motion).map(pin));
    }
    bodies
}

fn outlines(polygon: &Polygon, motion: &Motion) -> impl Iterator<Item = Outline> {
    let Outline { outer, holes } = polygon.outline().moved(motion);
    let surround = (!polygon.is_convex_polygon()).then(|| {
        let (low, high) = outer.bounds();
        let reach = SURROUND + SURROUND_SHARE * low.distance(high);
        let (low, high) = (low - reach, high + reach);
        let corners = [low, low.with_x(high.x), high, high.with_x(low.x)];
        Outline { outer: Ring::polygon(corners), holes: vec![outer.reversed()] }
    });
    holes.into_iter().map(|hole| Outline { outer: hole.reversed(), holes: Vec::new() }).chain(surround)
}
