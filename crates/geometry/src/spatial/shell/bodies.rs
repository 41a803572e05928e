//! The bodies of a mesh: the sets of shells that touch, overlap or hold each other.

use glam::DVec3;

use super::pairing::shells;
use super::sets::Sets;
use crate::spatial::separation::apart;
use crate::spatial::surface::{Surface, tree_of};
use crate::spatial::tree::Tree;
use crate::spatial::{Bounds, Mesh, Motion};

/// Shells within this share of the diagonal touch.
const TOUCHING: f64 = 1e-5;

/// The triangles of each body of a closed mesh.
pub(in crate::spatial) fn bodies(mesh: &Mesh) -> Vec<Vec<usize>> {
    let shells = shells(mesh);
    if shells.len() == 1 {
        return shells;
    }
    let reach = TOUCHING * mesh.bounds().size().length();
    let meshes: Vec<Mesh> = shells.iter().map(|shell| mesh.subset(shell)).collect();
    let trees: Vec<Tree> = meshes.iter().map(tree_of).collect();
    let surface = |shell: usize| Surface { mesh: &meshes[shell], tree: &trees[shell] };
    let all = Tree::new(trees.iter().map(Tree::bounds));
    let mut sets = Sets::new(shells.len());
    for (shell, tree) in trees.iter().enumerate() {
        for other in all.within(&tree.bounds(), reach) {
            if other < shell && sets.root(other) != sets.root(shell) && meet(surface(shell), surface(other), reach) {
                sets.join(shell, other);
            }
        }
    }
    let triangles = |body: &Vec<usize>| body.iter().flat_map(|shell| &shells[*shell]).copied().collect();
    sets.into_groups().iter().map(triangles).collect()
}

fn meet(first: Surface, second: Surface, reach: f64) -> bool {
    let holds = |outer: Surface, inner: Surface| outer.winding(inner.mesh.vertices[0], |_| true) != 0;
    let touches = |corners: [DVec3; 3]| {
        let gap = |other: usize| apart(&corners, &second.mesh.corners(other), &Motion::IDENTITY, reach);
        let near = second.tree.within(&Bounds::around(corners), reach);
        near.into_iter().any(|other| gap(other).is_none_or(|found| found.gap <= reach))
    };
    holds(first, second) || holds(second, first) || first.mesh.facets().any(touches)
}
