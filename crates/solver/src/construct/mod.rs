//! Packings that are built copy by copy, and are valid by construction. The best of them is the first packing.
//!
//! `fill` has the constructions, each of which fills a given `room` with `part`s. `nesting` first puts parts into
//! holes, `sizing` looks for the least room that takes them all, and `trim` draws the container tight. `tiling` goes
//! on from there where the parts are boxes.

mod envelope;
mod fill;
mod nesting;
mod part;
mod room;
mod sizing;
pub mod tiling;
mod trim;
mod turns;

use phipack_model::{Layout, Objective};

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
    let mut layouts = constructed(polisher, &parts);
    if layouts.is_empty() {
        layouts.extend(with_own_wall_distances(polisher, &parts));
    }
    layouts.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, mut layout) in layouts {
        layout.sizes.truncate(problem.container.sizes.len());
        polisher.shapes.wrap(problem, &mut layout);
        if run.offer(&layout).is_ok() {
            return;
        }
        debug_assert!(problem.distances.iter().any(|rule| rule.max.is_some()), "only a greatest distance is unheeded");
    }
}

/// Layouts with their costs.
fn constructed(polisher: &Polisher, parts: &[Part]) -> Vec<(f64, Layout)> {
    let problem = polisher.problem;
    let mut nest = Nest::new(problem, parts, problem.widest_gap());
    let constructions = Construction::suited_to(&nest.loose);
    // A box that fits only aslant has to be dropped.
    let last_resort = Some(Construction::Drop).filter(|drop| !constructions.contains(drop));
    let proportions = if copy_count(&nest.loose) > MANY_COPIES { &PROPORTIONS[..1] } else { &PROPORTIONS };
    let sizings = Sizing::all(problem, polisher.shapes, &nest.loose, proportions);
    let mut layouts = Vec::new();
    for sizing in &sizings {
        let mut ceiling = f64::INFINITY;
        for construction in constructions.iter().chain(&last_resort) {
            if Some(*construction) == last_resort && ceiling.is_finite() {
                break;
            }
            let budget = construction.budget(&nest.loose) / sizings.len() as f64;
            if let Some(layout) = sizing.least(*construction, parts, &mut nest, ceiling, budget) {
                ceiling = ceiling.min(sizing.factor_of(&layout));
                layouts.push((sizing.cost(&layout), layout));
            }
        }
    }
    layouts
}

/// For a container that is too narrow for some item at another's distance from the wall: each box takes its own along.
fn with_own_wall_distances(polisher: &Polisher, parts: &[Part]) -> Option<(f64, Layout)> {
    let problem = polisher.problem;
    let wall = |part: &Part| problem.items[part.item].wall;
    let least_wall = parts.iter().map(wall).fold(f64::INFINITY, f64::min);
    let padded: Vec<Part> = parts.iter().map(|part| part.padded(wall(part) - least_wall)).collect();
    let mut sizing = Sizing::all(problem, polisher.shapes, &padded, &PROPORTIONS[..1]).remove(0);
    // Under the scale objective no item is too large.
    if sizing.wall == least_wall || problem.objective == Objective::Scale {
        return None;
    }
    sizing.wall = least_wall;
    let budget = Construction::Shelves.budget(&padded);
    let layout = sizing.least(Construction::Shelves, parts, &mut Nest::flat(problem, padded), f64::INFINITY, budget)?;
    Some((sizing.cost(&layout), layout))
}
