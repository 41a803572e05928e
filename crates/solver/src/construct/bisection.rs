//! The search for the least container, or the widest gap, with which a construction places all copies.

use phipack_model::Layout;

use super::fill::Construction;
use super::nesting::Nest;
use super::part::{Part, copy_count, total};
use super::sizing::Sizing;

/// After a room proved too small, the next is larger than seems needed by this share, which then triples each time.
const FIRST_MARGIN: f64 = 0.004;
const MOST_GROWTH: f64 = 2.0;
const MOST_TRIALS: usize = 40;
/// The bisection ends at this relative width, divided by the number of copies, or at the finest.
const PRECISION: f64 = 1e-2;
const FINEST_PRECISION: f64 = 1e-5;
/// Until a gap is known that is wide enough to fail, it grows by this factor. One that fails is halved, and below this
/// share of the expected gap it is 0.
const WIDENING: f64 = 1.5;
const LEAST_GAP: f64 = 1e-3;

/// The best layout that the construction finds at factors up to `ceiling`, in about `budget` nanoseconds.
pub fn least<'a>(
    sizing: &Sizing<'a>,
    construction: Construction,
    parts: &[Part],
    nest: &mut Nest<'a>,
    ceiling: f64,
    budget: f64,
) -> Option<Layout> {
    let precision = (PRECISION / copy_count(parts) as f64).max(FINEST_PRECISION);
    let mut low = sizing.factor_for(construction.least_content(&nest.loose));
    let mut high = ceiling;
    let mut factor = low;
    let mut margin = FIRST_MARGIN;
    let mut work = 0.0;
    let mut best: Option<Layout> = None;
    for trial in 0..MOST_TRIALS {
        if low >= high * (1.0 - if trial == 0 { 0.0 } else { precision }) {
            break;
        }
        let mut room = sizing.room(factor);
        if trial == 0 && sizing.is_strip() && construction.piles_up() {
            room = room.opened();
        }
        if nest.gap != room.gap {
            *nest = Nest::new(&sizing.frame.problem, parts, room.gap);
        }
        let fill = construction.fill(&nest.loose, &room, budget);
        work += fill.work;
        let share = fill.content / total(&nest.loose, |part| part.envelope.content);
        if fill.placements.len() == copy_count(&nest.loose) {
            let layout = sizing.layout(parts, nest.unpacked(fill.placements), factor);
            high = high.min(sizing.factor_of(&layout));
            best = best.filter(|best| sizing.cost(best) <= sizing.cost(&layout)).or(Some(layout));
        } else if room.is_open {
            break;
        } else {
            low = factor;
        }
        if best.is_none() {
            let growth = share.powf(-1.0 / sizing.growing_axes().len() as f64) * (1.0 + margin);
            factor = (factor * growth.min(MOST_GROWTH)).min(high);
            margin *= 3.0;
        } else if work + fill.work <= budget && (construction.heeds_ceiling() || !sizing.is_strip()) {
            factor = low.midpoint(high);
        } else {
            break;
        }
    }
    best
}

/// The layout with the widest clearance that the construction finds, in about `budget` nanoseconds.
pub fn widest(sizing: &Sizing, construction: Construction, parts: &[Part], budget: f64) -> Option<Layout> {
    let problem = &sizing.frame.problem;
    let least_gap = problem.distances.iter().filter_map(|rule| rule.min).fold(0.0, f64::max);
    let precision = (PRECISION / copy_count(parts) as f64).max(FINEST_PRECISION);
    let mut gap = problem.widest_gap();
    // No two copies can be farther apart.
    let mut high = sizing.room_with_gap(1.0, 0.0).sides().length();
    let mut work = 0.0;
    let mut best: Option<Layout> = None;
    for _ in 0..MOST_TRIALS {
        let room = sizing.room_with_gap(1.0, gap);
        let nest = Nest::new(problem, parts, gap);
        let fill = construction.fill(&nest.loose, &room, budget);
        work += fill.work;
        if fill.placements.len() == copy_count(&nest.loose) {
            best = Some(Layout { clearance: gap, ..sizing.untrimmed(nest.unpacked(fill.placements), 1.0) });
        } else {
            high = gap;
        }
        gap = match best.as_ref().map(|best| best.clearance) {
            Some(low) if work > budget || low >= high * (1.0 - precision) => break,
            Some(0.0) => high / 2.0,
            Some(low) => low.midpoint(high).min(WIDENING * low),
            None if gap <= least_gap => break,
            None if gap < LEAST_GAP * problem.clearance => least_gap,
            None => (gap / 2.0).max(least_gap),
        };
    }
    best
}
