//! Tiny copies at random points, from which the papers' method grows a layout.

use phipack_geometry::DVec3;
use phipack_model::{Layout, Placement};
use rand::RngExt;

use crate::Random;
use crate::container::Boundary;
use crate::frame::moved_to;
use crate::polish::{Polisher, Spacing, tethered_pairs};
use crate::run::Run;
use crate::search::scatter;

/// The copies start at this scale, in a container that they will fill to this share.
const TINY: f64 = 0.02;
const DENSITY: f64 = 0.55;
/// How often each pair with a greatest distance is drawn together.
const GATHERINGS: usize = 30;
/// So many points are tried for a copy that lies on a pin, each for this much work.
const MOST_DRAWS: usize = 200;
const DRAW_WORK: u64 = 10;

/// Random points, of which those with a greatest distance are drawn together. A step that had far to pull them
/// would loosen all its other requirements too. A copy that may be mirrored is so by an even chance.
pub fn copies(polisher: &Polisher, random: &mut Random, run: &mut Run) -> Layout {
    let problem = polisher.problem;
    let mut layout = scatter(problem, DENSITY, TINY, random);
    for placement in &mut layout.placements {
        let image = run.frame.mirror_images[placement.item].filter(|_| random.random());
        placement.item = image.unwrap_or(placement.item);
    }
    let pairs = tethered_pairs(problem, &layout);
    for &Spacing { copies: [first, second], distance } in std::iter::repeat_n(&pairs, GATHERINGS).flatten() {
        let [here, there] = [first, second].map(|copy| layout.placements[copy].pose.in_space().0);
        let pull = (there - here - (there - here).clamp_length_max(distance)) / 2.0;
        layout.placements[first].pose = moved_to(&layout.placements[first].pose, here + pull);
        layout.placements[second].pose = moved_to(&layout.placements[second].pose, there - pull);
    }
    clear_pins(polisher, &mut layout, random, run);
    layout
}

/// Where there are pins, makes the copies tiny and draws new points for those on a pin. No step would free them.
pub fn clear_pins(polisher: &Polisher, layout: &mut Layout, random: &mut Random, run: &mut Run) {
    if polisher.pins.is_empty() {
        return;
    }
    layout.scale = TINY;
    let (low, high) = Boundary::new(&polisher.problem.container.shape).bounds(&layout.sizes);
    let mut alone = Layout { placements: Vec::new(), ..layout.clone() };
    for placement in &mut layout.placements {
        let given = *placement;
        let draw = |_| {
            let point = low + (high - low) * DVec3::from(random.random::<[f64; 3]>());
            Placement { pose: moved_to(&given.pose, point), ..given }
        };
        let is_free = |trial: &Placement| {
            run.record.work += DRAW_WORK;
            alone.placements = vec![*trial];
            polisher.is_feasible(&alone)
        };
        *placement = std::iter::once(given).chain((0..MOST_DRAWS).map(draw)).find(is_free).unwrap_or(given);
    }
}
