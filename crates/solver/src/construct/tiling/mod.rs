//! A combinatorial search for rectangles and boxes between straight walls. It finds the exact fits that the soft
//! search cannot: `perfect` looks for a tiling without waste, and `reorder` for any packing that beats the incumbent.
//! `polyomino` does the same for parts made of square cells, and `jigsaw` tiles stock with any polygons.

mod effort;
mod jigsaw;
mod perfect;
mod polyomino;
mod reorder;
mod shore;
mod target;
mod terrain;

use phipack_geometry::Shape;
use phipack_model::{Item, Objective, Placement, Problem};
use rand::{RngExt, SeedableRng};

pub use self::effort::Effort;
pub use self::jigsaw::Jigsaw;
pub use self::polyomino::Polyominoes;
use self::reorder::Reorderer;
use self::target::{ROUNDING, Target};
use super::nesting::Nest;
use super::part::{Part, copy_count, total};
use super::room::Room;
use super::sizing::{Sizing, least_factor};
use crate::container::Boundary;
use crate::polish::Polisher;
use crate::run::Run;
use crate::{Random, Task};

/// The shares of a task's work for the two searches, and the most work that they are shares of. A task that resumes
/// from a checkpoint does them again.
const PERFECT_SHARE: f64 = 0.2;
const TIGHTENING_SHARE: f64 = 0.3;
const MOST_WORK: u64 = 5_000_000;
const MOST_COPIES: usize = 500;
const MOST_PERFECT_COPIES: usize = 60;
/// The parts must fill this share of their bounding boxes.
const LEAST_FULLNESS: f64 = 0.95;
/// A target is at least this share smaller than the incumbent.
const LEAST_GAIN: f64 = 5e-4;
/// Where several sizes are free, all but one are drawn from these multiples of those that would make them all alike.
const PROPORTIONS: std::ops::Range<f64> = 0.6..1.3;

struct Tiler<'a> {
    problem: &'a Problem,
    parts: &'a [Part],
    sizing: Sizing<'a>,
    work: u64,
}

/// Spends a share of the task's work, if the problem is one of boxes or cells, and offers the run every improvement.
pub fn search(polisher: &Polisher, task: &Task, run: &mut Run) {
    let problem = polisher.problem;
    let is_straight = Boundary::new(&problem.container.shape).unit_extent.max_element() < 1.0;
    let is_plain = is_straight && polisher.pins.is_empty() && problem.objective != Objective::Clearance;
    if !is_plain || problem.copy_count() > MOST_COPIES || !problem.items.iter().all(may_tile) {
        return;
    }
    let parts = Part::all(run.frame, polisher.shapes);
    let mut random = Random::seed_from_u64(task.seed);
    let sizing = Sizing::all(run.frame, polisher.shapes, &parts, &[random.random_range(PROPORTIONS)]).remove(0);
    let tiler = Tiler { problem, parts: &parts, sizing, work: task.work.min(MOST_WORK) };
    if total(&parts, |part| part.envelope.content) >= LEAST_FULLNESS * total(&parts, Part::box_content) {
        tiler.search_boxes(run, &mut random);
    } else if let Some(polyominoes) = Polyominoes::new(problem, &parts) {
        tiler.tighten(run, |room, effort| polyominoes.search(&room, None, effort, &mut random));
    }
}

/// A quick test, which spares other problems the preparation.
fn may_tile(item: &Item) -> bool {
    item.count == 0 || matches!(item.shape, Shape::Outline(_) | Shape::Solid(_))
}

impl Tiler<'_> {
    /// A factor whose room would beat the incumbent.
    fn aim(&self, run: &Run) -> Option<f64> {
        Some(self.sizing.factor_at(run.incumbent()?) * (1.0 - LEAST_GAIN))
    }

    fn effort<'a, 'b>(&self, run: &'a mut Run<'b>, share: f64) -> Effort<'a, 'b> {
        Effort::new(run, (share * self.work as f64) as u64)
    }

    fn search_boxes(&self, run: &mut Run, random: &mut Random) {
        let Some(mut tightest) = self.aim(run) else { return };
        // Later rooms are smaller, and their gap is no wider.
        let nest = Nest::new(self.problem, self.parts, self.sizing.room(tightest).gap);
        let target_at = |factor: f64| Target::new(&nest.loose, self.sizing.room(factor));
        if target_at(tightest).spare() < 0.0 {
            return;
        }
        if copy_count(&nest.loose) <= MOST_PERFECT_COPIES {
            tightest = least_factor(tightest, |factor| target_at(factor).spare() >= 0.0);
            let target = target_at(tightest * (1.0 + 2.0 * ROUNDING));
            if target_at(tightest).spare() == 0.0
                && let Some(steps) = perfect::search(&target, &mut self.effort(run, PERFECT_SHARE), random)
                && run
                    .offer(&self.sizing.layout(self.parts, nest.unpacked(target.placements(&steps)), tightest))
                    .is_ok()
            {
                return;
            }
        }
        let mut reorderer = Reorderer::default();
        self.tighten(run, |room, effort| {
            let target = Some(Target::new(&nest.loose, room)).filter(|target| target.spare() >= 0.0)?;
            Some(nest.unpacked(target.placements(&reorderer.search(&target, effort, random)?)))
        });
    }

    /// Has ever smaller rooms packed, until one fails.
    fn tighten(&self, run: &mut Run, mut pack: impl FnMut(Room, &mut Effort) -> Option<Vec<Placement>>) {
        let mut effort = self.effort(run, TIGHTENING_SHARE);
        let mut last = f64::INFINITY;
        while !effort.is_spent()
            && let Some(factor) = self.aim(effort.run).filter(|factor| *factor < last)
            && let Some(placements) = pack(self.sizing.room(factor), &mut effort)
            && effort.run.offer(&self.sizing.layout(self.parts, placements, factor)).is_ok()
        {
            last = factor;
        }
    }
}
