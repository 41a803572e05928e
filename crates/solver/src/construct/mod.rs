//! Packings that are built copy by copy, and are valid by construction. The best of them is the first packing.
//!
//! `fill` has the constructions, each of which fills a given `room` with `part`s. `nesting` first puts parts into
//! holes, `bisection` looks for the least room of a `sizing` that takes them all, and `trim` draws the container tight.
//! `tiling` goes on from there where the parts are boxes. `stock` fills containers of fixed sizes, one after another.

mod bisection;
mod cuboid;
mod envelope;
mod fill;
mod nesting;
mod part;
mod pinned;
mod room;
mod sizing;
pub mod stock;
pub mod tiling;
mod trim;
mod turns;

use phipack_geometry::SortByNumber;
use phipack_model::{Layout, Objective};

use self::fill::Construction;
use self::nesting::Nest;
use self::part::{Part, copy_count};
use self::sizing::Sizing;
use crate::frame::Frame;
use crate::polish::{Polisher, Shapes};
use crate::run::Run;

/// The proportions tried where several sizes are free. With many copies they matter little, and the first will do.
const PROPORTIONS: [f64; 3] = [1.04, 1.3, 0.85];
const MANY_COPIES: usize = 500;

/// Offers the run the best packing that the constructions give, if any gives one.
pub fn pack(polisher: &Polisher, run: &mut Run) {
    let problem = polisher.problem;
    if !problem.stock.is_empty() {
        return stock::offer_first(&mut stock::Packer::new(run.frame, polisher.shapes), run);
    }
    let parts = Part::all(run.frame, polisher.shapes);
    let construct = if problem.objective == Objective::Clearance { spread } else { constructed };
    let mut layouts = construct(run.frame, polisher.shapes, &parts);
    if layouts.is_empty() {
        layouts.extend(with_own_wall_distances(run.frame, polisher.shapes, &parts));
    }
    layouts.sort_by_number(|entry| entry.0);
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
fn constructed(frame: &Frame, shapes: &dyn Shapes, parts: &[Part]) -> Vec<(f64, Layout)> {
    let problem = &frame.problem;
    let mut nest = Nest::new(problem, parts, problem.widest_gap());
    let constructions = Construction::suited_among(&nest.loose, !frame.pins(None).is_empty());
    // A box that fits only aslant has to be dropped.
    let last_resort = Some(Construction::Drop).filter(|drop| !constructions.contains(drop));
    let proportions = if copy_count(&nest.loose) > MANY_COPIES { &PROPORTIONS[..1] } else { &PROPORTIONS };
    let sizings = Sizing::all(frame, shapes, &nest.loose, proportions);
    let mut layouts = Vec::new();
    for sizing in &sizings {
        let mut ceiling = f64::INFINITY;
        for construction in constructions.iter().chain(&last_resort) {
            if Some(*construction) == last_resort && ceiling.is_finite() {
                break;
            }
            let budget = construction.budget(&nest.loose) / sizings.len() as f64;
            if let Some(layout) = bisection::least(sizing, *construction, parts, &mut nest, ceiling, budget) {
                ceiling = ceiling.min(sizing.factor_of(&layout));
                layouts.push((sizing.cost(&layout), layout));
            }
        }
    }
    layouts
}

/// Layouts with their costs under the objective clearance.
fn spread(frame: &Frame, shapes: &dyn Shapes, parts: &[Part]) -> Vec<(f64, Layout)> {
    let sizing = Sizing::all(frame, shapes, parts, &PROPORTIONS[..1]).remove(0);
    // With a wide gap every part is nearly round, so the lattice is always worth a try.
    let mut constructions = Construction::suited_among(parts, !frame.pins(None).is_empty());
    constructions.retain(|each| ![Construction::Lattice, Construction::Drop].contains(each));
    constructions.extend([Construction::Lattice, Construction::Drop]);
    let layouts =
        constructions.into_iter().filter_map(|each| bisection::widest(&sizing, each, parts, each.budget(parts)));
    layouts.map(|layout| (-layout.clearance, layout)).collect()
}

/// For a container that is too narrow for some item at another's distance from the wall: each box takes its own along.
fn with_own_wall_distances(frame: &Frame, shapes: &dyn Shapes, parts: &[Part]) -> Option<(f64, Layout)> {
    let problem = &frame.problem;
    let wall = |part: &Part| problem.items[part.item].wall;
    let least_wall = parts.iter().map(wall).fold(f64::INFINITY, f64::min);
    let padded: Vec<Part> = parts.iter().map(|part| part.padded(wall(part) - least_wall)).collect();
    let mut sizing = Sizing::all(frame, shapes, &padded, &PROPORTIONS[..1]).remove(0);
    // Under the scale objective no item is too large.
    if sizing.wall == least_wall || problem.objective.is_maximised() {
        return None;
    }
    sizing.wall = least_wall;
    let budget = Construction::Shelves.budget(&padded);
    let mut nest = Nest::flat(problem, padded);
    let layout = bisection::least(&sizing, Construction::Shelves, parts, &mut nest, f64::INFINITY, budget)?;
    Some((sizing.cost(&layout), layout))
}
