//! Packings that are built copy by copy, and are valid by construction. The best of them is the first packing.
//!
//! `fill` has the constructions, each of which fills a given `room` with `part`s. `nesting` first puts parts into
//! holes, `sizing` looks for the least room that takes them all, and `trim` draws the container tight. `tiling` goes
//! on from there where the parts are boxes.

mod body;
mod fill;
mod nesting;
mod part;
mod room;
mod sizing;
pub mod tiling;
mod trim;
mod turns;

use phipack_model::Layout;

use self::fill::Construction;
use self::nesting::Nest;
use self::part::{Part, copy_count};
use self::sizing::Sizing;
use crate::polish::Polisher;
use crate::run::Run;

/// The proportions tried where several sizes are free. With many copies they matter little, and the first will do.
const PROPORTIONS: [f64; 3] = [1.04, 1.3, 0.85];
const MANY_COPIES: usize = 500;

/// Offers the run the best packing that the constructions give, if any gives one.
pub fn pack(polisher: &Polisher, run: &mut Run) {
    let problem = polisher.problem;
    let parts = Part::all(problem, polisher.shapes);
    let mut nest = Nest::new(problem, &parts, problem.widest_gap());
    let constructions = Construction::suited_to(&nest.loose);
    let proportions = if copy_count(&nest.loose) > MANY_COPIES { &PROPORTIONS[..1] } else { &PROPORTIONS };
    let sizings = Sizing::all(problem, polisher.shapes, &nest.loose, proportions);

    let mut layouts: Vec<(f64, Layout)> = Vec::new();
    for sizing in &sizings {
        let mut ceiling = f64::INFINITY;
        for construction in &constructions {
            let budget = construction.budget(&nest.loose) / sizings.len() as f64;
            if let Some(layout) = sizing.least(*construction, &parts, &mut nest, ceiling, budget) {
                ceiling = ceiling.min(sizing.factor_of(&layout));
                layouts.push((sizing.cost(&layout), layout));
            }
        }
    }
    layouts.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Only a greatest distance between items can make the check refuse one.
    for (_, mut layout) in layouts {
        layout.sizes.truncate(problem.container.sizes.len());
        polisher.shapes.wrap(problem, &mut layout);
        if run.offer(&layout).is_ok() {
            return;
        }
    }
}
