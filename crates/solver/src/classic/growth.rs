//! Tiny copies at random points grow to full size, and then the container shrinks
//! (Melashenko and Sharai; Pankratov, Romanova and Subbota).

use phipack_model::{Container, Layout, Objective, Problem};

use crate::Random;
use crate::container::{Boundary, free_circle};
use crate::frame::moved_to;
use crate::polish::{Condition, Polisher, Spacing, tethered_pairs};
use crate::run::Run;
use crate::search::scatter;

/// The copies start at this scale, in a container that they will fill to this share.
const TINY: f64 = 0.02;
const DENSITY: f64 = 0.55;
/// At this scale they count as grown.
const FULL_SIZE: f64 = 1.0 - 1e-6;
/// How often a container that proves too small is enlarged, and by what factor beyond the growth still to come.
const ENLARGEMENTS: usize = 4;
const SPARE_ROOM: f64 = 1.1;
/// How often each pair with a greatest distance is drawn together.
const GATHERINGS: usize = 30;

pub fn from_tiny_copies(polisher: &Polisher, random: &mut Random, run: &mut Run) {
    let start = match polisher.problem.objective {
        Objective::Scale => Some(tiny_copies(polisher.problem, random)),
        _ => grow(polisher, random, run),
    };
    if let Some(start) = start {
        polisher.polish(start, Condition::Loose, u64::MAX, run);
    }
}

/// Random points, of which those with a greatest distance are drawn together. A step that had far to pull them
/// would loosen all its other requirements too.
fn tiny_copies(problem: &Problem, random: &mut Random) -> Layout {
    let mut layout = scatter(problem, DENSITY, TINY, random);
    let pairs = tethered_pairs(problem, &layout);
    for &Spacing { copies: [first, second], distance } in std::iter::repeat_n(&pairs, GATHERINGS).flatten() {
        let [here, there] = [first, second].map(|copy| layout.placements[copy].pose.in_space().0);
        let pull = (there - here - (there - here).clamp_length_max(distance)) / 2.0;
        layout.placements[first].pose = moved_to(&layout.placements[first].pose, here + pull);
        layout.placements[second].pose = moved_to(&layout.placements[second].pose, there - pull);
    }
    layout
}

/// A valid layout in a roomy container, or the nearest to one that growth reached.
fn grow(polisher: &Polisher, random: &mut Random, run: &mut Run) -> Option<Layout> {
    let mut roomy = polisher.problem.clone();
    if Boundary::new(&roomy.container.shape).hull.is_some() {
        roomy.container = free_circle();
    }
    let mut layout = tiny_copies(&roomy, random);
    for _ in 0..=ENLARGEMENTS {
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
