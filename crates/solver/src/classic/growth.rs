//! Tiny copies at random points grow to full size, and then the container shrinks
//! (Melashenko and Sharai; Pankratov, Romanova and Subbota).

use phipack_model::{Container, Layout, Objective, Problem};

use super::tiny;
use crate::Random;
use crate::container::{Boundary, free_circle};
use crate::frame::moved_to;
use crate::polish::{Condition, Polisher};
use crate::run::Run;

/// At this scale the copies count as grown.
const FULL_SIZE: f64 = 1.0 - 1e-6;
/// How often a container that proves too small is enlarged, and by what factor beyond the growth still to come.
const ENLARGEMENTS: usize = 4;
const SPARE_ROOM: f64 = 1.1;

pub fn from_tiny_copies(polisher: &Polisher, random: &mut Random, run: &mut Run) {
    let start = match polisher.problem.objective {
        Objective::Scale => Some(tiny::copies(polisher, random, run)),
        _ => grow(polisher, random, run),
    };
    if let Some(start) = start {
        polisher.polish(start, Condition::Loose, u64::MAX, run);
    }
}

/// A valid layout in a roomy container, or the nearest to one that growth reached.
fn grow(polisher: &Polisher, random: &mut Random, run: &mut Run) -> Option<Layout> {
    let mut roomy = polisher.problem.clone();
    if Boundary::new(&roomy.container.shape).hull.is_some() {
        roomy.container = free_circle();
    }
    // A clearance that is the objective begins at the least that the user allows.
    let mut clearance = 0.0;
    if roomy.objective == Objective::Clearance {
        clearance = run.original.clearance / run.frame.unit;
        roomy = Problem { objective: Objective::Scale, clearance, ..roomy };
    }
    let in_roomy = Polisher { problem: &roomy, ..*polisher };
    let mut layout = tiny::copies(&in_roomy, random, run);
    for enlargements in 0..=ENLARGEMENTS {
        if enlargements > 0 {
            tiny::clear_pins(&in_roomy, &mut layout, random, run);
        }
        let container = Container::new(roomy.container.shape.clone(), layout.sizes.iter().copied().map(Some).collect());
        let problem = Problem { container, objective: Objective::Scale, max_scale: Some(1.0), ..roomy.clone() };
        layout =
            Polisher { problem: &problem, ..*polisher }
                .improve(layout, Condition::Loose, u64::MAX, run, |_, _| Ok(()))?;
        if layout.scale > FULL_SIZE {
            break;
        }
        enlarge(&mut layout, &roomy);
    }
    layout.scale = 1.0;
    layout.clearance = clearance;
    layout.sizes.truncate(polisher.problem.container.sizes.len());
    polisher.shapes.wrap(polisher.problem, &mut layout);
    Some(layout)
}

/// Stretches the free sizes, and the positions with them, by what the copies still have to grow.
fn enlarge(layout: &mut Layout, problem: &Problem) {
    let factors = problem
        .container
        .sizes
        .iter()
        .map(|fixed| if fixed.is_some() { 1.0 } else { SPARE_ROOM / layout.scale.max(0.5) });
    let factors: Vec<f64> = factors.collect();
    let stretch = Boundary::new(&problem.container.shape).stretch(&factors);
    layout.sizes.iter_mut().zip(&factors).for_each(|(size, factor)| *size *= factor);
    for placement in &mut layout.placements {
        placement.pose = moved_to(&placement.pose, placement.pose.in_space().0 * stretch);
    }
}
