//! What a scene holds: each surface once, and where its copies are.

use phipack_geometry::Shape;
use phipack_geometry::spatial::{Mesh, Motion};
use phipack_model::{Layout, Problem};

use crate::write::solids::{item_triangles, placements};

pub(super) struct Contents {
    pub surfaces: Vec<Surface>,
    pub instances: Vec<Instance>,
}

pub(super) struct Surface {
    /// Manifold, and at the layout's scale.
    pub mesh: Mesh,
    /// The first item that has it. All spheres share one.
    pub item: usize,
}

/// One copy: a surface, resized and then moved.
pub(super) struct Instance {
    pub item: usize,
    pub surface: usize,
    pub scale: f64,
    pub motion: Motion,
}

impl Contents {
    pub fn of(problem: &Problem, layout: &Layout) -> Self {
        let mut surfaces = Vec::new();
        let mut surface_of = vec![None; problem.items.len()];
        let mut first_sphere = None;
        let instance = |(item, motion): (usize, Motion)| {
            let (owner, scale) = match problem.items[item].shape {
                Shape::Sphere { radius } => {
                    let (first, first_radius) = *first_sphere.get_or_insert((item, radius));
                    (first, radius / first_radius)
                }
                _ => (item, 1.0),
            };
            let surface = *surface_of[owner].get_or_insert_with(|| {
                let shape = &problem.items[owner].shape;
                let mut mesh = item_triangles(shape, usize::MAX);
                // The convex parts of a polyhedron have vertices of their own already.
                if matches!(shape, Shape::Solid(solid) if solid.mesh().is_some()) {
                    mesh = mesh.manifold();
                }
                mesh.vertices.iter_mut().for_each(|vertex| *vertex *= layout.scale);
                surfaces.push(Surface { mesh, item: owner });
                surfaces.len() - 1
            });
            Instance { item, surface, scale, motion }
        };
        let instances = placements(layout).map(instance).collect();
        Self { surfaces, instances }
    }
}
