//! The surfaces and the places of 3D copies, for scenes and pictures.

use phipack_geometry::Shape;
use phipack_geometry::spatial::{Mesh, Motion};
use phipack_model::Layout;

/// The rings of a sphere's mesh, which has about four times their square in triangles.
const FEWEST_RINGS: usize = 3;
const MOST_RINGS: usize = 32;

/// The item's surface in its own frame, in at most about `limit` triangles, each counter-clockwise from outside.
/// A 2D shape has none.
pub fn item_triangles(shape: &Shape, limit: usize) -> Mesh {
    match shape {
        Shape::Sphere { radius } => Mesh::ball(*radius, (limit / 4).isqrt().clamp(FEWEST_RINGS, MOST_RINGS) as u32),
        Shape::Solid(solid) => solid.triangles().simplified(limit),
        _ => Mesh::default(),
    }
}

/// The item of each copy, and the motion that places it once it is scaled.
pub(crate) fn placements(layout: &Layout) -> impl Iterator<Item = (usize, Motion)> {
    layout.placements.iter().map(|placement| {
        let (position, turn) = placement.pose.in_space();
        (placement.item, Motion::new(position, turn))
    })
}
