//! Turns every triangle outwards.

use glam::DVec3;

use super::side::sorted_sides;
use crate::spatial::surface::{Surface, tree_of};
use crate::spatial::{Mesh, SolidError};

/// A shell is closed if its area vectors cancel to this share of its area.
const CLOSED: f64 = 1e-9;

/// The triangles that hang together, each with whether it looks the other way than the first.
type Shell = Vec<(usize, bool)>;

/// Each shell is turned to agree with most of its area. One that then looks inwards is a cavity if it lies inside the
/// others, and is turned outwards if not.
pub(super) fn outwards(mesh: &mut Mesh) -> Result<(), SolidError> {
    let shells = shells(mesh);
    for shell in &shells {
        let vote: f64 =
            shell.iter().map(|&(index, other)| if other { -area(mesh, index) } else { area(mesh, index) }).sum();
        shell
            .iter()
            .filter(|(_, other)| *other == (vote >= 0.0))
            .for_each(|(index, _)| mesh.triangles[*index].swap(1, 2));
    }
    if mesh.volume() < 0.0 {
        mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }
    if shells.len() > 1 {
        let tree = tree_of(mesh);
        for shell in &shells {
            if is_inside_out(Surface { mesh, tree: &tree }, shell) {
                shell.iter().for_each(|(index, _)| mesh.triangles[*index].swap(1, 2));
            }
        }
    }
    for uses in sorted_sides(mesh).chunk_by(|a, b| a.edge == b.edge) {
        if 2 * uses.iter().filter(|side| side.rising).count() != uses.len() {
            let [from, to] = uses[0].edge.map(|end| mesh.vertices[end as usize]);
            return Err(SolidError::Twisted { from, to });
        }
    }
    Ok(())
}

/// Whether the shell is closed, looks inwards, and is no cavity.
fn is_inside_out(surface: Surface, shell: &Shell) -> bool {
    let facets = || shell.iter().map(|(index, _)| surface.mesh.corners(*index));
    let origin = surface.mesh.corners(shell[0].0)[0];
    let normals = || facets().map(|[a, b, c]| (b - a).cross(c - a));
    let closed = normals().sum::<DVec3>().length() <= CLOSED * normals().map(DVec3::length).sum::<f64>();
    let volume: f64 = facets().map(|[a, b, c]| (a - origin).cross(b - origin).dot(c - origin)).sum();
    let of_others = |triangle: usize| shell.binary_search_by_key(&triangle, |(index, _)| *index).is_err();
    closed && volume < 0.0 && facets().any(|[a, b, c]| surface.winding((a + b + c) / 3.0, of_others) <= 0)
}

pub(in crate::spatial) fn largest_of_each_shell(mesh: &Mesh) -> impl Iterator<Item = usize> {
    shells(mesh).into_iter().filter_map(|shell| {
        shell.iter().map(|(index, _)| *index).max_by(|a, b| area(mesh, *a).total_cmp(&area(mesh, *b)))
    })
}

fn area(mesh: &Mesh, triangle: usize) -> f64 {
    let [a, b, c] = mesh.corners(triangle);
    (b - a).cross(c - a).length() / 2.0
}

fn shells(mesh: &Mesh) -> Vec<Shell> {
    let mut neighbours: Vec<Vec<(usize, bool)>> = vec![Vec::new(); mesh.triangles.len()];
    for uses in sorted_sides(mesh).chunk_by(|a, b| a.edge == b.edge) {
        if let [a, b] = uses {
            neighbours[a.triangle].push((b.triangle, a.rising == b.rising));
            neighbours[b.triangle].push((a.triangle, a.rising == b.rising));
        }
    }
    let mut seen = vec![false; neighbours.len()];
    let mut shells = Vec::new();
    for first in 0..neighbours.len() {
        let (mut shell, mut pending) = (Shell::new(), vec![(first, false)]);
        while let Some((triangle, other)) = pending.pop() {
            if !std::mem::replace(&mut seen[triangle], true) {
                shell.push((triangle, other));
                pending.extend(neighbours[triangle].iter().map(|&(next, disagrees)| (next, other != disagrees)));
            }
        }
        shell.sort_unstable();
        shells.extend((!shell.is_empty()).then_some(shell));
    }
    shells
}
