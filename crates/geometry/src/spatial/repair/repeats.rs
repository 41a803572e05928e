//! Vertices and faces that a file lists too often, or too seldom.

use std::collections::{HashMap, HashSet};

use glam::DVec3;

use crate::SortByNumber;
use crate::spatial::Mesh;
use crate::spatial::mesh::least_first;
use crate::spatial::shell::{Side, balance, shells, sorted_sides};

/// The most shells that may have one patch in common.
const MOST_COPIES: i32 = 4;

/// Merges equal vertices, and drops unused ones and triangles that are repeated or have collapsed.
pub(super) fn tidy(mesh: &mut Mesh) {
    let mut numbers: HashMap<[u64; 3], u32> = HashMap::new();
    let mut seen = HashSet::new();
    let mut tidied = Mesh::default();
    // Adding zero makes -0 and 0 the same.
    let key = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
    for corners in mesh.facets().filter(|[a, b, c]| a != b && b != c && c != a) {
        let triangle = corners.map(|corner| {
            *numbers.entry(key(corner)).or_insert_with(|| {
                tidied.vertices.push(corner);
                tidied.vertices.len() as u32 - 1
            })
        });
        if seen.insert(least_first(triangle)) {
            tidied.triangles.push(triangle);
        }
    }
    *mesh = tidied;
}

/// Some programs write every face once for each of its sides. Of a tidy mesh like that, this keeps the first of each.
pub(super) fn keep_one_side(mesh: &mut Mesh) {
    let unturned = |mut triangle: [u32; 3]| {
        triangle.sort_unstable();
        triangle
    };
    let mut seen = HashSet::new();
    let first: Vec<[u32; 3]> = mesh.triangles.iter().copied().filter(|each| seen.insert(unturned(*each))).collect();
    if 2 * first.len() == mesh.triangles.len() {
        mesh.triangles = first;
    }
}

/// Where a patch meets other faces all round its rim, and the edges there are out of balance, takes it as often as
/// closes the mesh: never if it is a repeat or an inner wall, turned over if it looks the wrong way, and more than once
/// if shells have it in common. Small patches go first. Returns how many triangles were dropped.
pub(super) fn balance_patches(mesh: &mut Mesh) -> usize {
    let sides = sorted_sides(mesh);
    let open: Vec<&[Side]> = sides.chunk_by(|a, b| a.edge == b.edge).filter(|uses| balance(uses) != 0).collect();
    if open.iter().all(|uses| uses.len() <= 2) {
        return 0;
    }
    let mut open_edges_of: HashMap<usize, Vec<(usize, i32)>> = HashMap::new();
    for (edge, uses) in open.iter().enumerate() {
        uses.iter().for_each(|side| open_edges_of.entry(side.triangle).or_default().push((edge, balance(&[*side]))));
    }
    let mut balances: Vec<i32> = open.iter().map(|uses| balance(uses)).collect();
    let mut patches: Vec<(f64, Vec<usize>)> =
        shells(mesh).into_iter().map(|patch| (patch.iter().map(|each| mesh.area(*each)).sum(), patch)).collect();
    patches.sort_by_number(|entry| entry.0);
    let on_rims: HashSet<[u32; 3]> = open_edges_of.keys().map(|each| least_first(mesh.triangles[*each])).collect();
    let has_reverse = |triangle: &usize| {
        let [a, b, c] = mesh.triangles[*triangle];
        on_rims.contains(&least_first([a, c, b]))
    };
    let mut copies = vec![1; mesh.triangles.len()];
    for (_, patch) in &patches {
        let mut rim: HashMap<usize, i32> = HashMap::new();
        for &(edge, own) in patch.iter().filter_map(|triangle| open_edges_of.get(triangle)).flatten() {
            *rim.entry(edge).or_default() += own;
        }
        rim.retain(|_, own| *own != 0);
        let closes = |times: &i32| {
            rim.iter().all(|(&edge, own)| open[edge].len() > 2 && balances[edge] + (times - 1) * own == 0)
        };
        // Rather than outnumber its own reverse, a patch waits for that to be dropped.
        let most = if patch.iter().any(has_reverse) { 1 } else { MOST_COPIES };
        if let Some(times) = (-1..=most).find(closes).filter(|_| !rim.is_empty()) {
            rim.keys().for_each(|edge| balances[*edge] = 0);
            patch.iter().for_each(|triangle| copies[*triangle] = times);
        }
    }
    let repeated = mesh.triangles.iter().zip(&copies).flat_map(|(&[a, b, c], &times)| {
        std::iter::repeat_n(if times < 0 { [a, c, b] } else { [a, b, c] }, times.unsigned_abs() as usize)
    });
    mesh.triangles = repeated.collect();
    *mesh = mesh.subset(&(0..mesh.triangles.len()).collect::<Vec<_>>());
    copies.iter().filter(|times| **times == 0).count()
}
