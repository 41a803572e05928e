//! Turns every triangle outwards.

use std::collections::VecDeque;

use crate::spatial::Mesh;
use crate::spatial::shell::{shells, sorted_sides};
use crate::spatial::surface::{Surface, tree_of};

/// Triangles that hang together by edges of their own, each with whether it looks the other way than the first.
type Patch = Vec<(usize, bool)>;

/// Each patch is turned to agree with most of its area.
pub(super) fn alike(mesh: &mut Mesh) {
    for patch in patches(mesh) {
        let vote: f64 = patch.iter().map(|&(index, other)| if other { -1.0 } else { 1.0 } * mesh.area(index)).sum();
        let outvoted = patch.iter().filter(|(_, other)| *other == (vote >= 0.0));
        outvoted.for_each(|(index, _)| mesh.triangles[*index].swap(1, 2));
    }
}

/// A shell of a closed mesh that looks inwards is a cavity if it lies inside the others, and is turned outwards if not.
pub(super) fn outwards(mesh: &mut Mesh) {
    if mesh.volume() < 0.0 {
        mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }
    let mut inward = shells(mesh);
    inward.retain(|shell| shell.len() < mesh.triangles.len() && mesh.subset(shell).volume() < 0.0);
    if inward.is_empty() {
        return;
    }
    let tree = tree_of(mesh);
    for shell in &inward {
        if !is_inside_others(Surface { mesh, tree: &tree }, shell) {
            shell.iter().for_each(|index| mesh.triangles[*index].swap(1, 2));
        }
    }
}

fn is_inside_others(surface: Surface, shell: &[usize]) -> bool {
    let of_others = |triangle: usize| shell.binary_search(&triangle).is_err();
    let mut facets = shell.iter().map(|index| surface.mesh.corners(*index));
    facets.all(|[a, b, c]| surface.winding((a + b + c) / 3.0, of_others) > 0)
}

fn patches(mesh: &Mesh) -> Vec<Patch> {
    let mut neighbours: Vec<Vec<(usize, bool)>> = vec![Vec::new(); mesh.triangles.len()];
    for uses in sorted_sides(mesh).chunk_by(|a, b| a.edge == b.edge) {
        if let [a, b] = uses {
            neighbours[a.triangle].push((b.triangle, a.rising == b.rising));
            neighbours[b.triangle].push((a.triangle, a.rising == b.rising));
        }
    }
    let mut seen = vec![false; neighbours.len()];
    let mut patches = Vec::new();
    for first in 0..neighbours.len() {
        let mut patch = Patch::new();
        let mut pending = VecDeque::from([(first, false)]);
        while let Some((triangle, other)) = pending.pop_back() {
            if std::mem::replace(&mut seen[triangle], true) {
                continue;
            }
            patch.push((triangle, other));
            // Neighbours that agree go first, so that a twist in the surface stays where the file has it.
            for &(next, disagrees) in &neighbours[triangle] {
                if disagrees { pending.push_front((next, !other)) } else { pending.push_back((next, other)) }
            }
        }
        patches.extend((!patch.is_empty()).then_some(patch));
    }
    patches
}
