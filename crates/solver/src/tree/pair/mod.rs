//! The tree for two copies in their convex hull. One stays put, and a node is a box of the other's poses. Its bound is
//! a linear program in three variables, whose error shrinks with the square of the box.

mod cap;
mod cell;
mod contact;
mod profile;
mod relax;
mod turns;
mod wrap;

use phipack_geometry::planar::{Hull, Motion};
use phipack_geometry::{DVec2, DVec3};
use phipack_model::{Layout, Objective, Placement, Pose, Problem};

use super::depth_first::{Space, Verdict};
use super::incumbent::Incumbent;
use super::{ForeignSubtree, SLACK, Unsupported};
use cap::Cap;
use cell::Cell;
use profile::Profile;
use relax::Relaxed;
use turns::Turns;

/// Cells in which the mover travels less than this are worth a slide. Slides take one part in so many of the work.
const SMALL: f64 = 0.03;
const SLIDE_SHARE: u64 = 8;
/// A cell in which the mover travels less than this is not split.
const SMALLEST: f64 = SLACK / 8.0;
const OFFER_WORK: u64 = 100;

pub struct Pair {
    /// The copy that stays put, then the mover, which is the smaller.
    profiles: [Profile; 2],
    /// The item of the first copy and of the second.
    items: [usize; 2],
    /// Whether the mover is the first copy.
    is_swapped: bool,
    turns: Turns,
    cap: Option<Cap>,
    objective: Objective,
    clearance: f64,
    /// The user's length that counts as 1, and the cost of a hull whose value counts as 1.
    unit: f64,
    cost_unit: f64,
    root_bound: f64,
    cell: Option<Cell>,
    work: u64,
    slide_work: u64,
}

impl Pair {
    pub fn new(problem: &Problem) -> Result<Self, Unsupported> {
        let [first, second] = problem.copies().take(3).collect::<Vec<_>>()[..] else {
            return Err(Unsupported(format!("proofs cover a hull of 2 items, not of {}", problem.copy_count())));
        };
        let mut items = [&problem.items[first], &problem.items[second]];
        let refusal = || Unsupported("proofs in a hull cover outlines of lines and circular arcs, not ellipses".into());
        let mut widths = [0.0; 2];
        for (width, item) in widths.iter_mut().zip(items) {
            let (low, high) = profile::outline(&item.shape).ok_or_else(refusal)?.outer.bounds();
            *width = low.distance(high) + 2.0 * item.wall;
        }
        let is_swapped = widths[0] < widths[1];
        if is_swapped {
            items.reverse();
        }
        let clearance = problem.distances_between(first, second).min;
        let unit = widths[0] + widths[1] + clearance;
        let [Some(still), Some(mover)] = items.map(|item| Profile::new(&item.shape, item.wall, unit)) else {
            return Err(refusal());
        };
        // No hull has less area than the items, nor less perimeter than a circle of that area.
        let (cost_unit, root_bound) = match problem.objective {
            Objective::Perimeter => (unit, (4.0 * std::f64::consts::PI * problem.content()).sqrt()),
            _ => (unit * unit, problem.content()),
        };
        Ok(Self {
            profiles: [still, mover],
            items: [first, second],
            is_swapped,
            turns: Turns::new(items),
            cap: Cap::new(problem),
            objective: problem.objective,
            clearance: clearance / unit,
            unit,
            cost_unit,
            root_bound: root_bound - 8.0 * SLACK * cost_unit,
            cell: None,
            work: 0,
            slide_work: 0,
        })
    }

    /// Beyond these cells a line parts the items, and moving them together across it shrinks the hull.
    fn first_cells(&self) -> Vec<Option<Cell>> {
        let span = self.profiles[0].reach + self.profiles[1].reach + self.clearance;
        let cell = |(low, high): (f64, f64)| Cell {
            centre: DVec3::new(0.0, 0.0, low.midpoint(high).to_radians()),
            half: DVec3::new(span, span, (high - low).to_radians() / 2.0),
        };
        self.turns.relative().into_iter().map(cell).map(Some).collect()
    }

    fn offer(&mut self, pose: DVec3, incumbent: &mut Incumbent) {
        let degrees = self.turns.absolute(pose.z.to_degrees());
        let origins = [DVec2::ZERO, DVec2::from_angle(degrees[0].to_radians()).rotate(pose.truncate())];
        let motions = [0, 1].map(|side| Motion::new(self.unit * origins[side], degrees[side].to_radians(), self.unit));
        let position = |side: usize| motions[side].apply(self.profiles[side].motion.position);
        let mut poses = [0, 1].map(|side| Pose::Planar { position: position(side), degrees: degrees[side] });
        if self.is_swapped {
            poses.reverse();
        }
        let hull = Hull::of(self.profiles.iter().zip(&motions).map(|(profile, motion)| profile.hull(motion)).collect());
        let placements = [0, 1].map(|copy| Placement::new(self.items[copy], poses[copy]));
        let layout = Layout { hull: hull.ring(), ..Layout::new(Vec::new(), placements.into()) };
        match &self.cap {
            Some(cap) => cap.offer(&layout, incumbent),
            None => incumbent.offer(layout),
        }
        self.work += OFFER_WORK;
    }
}

impl Space for Pair {
    type Decision = Option<Cell>;

    fn root_bound(&self) -> f64 {
        self.root_bound
    }

    fn enter(&mut self, _depth: usize, cell: Option<Cell>) -> Result<(), ForeignSubtree> {
        self.cell = cell;
        cell.is_none_or(|cell| cell.centre.is_finite() && cell.half.is_finite()).then_some(()).ok_or(ForeignSubtree)
    }

    fn examine(&mut self, incumbent: &mut Incumbent) -> Verdict<Option<Cell>> {
        let Some(cell) = self.cell else { return Verdict::Split(self.root_bound, self.first_cells()) };
        let Some(Relaxed { bound, step, valid }) = self.relax(&cell, self.clearance, incumbent.gap, incumbent.cutoff())
        else {
            return Verdict::Infeasible;
        };
        let reach = self.profiles[1].reach;
        if valid.is_some_and(|cost| cost < incumbent.cutoff()) {
            self.offer(cell.centre, incumbent);
            self.slide(cell, incumbent);
        } else if bound < incumbent.cutoff() && cell.travel(reach) < SMALL && SLIDE_SHARE * self.slide_work <= self.work
        {
            self.slide(cell, incumbent);
        }
        if bound >= incumbent.cutoff() || cell.travel(reach) < SMALLEST {
            return Verdict::Closed(bound);
        }
        Verdict::Split(bound, cell.halves(reach, step).map(Some).to_vec())
    }

    fn work(&self) -> u64 {
        self.work
    }
}
