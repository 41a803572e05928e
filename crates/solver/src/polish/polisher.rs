//! Solves one subproblem after another, and adapts the move limit and the penalty as a trust-region method does.

use phipack_model::{Layout, Problem};

use super::controls::{Condition, Controls, ROUNDING_MISS};
use super::shapes::Shapes;
use super::subproblem::{Leeway, Subproblem};
use crate::nlp::{self, NlpSolver, Sparse};
use crate::pins::Pin;
use crate::run::Run;

/// The work of one iteration of the NLP solver, for each requirement, and of setting a solve up.
const WORK_A_ROW: u64 = 9;
const WORK_A_SOLVE: u64 = 2000;
/// A tight layout takes about this many solves, and this many iterations in all.
const USUAL_SOLVES: u64 = 2;
const USUAL_ITERATIONS: u64 = 50;
/// Stopping before the first valid layout would waste every step so far, so that one may take this many allowances.
const OVERDRAFT: u64 = 4;
const MOST_STEPS: usize = 300;
const MOST_FAILURES: usize = 7;

/// The penalty grows by this factor while a violation stalls, up to the highest.
const PENALTY_GROWTH: f64 = 100.0;
const HIGHEST_PENALTY: f64 = 1e7;
/// A violation this small is rounding.
pub const NO_VIOLATION: f64 = 2e-10;
/// A layout with a smaller violation than this may pass the check.
const WORTH_CHECKING: f64 = 100.0 * NO_VIOLATION;
/// A violation that stays above this share of the last one has stalled.
pub const STALLED: f64 = 0.9;
/// A step that gains less than this share of the value gains nothing.
const NO_GAIN: f64 = 2e-9;
/// After a step that loses, the move limit is divided by this, until it is under the least.
const RETREAT: f64 = 8.0;
const LEAST_MOVE_LIMIT: f64 = 5e-4;
/// A layout that misses by less than this is mended in one step.
const MENDABLE: f64 = 1e-3;
/// That takes about this many iterations, and at least this many requirements for each copy.
const MENDING_ITERATIONS: u64 = 10;
const FEWEST_ROWS_A_COPY: u64 = 3;

/// What a subproblem came to.
pub struct Step {
    pub layout: Layout,
    /// By how much every requirement had to be loosened.
    pub violation: f64,
    /// Whether a move limit held the solution back.
    pub is_held: bool,
    pub is_exact: bool,
}

/// The most requirements of a subproblem that is to mend a layout with this much work.
pub fn rows_to_mend_in(allowance: u64) -> u64 {
    allowance / (MENDING_ITERATIONS * WORK_A_ROW)
}

#[derive(Clone, Copy)]
pub struct Polisher<'a> {
    pub problem: &'a Problem,
    /// Those of the container that the layouts are in.
    pub pins: &'a [Pin],
    pub shapes: &'a dyn Shapes,
    pub backend: &'a dyn NlpSolver,
}

impl Polisher<'_> {
    /// About the work of polishing a tight layout, given the item of each of its copies.
    pub fn usual_work(&self, items: impl Iterator<Item = usize>) -> u64 {
        let rows: u64 = items.map(|item| self.shapes.usual_rows(item)).sum();
        USUAL_SOLVES * WORK_A_SOLVE + USUAL_ITERATIONS * WORK_A_ROW * rows
    }

    /// Improves a layout that is valid or nearly so, and offers the run every step. It takes about `allowance` at most.
    pub fn polish(&self, layout: Layout, condition: Condition, allowance: u64, run: &mut Run) {
        self.improve(layout, condition, allowance, run, Run::offer);
    }

    /// Puts copies in contact that overlap or stand apart by very little, if that takes no more than about `allowance`,
    /// and says whether the result is valid. So short a move concerns few pairs.
    pub fn mend(&self, layout: Layout, miss: f64, allowance: u64, run: &mut Run) -> bool {
        let mut is_valid = false;
        let most_rows = rows_to_mend_in(allowance);
        if miss < MENDABLE && FEWEST_ROWS_A_COPY * layout.placements.len() as u64 <= most_rows {
            self.improve(layout, Condition::Missing { miss, most_rows }, 0, run, |run, layout| {
                run.offer(layout).inspect(|()| is_valid = true)
            });
        }
        is_valid
    }

    /// Like `polish`, with `accept` to say whether a layout is valid, or else by how much it misses.
    /// Returns the best valid layout, or else the last.
    pub fn improve<'r>(
        &self,
        mut layout: Layout,
        condition: Condition,
        allowance: u64,
        run: &mut Run<'r>,
        mut accept: impl FnMut(&mut Run<'r>, &Layout) -> Result<(), f64>,
    ) -> Option<Layout> {
        let begun = run.spent();
        let mut controls = Controls::new(condition);
        let mut best: Option<(f64, Layout)> = None;
        let mut last_violation = f64::INFINITY;
        let mut failures = 0;
        self.shapes.wrap(self.problem, &mut layout);
        for steps in 0..MOST_STEPS {
            let allowance = allowance.saturating_mul(if best.is_some() { 1 } else { OVERDRAFT });
            if (steps > 0 && run.spent() - begun > allowance)
                || run.should_stop()
                || run.is_overdue()
                || failures >= MOST_FAILURES
            {
                break;
            }
            let Some(step) = self.step(&layout, controls, run) else { break };
            let cost = self.problem.objective.cost(step.layout.value(self.problem));
            let verdict = if step.violation < WORTH_CHECKING { accept(run, &step.layout) } else { Err(step.violation) };
            let gain = best.as_ref().map_or(f64::INFINITY, |(best, _)| (best - cost) / cost.abs());
            let move_limit = controls.leeway.move_limit;
            layout = step.layout;
            match verdict {
                Ok(()) if gain > NO_GAIN => {
                    best = Some((cost, layout.clone()));
                    if step.is_exact && !step.is_held {
                        break;
                    }
                    controls.widen_if(step.is_held);
                    controls.leeway.may_grow = true;
                    failures = 0;
                }
                Ok(()) if step.is_exact || gain > -NO_GAIN || move_limit < LEAST_MOVE_LIMIT => break,
                Ok(()) => {
                    controls.leeway.move_limit /= RETREAT;
                    layout = best.as_ref().map_or(layout, |(_, best)| best.clone());
                }
                // The copies are stuck, or an exact fit makes a violation worth its penalty.
                Err(_) if step.violation > NO_VIOLATION => {
                    if !step.is_held || step.violation > STALLED * last_violation {
                        failures += if controls.penalty < HIGHEST_PENALTY { 1 } else { MOST_FAILURES };
                        controls.penalty *= PENALTY_GROWTH;
                    }
                    controls.widen_if(step.is_held);
                }
                // Copies that are linked stay so.
                Err(f64::INFINITY) => break,
                // The subproblem lacked a contact, which the next one will have.
                Err(miss) => {
                    failures += 1;
                    controls.leeway.move_limit = (move_limit / 2.0).max(2.0 * miss).min(controls.longest_move_limit);
                    controls.leeway.margin += if miss < ROUNDING_MISS && failures > 1 { miss } else { 0.0 };
                }
            }
            last_violation = if step.violation > NO_VIOLATION { step.violation } else { f64::INFINITY };
        }
        (!run.should_stop()).then(|| best.map_or(layout, |(_, best)| best))
    }

    /// Whether the layout meets every requirement as it lies.
    pub fn is_feasible(&self, layout: &Layout) -> bool {
        let mut subproblem =
            self.subproblem(layout, Leeway { move_limit: ROUNDING_MISS, margin: 0.0, may_grow: false });
        drop(self.shapes.constrain(&mut subproblem));
        let mut program = Sparse::new(subproblem.program, 1.0, 0.0);
        program.shortfall(&program.start.clone()) <= NO_VIOLATION
    }

    fn subproblem<'a>(&'a self, layout: &'a Layout, leeway: Leeway) -> Subproblem<'a> {
        Subproblem::new(self.problem, self.pins, layout, leeway, |item| self.shapes.radius(item))
    }

    /// Solves the subproblem about `layout`.
    pub(super) fn step(&self, layout: &Layout, controls: Controls, run: &mut Run) -> Option<Step> {
        let mut subproblem = self.subproblem(layout, controls.leeway);
        let decode = self.shapes.constrain(&mut subproblem);
        let rows = subproblem.program.requirement_count() as u64;
        if rows > controls.most_rows {
            run.record.work += rows;
            return None;
        }
        let penalty = controls.penalty * layout.placements.len() as f64;
        let program = Sparse::new(std::mem::take(&mut subproblem.program), penalty, controls.barrier);
        run.record.work += WORK_A_SOLVE;
        let point = self.backend.solve(program, &nlp::options(controls.barrier), &mut || {
            run.record.work += WORK_A_ROW * rows;
            !run.should_stop() && !run.is_overdue()
        });
        let point = point.filter(|point| point.iter().all(|value| value.is_finite()) && !run.should_stop())?;
        let mut layout = subproblem.resized(&point);
        decode(&point, &mut layout);
        self.shapes.wrap(self.problem, &mut layout);
        Some(Step {
            layout,
            violation: point[point.len() - 1] / penalty,
            is_held: subproblem.is_held(&point),
            is_exact: subproblem.is_exact,
        })
    }
}
