//! Tiny copies at random points grow to full size, and then the container shrinks.

use phipack_geometry::DVec3;
use phipack_model::{Container, ContainerShape, Layout, Objective, Problem};

use crate::Random;
use crate::frame::moved_to;
use crate::measures::extent_of;
use crate::polish::{Polisher, Start, tethered_pairs};
use crate::run::Run;
use crate::search::scatter;

/// The copies start at this scale, in a container that they will fill to this share.
const TINY: f64 = 0.02;
const DENSITY: f64 = 0.55;
/// How often a container that proves too small is enlarged.
const ENLARGEMENTS: usize = 4;
const GATHERINGS: usize = 30;

pub fn from_tiny_copies(polisher: &Polisher, random: &mut Random, run: &mut Run) {
    let start = match polisher.problem.objective {
        Objective::Scale => Some(tiny_copies(polisher.problem, random)),
        _ => grow(polisher, random, run),
    };
    if let Some(start) = start {
        polisher.polish(start, Start::Loose, u64::MAX, run);
    }
}

/// Random points, of which those with a greatest distance are drawn together. A round that had far to pull them
/// would give way in all its other requirements too.
fn tiny_copies(problem: &Problem, random: &mut Random) -> Layout {
    let mut layout = scatter(problem, DENSITY, TINY, random);
    let pairs = tethered_pairs(problem);
    for &(first, second, most) in std::iter::repeat_n(&pairs, GATHERINGS).flatten() {
        let [here, there] = [first, second].map(|item| layout.placements[item].pose.in_space().0);
        let pull = (there - here - (there - here).clamp_length_max(most)) / 2.0;
        layout.placements[first].pose = moved_to(&layout.placements[first].pose, here + pull);
        layout.placements[second].pose = moved_to(&layout.placements[second].pose, there - pull);
    }
    layout
}

/// A valid layout in a roomy container, or the nearest to one that growth reached.
fn grow(polisher: &Polisher, random: &mut Random, run: &mut Run) -> Option<Layout> {
    let mut roomy = polisher.problem.clone();
    if let ContainerShape::Hull { .. } = roomy.container.shape {
        roomy.container = Container { shape: ContainerShape::Circle, sizes: vec![None] };
    }
    let mut layout = tiny_copies(&roomy, random);
    for _ in 0..=ENLARGEMENTS {
        let container =
            Container { shape: roomy.container.shape.clone(), sizes: layout.sizes.iter().copied().map(Some).collect() };
        let problem = Problem { container, objective: Objective::Scale, max_scale: Some(1.0), ..roomy.clone() };
        layout =
            Polisher { problem: &problem, ..*polisher }.improve(layout, Start::Loose, u64::MAX, run, |_, _| Ok(()))?;
        if layout.scale > 1.0 - 1e-6 {
            break;
        }
        enlarge(&mut layout, &roomy);
    }
    layout.scale = 1.0;
    layout.sizes.truncate(polisher.problem.container.sizes.len());
    polisher.shapes.wrap(polisher.problem, &mut layout);
    Some(layout)
}

/// Stretches the free sizes, and the positions with them, by what the items still have to grow and a bit.
fn enlarge(layout: &mut Layout, problem: &Problem) {
    let factors =
        problem.container.sizes.iter().map(|fixed| if fixed.is_some() { 1.0 } else { 1.1 / layout.scale.max(0.5) });
    let factors: Vec<f64> = factors.collect();
    let stretch = DVec3::from(extent_of(&problem.container.shape, &factors).1.map(|size| factors[size]));
    layout.sizes.iter_mut().zip(&factors).for_each(|(size, factor)| *size *= factor);
    layout
        .placements
        .iter_mut()
        .map(|placement| &mut placement.pose)
        .for_each(|pose| *pose = moved_to(pose, pose.in_space().0 * stretch));
}
