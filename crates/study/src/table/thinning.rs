//! Takes copies out of a packing, and leaves the others and the containers as they are.

use phipack_geometry::{DVec3, SortByNumber};
use phipack_model::removal::Pull;
use phipack_model::{Layout, Objective, Problem, Solution, least_distance};

/// `larger` with no more copies than the problem has. Every rule holds between single copies, so what is left is valid
/// and no worse. The emptiest containers lose theirs first, since they may then be spared.
pub fn thinned(larger: &Solution, problem: &Problem) -> Solution {
    let mut wanted: Vec<usize> = problem.items.iter().map(|item| item.count).collect();
    let mut layouts: Vec<&Layout> = larger.layouts.iter().collect();
    layouts.sort_by_number(|layout| -layout.density(problem));
    let layouts = layouts.into_iter().map(|layout| thinned_layout(layout, problem, &mut wanted));
    Solution { layouts: layouts.filter(|layout| !layout.placements.is_empty()).collect() }
}

/// Keeps the copies nearest to the middle, around which a later start can close the container. They are taken off
/// `wanted`.
fn thinned_layout(layout: &Layout, problem: &Problem, wanted: &mut [usize]) -> Layout {
    let positions: Vec<DVec3> = layout.placements.iter().map(|placement| placement.pose.in_space().0).collect();
    let middle = positions.iter().sum::<DVec3>() / positions.len() as f64;
    let mut order: Vec<usize> = (0..positions.len()).collect();
    order.sort_by_number(|&index| positions[index].distance(middle));

    let mut placements = Vec::new();
    let mut new_indices = vec![None; order.len()];
    for index in order {
        let placement = layout.placements[index];
        if wanted[placement.item] > 0 {
            wanted[placement.item] -= 1;
            new_indices[index] = Some(placements.len());
            placements.push(placement);
        }
    }
    let renumbered = |pull: &Pull| Some(Pull { placement: new_indices[pull.placement]?, ..*pull });
    let removal = layout.removal.iter().filter_map(renumbered).collect();
    let mut thinned = Layout { placements, removal, ..layout.clone() };
    if problem.objective == Objective::Clearance {
        thinned.clearance = least_distance(problem, &thinned).max(layout.clearance);
    }
    thinned
}
