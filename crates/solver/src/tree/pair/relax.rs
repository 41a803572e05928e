//! The linear program of a cell, which bounds it and also leads to good packings.

use phipack_geometry::DVec3;

use super::cell::Cell;
use super::contact::Contacts;
use super::{Pair, wrap};
use crate::tree::SLACK;
use crate::tree::incumbent::Incumbent;
use crate::tree::simplex::{LinearProgram, Proven};

/// About this many distances to a side are measured, or corners of a hull sorted, in a unit of work.
const MEASURES_PER_WORK: usize = 100;
const CORNERS_PER_WORK: usize = 16;
const MOST_SLIDE_STEPS: usize = 60;
/// Polygons follow the arcs to within the gap over this. A slide's are finer again by the second factor.
const ARC_FINENESS: f64 = 32.0;
const SLIDE_FINENESS: f64 = 16.0;
/// A slide's extra clearance, which makes up for the rows' slack.
const SLIDE_MARGIN: f64 = 1.1 * SLACK;

pub struct Relaxed {
    pub bound: f64,
    /// From the cell's centre to the optimum.
    pub step: DVec3,
    /// The cost at the centre, if the items seem to keep their distance there.
    pub valid: Option<f64>,
}

impl Pair {
    /// `None` if the items are nearer than `clearance` throughout the cell. Arcs are followed finely enough for `gap`.
    pub(super) fn relax(&mut self, cell: &Cell, clearance: f64, gap: f64, cutoff: f64) -> Option<Relaxed> {
        let precision = gap / ARC_FINENESS * self.root_bound / self.cost_unit;
        let estimate = wrap::estimate(&self.profiles, cell, self.objective, precision);
        self.work += 1 + (estimate.corners / CORNERS_PER_WORK) as u64;
        let bound = self.cost_unit * (estimate.base - estimate.slope.abs().dot(cell.half));
        if bound >= cutoff {
            return Some(Relaxed { bound, step: DVec3::ZERO, valid: None });
        }
        let mut contacts = Contacts::default();
        let gathered = contacts.gather(&self.profiles, cell, clearance);
        self.work += (contacts.measured / MEASURES_PER_WORK) as u64;
        gathered.ok()?;

        let ranges = cell.half.to_array().map(|half| (-half, half));
        let mut program = LinearProgram::new(estimate.slope.to_array().to_vec(), ranges.to_vec());
        program.rows.extend(contacts.rows);
        let mut basis = program.corner();
        let Proven::AtLeast(change) = program.solve(&mut basis, f64::INFINITY) else { return None };
        let is_valid = contacts.depth <= clearance - self.clearance + SLACK / 8.0;
        Some(Relaxed {
            bound: bound.max(self.cost_unit * (estimate.base + change)),
            step: DVec3::from_slice(&basis.point),
            valid: is_valid.then_some(self.cost_unit * estimate.value),
        })
    }

    /// Looks for a local optimum near a cell, by moving it to the optimum of its program again and again as it shrinks.
    pub(super) fn slide(&mut self, mut cell: Cell, incumbent: &mut Incumbent) {
        let before = self.work;
        let (low, high) = self.turns.leeway(cell.centre.z.to_degrees());
        let mut best = incumbent.cost().min(incumbent.ceiling());
        let mut pose = None;
        let mut last_step = DVec3::ZERO;
        for _ in 0..MOST_SLIDE_STEPS {
            let gap = incumbent.gap / SLIDE_FINENESS;
            let Some(relaxed) = self.relax(&cell, self.clearance + SLIDE_MARGIN, gap, f64::INFINITY) else {
                break;
            };
            if let Some(cost) = relaxed.valid.filter(|cost| *cost < best) {
                best = cost;
                pose = Some(cell.centre);
            }
            // While the optimum stays on the same side of the cell, the cell moves on without shrinking.
            let is_running = (relaxed.step * last_step).cmpgt(0.9 * cell.half * cell.half).any();
            if cell.travel(1.0) < SLACK || (!is_running && last_step != DVec3::ZERO && relaxed.bound > best) {
                break;
            }
            let centre = cell.centre + relaxed.step;
            let half = cell.half * if is_running { 1.0 } else { 0.5 };
            let (from, to) = ((centre.z - half.z).max(low.to_radians()), (centre.z + half.z).min(high.to_radians()));
            cell = Cell { centre: centre.with_z(from.midpoint(to)), half: half.with_z((to - from).max(0.0) / 2.0) };
            last_step = relaxed.step;
        }
        pose.into_iter().for_each(|pose| self.offer(pose, incumbent));
        self.slide_work += self.work - before;
    }
}
