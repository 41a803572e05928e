//! One container as a knapsack: several attempts by every suited construction, of which the dearest is topped up.

use phipack_geometry::SortByNumber;
use phipack_model::Placement;
use rand::SeedableRng;

use super::job::{Job, widest_wall};
use super::kind::Cut;
use super::selection::Selection;
use crate::Random;
use crate::construct::fill::Construction;
use crate::construct::nesting::Nest;
use crate::construct::part::{HAIR, Part, copy_count};
use crate::construct::room::Room;
use crate::construct::tiling::{Effort, Polyominoes};
use crate::run::Run;

/// The counted nanoseconds that the attempts at one container may take, unless there are many containers.
pub const FILL_BUDGET: f64 = 2e7;
const MOST_ATTEMPTS: usize = 24;
/// Counted nanoseconds for looking at an item, for preparing a selected part, and for pinning a body.
const ITEM_WORK: f64 = 60.0;
const PART_WORK: f64 = 1000.0;
const PIN_WORK: f64 = 10_000.0;
/// Topping up is repeated at most so often, while it adds this share of the container.
const MOST_TOP_UPS: usize = 8;
const WORTH_REPEATING: f64 = 0.05;
/// The numbers of empty cells that a tiling by polyominoes is allowed in turn, each for this share of the budget.
const HOLES: [usize; 6] = [0, 1, 2, 4, 8, 16];
const TILING_SHARE: f64 = 0.05;
const MOST_TILES: usize = 2000;
/// The search for the shortest cut makes at most so many halvings, each with this share of the budget, and ends
/// after so many nanoseconds.
const HALVINGS: usize = 6;
const HALVING_SHARE: f64 = 0.25;
const MOST_SHORTENING: f64 = 2e8;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub job: &'a Job<'a>,
    pub kind: usize,
    pub cut: Option<Cut>,
    /// Both go by the user's items.
    pub counts: &'a [usize],
    pub prices: &'a [f64],
    /// In counted nanoseconds. One attempt is always made.
    pub budget: f64,
    pub seed: u64,
}

impl Request<'_> {
    /// Placements in the container's frame.
    pub fn fill(&self, run: &mut Run) -> Vec<Placement> {
        let mut random = Random::seed_from_u64(self.seed);
        let end = run.record.work + work_of(self.budget);
        let awkward = self.dearest_lone(|item| self.job.is_awkward(item));
        let mut best = Vec::new();
        for attempt in 0..MOST_ATTEMPTS {
            let start: Vec<Placement> = awkward.filter(|_| attempt % 4 != 1).into_iter().collect();
            let left = self.job.without(self.counts, &start);
            let parts = self.select(Selection::of_attempt(attempt, self.seed), &start, &left, &mut random, run);
            let room = self.room(attempt, &start, &parts);
            best = self.dearer(best, [start, self.construct(&parts, &room, run)].concat());
            if attempt == 0 && !self.is_complete(&best) {
                best = self.dearer(best, self.tile(&parts, &room, &mut random, run).unwrap_or_default());
            }
            if self.is_complete(&best) || run.record.work >= end || run.should_stop() {
                break;
            }
        }
        if best.is_empty() {
            best.extend(self.dearest_lone(|_| true));
        }
        self.top_up(best, run)
    }

    /// Adds copies to those that the container holds, which are among the counts.
    pub fn top_up(&self, mut placed: Vec<Placement>, run: &mut Run) -> Vec<Placement> {
        let job = self.job;
        let mut random = Random::seed_from_u64(self.seed);
        let mut left = job.without(self.counts, &placed);
        for _ in 0..MOST_TOP_UPS {
            let parts = self.select(Selection::OF_FILLERS, &placed, &left, &mut random, run);
            if parts.is_empty() {
                break;
            }
            let added = self.construct(&parts, &self.room(0, &placed, &parts), run);
            left = job.without(&left, &added);
            if job.sum(&job.contents, &added) < WORTH_REPEATING * job.kinds[self.kind].content {
                // Only parts that may come nearer to the wall have new places to try.
                let wall = widest_wall(job.problem, &parts);
                let items = job.problem.items.iter().zip(&mut left);
                items.filter(|(item, _)| item.wall >= wall).for_each(|(_, left)| *left = 0);
            }
            placed.extend(added);
        }
        placed
    }

    /// A placement of the same copies, which are all of the counts, that leaves a larger offcut if it finds one.
    pub fn shorten(&self, mut best: Vec<Placement>, run: &mut Run) -> Vec<Placement> {
        let kind = &self.job.kinds[self.kind];
        let end = run.record.work + work_of(MOST_SHORTENING);
        let mut lows = [self.job.content_of(self.counts) / kind.content; 3];
        let mut high = kind.used_share(&best);
        let trials = (0..=HALVINGS).flat_map(|halving| kind.axes().iter().map(move |axis| (halving, *axis)));
        for (halving, axis) in trials.filter(|_| kind.has_offcut()) {
            if lows[axis] + HAIR >= high || (halving > 0 && run.record.work >= end) || run.should_stop() {
                continue;
            }
            // The last trial is for an exact fit.
            let share = match halving {
                0 => high,
                HALVINGS => self.job.content_of(self.counts) / kind.content,
                _ => lows[axis].midpoint(high),
            };
            let trial =
                Request { cut: Some(Cut { axis, share }), budget: HALVING_SHARE * self.budget, ..*self }.fill(run);
            if !self.is_complete(&trial) {
                lows[axis] = lows[axis].max(share);
            } else if kind.used_share(&trial) < high {
                high = kind.used_share(&trial);
                best = trial;
            }
        }
        best
    }

    pub fn is_complete(&self, placements: &[Placement]) -> bool {
        placements.len() == self.counts.iter().fold(0, |sum: usize, count| sum.saturating_add(*count))
    }

    fn dearer(&self, first: Vec<Placement>, second: Vec<Placement>) -> Vec<Placement> {
        let price = |placements: &[Placement]| self.job.sum(self.prices, placements);
        if price(&second) > price(&first) * (1.0 + HAIR) { second } else { first }
    }

    /// The dearest of some parts that is known to fit the empty container, in its place.
    fn dearest_lone(&self, is_candidate: impl Fn(usize) -> bool) -> Option<Placement> {
        let is_wanted = |item: &usize| self.counts[*item] > 0 && self.prices[*item] > 0.0 && is_candidate(*item);
        let mut items: Vec<usize> = (0..self.counts.len()).filter(is_wanted).collect();
        items.sort_by_number(|index| -self.prices[*index]);
        items.into_iter().find_map(|item| self.job.lone_placement(self.kind, item))
    }

    fn select(
        &self,
        selection: Selection,
        placed: &[Placement],
        left: &[usize],
        random: &mut Random,
        run: &mut Run,
    ) -> Vec<Part> {
        let job = self.job;
        let content = job.kinds[self.kind].content * self.cut.map_or(1.0, |cut| cut.share);
        let free = content - job.sum(&job.contents, placed);
        let parts = selection.parts(job, self.kind, left, self.prices, free, random);
        run.record.work += 1 + work_of(ITEM_WORK * left.len() as f64 + PART_WORK * parts.len() as f64);
        parts
    }

    /// The room for some parts, with the placed copies pinned in it. Without a cut, attempts take the axes in turn.
    fn room(&self, attempt: usize, placed: &[Placement], parts: &[Part]) -> Room {
        let kind = &self.job.kinds[self.kind];
        let cut = self.cut.unwrap_or(Cut { axis: kind.axes()[attempt % kind.axes().len()], share: 1.0 });
        let mut room = kind.room(cut, widest_wall(self.job.problem, parts));
        for Placement { item, pose, .. } in placed {
            room.pin(&self.job.problem.items[*item].shape, pose, 1.0, room.gap);
        }
        room
    }

    /// The dearest that a construction makes of the parts.
    fn construct(&self, parts: &[Part], room: &Room, run: &mut Run) -> Vec<Placement> {
        if parts.is_empty() {
            return Vec::new();
        }
        let nest = Nest::new(self.job.problem, parts, room.gap);
        let mut constructions = Construction::suited_among(&nest.loose, !room.pins.is_empty());
        if !constructions.contains(&Construction::BestFit) {
            constructions.push(Construction::BestFit);
        }
        // Those that keep exact fits go first, and win a tie.
        constructions.sort_by_key(|construction| *construction == Construction::Drop);
        let mut best = Vec::new();
        for construction in constructions {
            let fill = construction.fill(&nest.loose, room, construction.budget(&nest.loose).max(self.budget));
            run.record.work += work_of(fill.work + PIN_WORK * room.pins.len() as f64);
            best = self.dearer(best, nest.unpacked(fill.placements));
            if best.len() == copy_count(parts) {
                break;
            }
        }
        best.into_iter().map(|placement| room.in_container(placement)).collect()
    }

    /// A tiling with few empty cells, if the parts are polyominoes.
    fn tile(&self, parts: &[Part], room: &Room, random: &mut Random, run: &mut Run) -> Option<Vec<Placement>> {
        if !room.is_box() || !room.pins.is_empty() || room.is_empty() || copy_count(parts) > MOST_TILES {
            return None;
        }
        let polyominoes = Polyominoes::new(self.job.problem, parts)?;
        let placements = HOLES.into_iter().find_map(|holes| {
            polyominoes.search(room, Some(holes), &mut Effort::new(run, work_of(TILING_SHARE * self.budget)), random)
        })?;
        Some(placements.into_iter().map(|placement| room.in_container(placement)).collect())
    }
}

pub fn work_of(nanoseconds: f64) -> u64 {
    (nanoseconds / 1000.0) as u64
}
