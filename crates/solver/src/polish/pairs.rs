//! The pairs of bodies that a subproblem has to constrain, in 2D and 3D.

use phipack_geometry::{DVec3, SortByNumber};
use phipack_model::{Layout, Problem};

use super::subproblem::{Gap, Subproblem};

/// Two copies, by their places in the layout, and the greatest distance between them.
pub struct Spacing {
    pub copies: [usize; 2],
    pub distance: f64,
}

/// What a body stays within during a step.
#[derive(Clone, Copy)]
pub struct Ball {
    pub centre: DVec3,
    pub radius: f64,
}

/// Keeps near bodies apart, and tethered ones near. `bodies` has the layout's copies, and then the pins.
pub fn constrain_pairs<B>(
    subproblem: &mut Subproblem,
    bodies: &[B],
    ball: fn(&B) -> Ball,
    keep_apart: fn(&mut Subproblem, [&B; 2], Gap),
    keep_near: fn(&mut Subproblem, [&B; 2], f64),
) {
    let balls: Vec<Ball> = bodies.iter().map(ball).collect();
    for (pair, gap) in near_pairs(subproblem, &balls) {
        keep_apart(subproblem, pair.map(|body| &bodies[body]), gap);
    }
    for Spacing { copies, distance } in tethered_pairs(subproblem.problem, subproblem.layout) {
        keep_near(subproblem, copies.map(|copy| &bodies[copy]), distance);
    }
}

/// The pairs whose balls come nearer than their least distance, by sweep and prune along the longest axis.
fn near_pairs(subproblem: &Subproblem, balls: &[Ball]) -> Vec<([usize; 2], Gap)> {
    let Problem { items, distances, .. } = subproblem.problem;
    let given = distances.iter().filter_map(|rule| rule.min).chain(items.iter().map(|item| item.wall));
    let widest = given.map(|distance| distance + subproblem.margin).fold(subproblem.clearance.most, f64::max);
    let axis = balls.iter().map(|ball| (ball.centre - balls[0].centre).abs()).sum::<DVec3>().max_position();
    let front = |body: usize| balls[body].centre[axis] - balls[body].radius;
    let mut order: Vec<usize> = (0..balls.len()).collect();
    order.sort_by_number(|&index| front(index));
    let mut pairs = Vec::new();
    for (place, &first) in order.iter().enumerate() {
        let Ball { centre, radius } = balls[first];
        let back = centre[axis] + radius + widest;
        for &second in order[place + 1..].iter().take_while(|&&second| front(second) < back) {
            let room = centre.distance(balls[second].centre) - radius - balls[second].radius;
            if room < widest {
                let gap = gap_between(subproblem, [first, second]).filter(|gap| room < gap.most);
                pairs.extend(gap.map(|gap| ([first, second], gap)));
            }
        }
    }
    pairs
}

/// `None` for two pins, which may overlap.
fn gap_between(subproblem: &Subproblem, pair: [usize; 2]) -> Option<Gap> {
    let Subproblem { problem, layout, margin, clearance, .. } = *subproblem;
    let given = match pair.map(|body| layout.placements.get(body).map(|placement| placement.item)) {
        [Some(first), Some(second)] if !problem.has_own_minimum(first, second) => return Some(clearance),
        [Some(first), Some(second)] => problem.distances_between(first, second).min,
        [Some(item), None] | [None, Some(item)] => problem.items[item].wall,
        [None, None] => return None,
    };
    Some(Gap::fixed(given + margin))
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
