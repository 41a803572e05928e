//! The pairs of copies that a subproblem has to constrain, in 2D and 3D.

use phipack_geometry::DVec3;
use phipack_model::{Layout, Problem};

use super::subproblem::Subproblem;

/// Two copies, by their places in the layout, and the least or the greatest distance between them.
pub struct Spacing {
    pub copies: [usize; 2],
    pub distance: f64,
}

/// Adds the requirements for a least or a greatest distance between two bodies.
type Constrain<B> = fn(&mut Subproblem, [&B; 2], f64);

/// Keeps near bodies apart, and tethered ones near. Each stays within its `outer_reach` of its starting position.
pub fn constrain_pairs<B>(
    subproblem: &mut Subproblem,
    bodies: &[B],
    outer_reach: fn(&B) -> f64,
    keep_apart: Constrain<B>,
    keep_near: Constrain<B>,
) {
    let reaches: Vec<f64> = bodies.iter().map(outer_reach).collect();
    for Spacing { copies, distance } in near_pairs(subproblem.problem, subproblem.layout, &reaches) {
        keep_apart(subproblem, copies.map(|copy| &bodies[copy]), distance + subproblem.margin);
    }
    for Spacing { copies, distance } in tethered_pairs(subproblem.problem, subproblem.layout) {
        keep_near(subproblem, copies.map(|copy| &bodies[copy]), distance);
    }
}

/// The pairs whose balls come nearer than their least distance, by sweep and prune along the longest axis.
fn near_pairs(problem: &Problem, layout: &Layout, radii: &[f64]) -> Vec<Spacing> {
    let positions: Vec<DVec3> = layout.placements.iter().map(|placement| placement.pose.in_space().0).collect();
    let widest = problem.widest_gap();
    let axis = positions.iter().map(|position| (position - positions[0]).abs()).sum::<DVec3>().max_position();
    let front = |copy: usize| positions[copy][axis] - radii[copy];
    let mut order: Vec<usize> = (0..positions.len()).collect();
    order.sort_by(|&a, &b| front(a).total_cmp(&front(b)));
    let mut pairs = Vec::new();
    for (place, &first) in order.iter().enumerate() {
        let back = positions[first][axis] + radii[first] + widest;
        for &second in order[place + 1..].iter().take_while(|&&second| front(second) < back) {
            let room = positions[first].distance(positions[second]) - radii[first] - radii[second];
            if room < widest {
                let least =
                    problem.distances_between(layout.placements[first].item, layout.placements[second].item).min;
                pairs.extend((room < least).then_some(Spacing { copies: [first, second], distance: least }));
            }
        }
    }
    pairs
}

/// The pairs that have a greatest distance.
pub fn tethered_pairs(problem: &Problem, layout: &Layout) -> Vec<Spacing> {
    let copies_of =
        |item: usize| (0..layout.placements.len()).filter(move |&copy| layout.placements[copy].item == item);
    let mut pairs = Vec::new();
    for rule in &problem.distances {
        let Some(distance) = rule.max else { continue };
        let [a, b] = rule.between;
        for first in copies_of(a) {
            let partners = copies_of(b).filter(|&second| a != b || second > first);
            pairs.extend(partners.map(|second| Spacing { copies: [first, second], distance }));
        }
    }
    pairs
}
