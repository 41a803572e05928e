//! The warning that a packing of meshes may not come apart.

use phipack_geometry::Shape;
use phipack_model::{Item, Problem, Solution};

use crate::wording::listing;

/// `None` unless the problem has a mesh, is not separable, and no removal is found. The solution must have passed the
/// check.
pub fn interlocking_warning(problem: &Problem, solution: &Solution) -> Option<String> {
    let is_mesh = |item: &Item| matches!(&item.shape, Shape::Solid(solid) if solid.mesh().is_some());
    if problem.separable || !problem.items.iter().any(is_mesh) {
        return None;
    }
    let mut stuck = Vec::new();
    for layout in &solution.layouts {
        let copies = layout.find_removal(problem).err().unwrap_or_default();
        stuck.extend(copies.into_iter().map(|copy| layout.placements[copy].item));
    }
    let count = stuck.len();
    stuck.sort_unstable();
    stuck.dedup();
    let names = listing(stuck.into_iter().map(|item| format!("{:?}", problem.items[item].name)));
    (count > 0).then(|| {
        format!(
            "no way was found to take the packing apart: {count} copies (of {names}) may be linked or trapped; \
             --separable packs them so that they come apart"
        )
    })
}
