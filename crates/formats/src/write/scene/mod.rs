//! A 3D packing as files that slicers and viewers open.

mod gltf;
mod three_mf;

use phipack_geometry::Shape;
use phipack_geometry::spatial::{Mesh, Motion};
use phipack_model::{Layout, Problem};

pub use gltf::scene_glb;
pub use three_mf::scene_3mf;

/// The item's surface in its own frame, in at most about `limit` triangles, each counter-clockwise from outside.
/// A 2D shape has none.
pub fn item_triangles(shape: &Shape, limit: usize) -> Mesh {
    match shape {
        Shape::Sphere { radius } => Mesh::ball(*radius, (limit / 4).isqrt().clamp(3, 32) as u32),
        Shape::Solid(solid) => solid.triangles().simplified(limit),
        _ => Mesh::default(),
    }
}

/// All copies as one binary STL file. That format rounds to single precision.
pub fn scene_stl(problem: &Problem, layout: &Layout) -> Vec<u8> {
    let meshes: Vec<Mesh> = problem.items.iter().map(|item| item_triangles(&item.shape, usize::MAX)).collect();
    let count: usize = layout.placements.iter().map(|placement| meshes[placement.item].triangles.len()).sum();
    let mut bytes = format!("{:80}", "phipack").into_bytes();
    bytes.extend((count as u32).to_le_bytes());
    for (item, motion) in placements(layout) {
        for corners in meshes[item].facets() {
            let [a, b, c] = corners.map(|corner| motion.apply(layout.scale * corner));
            let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
            bytes.extend(vectors.iter().flat_map(|vector| vector.as_vec3().to_array()).flat_map(f32::to_le_bytes));
            bytes.extend([0, 0]);
        }
    }
    bytes
}

/// The item of each copy, and the motion that places it once it is scaled.
pub(crate) fn placements(layout: &Layout) -> impl Iterator<Item = (usize, Motion)> {
    layout.placements.iter().map(|placement| {
        let (position, turn) = placement.pose.in_space();
        (placement.item, Motion::new(position, turn))
    })
}
