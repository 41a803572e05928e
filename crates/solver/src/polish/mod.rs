//! The exact polish: phi-functions on near pairs only, inside move limits, re-centred until nothing improves.

mod planar;
mod round;
mod spatial;

use phipack_geometry::DVec3;
use phipack_model::{Layout, Pose, Problem};

use self::planar::Planar;
use self::round::Round;
pub use self::round::tethered_pairs;
use self::spatial::Spatial;
use crate::nlp::{self, NlpSolver, Sparse, Term};
use crate::run::Run;

/// The work of one iteration of the NLP solver, for each requirement, and of setting a solve up.
const WORK_A_ROW: u64 = 9;
const WORK_A_SOLVE: u64 = 2000;
/// A unit of give first costs this much, for each item. That is far more than it could save, except in an exact fit.
const PENALTY: f64 = 300.0;
const HIGHEST_PENALTY: f64 = 1e7;
/// A give this small is rounding.
const NO_GIVE: f64 = 2e-10;
/// A round that gains less than this share of the value gains nothing.
const NO_GAIN: f64 = 2e-9;
/// The move limit shrinks after a round that gains nothing, down to this.
const LEAST_REACH: f64 = 5e-4;
/// A layout that misses by less than this is mended in one round.
const HAIR: f64 = 1e-3;
const MOST_ROUNDS: usize = 300;
const MOST_FAILURES: usize = 7;

/// Writes a solution of a round's program into a layout.
pub type Decoder<'a> = Box<dyn FnOnce(&[f64], &mut Layout) + 'a>;

/// The exact shapes of a problem's items. 2D and 3D plug into the same rounds through this.
pub trait Shapes {
    /// The radius about its origin of a ball that holds an item of this kind.
    fn radius(&self, kind: usize) -> f64;

    /// How far an item at `pose` and scale 1 reaches beyond its own position along the unit `direction`.
    fn reach(&self, kind: usize, pose: &Pose, direction: DVec3) -> f64;

    /// About how many requirements one copy adds to a round in a tight layout.
    fn usual_rows(&self, kind: usize) -> u64;

    /// Adds the poses as variables, and all that keeps the items apart, near each other and inside.
    fn constrain<'a>(&'a self, round: &mut Round<'a>) -> Decoder<'a>;

    /// Draws a hull container tightly around the items. Any other is left as it is.
    fn wrap(&self, _problem: &Problem, _layout: &mut Layout) {}
}

pub fn shapes(problem: &Problem) -> Option<Box<dyn Shapes>> {
    Some(if problem.dimension() == 2 { Box::new(Planar::new(problem)?) } else { Box::new(Spatial::new(problem)?) })
}

/// How far a layout is from a local optimum.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    Tight,
    Loose,
    /// It only has to be made valid, and misses by this much.
    Missing(f64),
}

impl Start {
    fn settings(self) -> Settings {
        let (reach, longest, barrier) = match self {
            Self::Tight => (0.015, 0.04, 1e-5),
            Self::Missing(miss) => (4.0 * miss + 1e-6, 4.0 * miss + 1e-6, 1e-7),
            Self::Loose => (0.2, 0.2, 1e-3),
        };
        // Before a loose layout is valid, growing would only tangle its items.
        Settings { reach, longest, barrier, margin: 0.0, penalty: PENALTY, may_grow: self != Self::Loose }
    }
}

/// How the next round is set up.
#[derive(Clone, Copy)]
struct Settings {
    /// The move limit, and the most that it may become.
    reach: f64,
    longest: f64,
    /// The first barrier parameter.
    barrier: f64,
    /// Added to every least distance.
    margin: f64,
    penalty: f64,
    /// Whether the scale may rise.
    may_grow: bool,
}

impl Settings {
    fn reach_farther(&mut self, is_held: bool) {
        if is_held {
            self.reach = self.longest.min(2.0 * self.reach);
        }
    }
}

#[derive(Clone, Copy)]
pub struct Polisher<'a> {
    pub problem: &'a Problem,
    pub shapes: &'a dyn Shapes,
    pub backend: &'a dyn NlpSolver,
}

impl Polisher<'_> {
    /// About the work of polishing a tight layout.
    pub fn usual_work(&self) -> u64 {
        let rows: u64 = self.problem.copies().map(|kind| self.shapes.usual_rows(kind)).sum();
        2 * WORK_A_SOLVE + 50 * WORK_A_ROW * rows
    }

    /// Improves a layout that is valid or nearly so, and offers the run every step. It takes about `allowance` at most.
    pub fn polish(&self, layout: Layout, start: Start, allowance: u64, run: &mut Run) {
        self.improve(layout, start, allowance, run, Run::offer);
    }

    /// Makes a layout valid that misses by a hair, and says whether it did. So short a move concerns few pairs.
    pub fn mend(&self, layout: Layout, miss: f64, run: &mut Run) -> bool {
        let mut is_valid = false;
        if miss < HAIR {
            self.improve(layout, Start::Missing(miss), 0, run, |run, layout| {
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
        start: Start,
        allowance: u64,
        run: &mut Run<'r>,
        mut accept: impl FnMut(&mut Run<'r>, &Layout) -> Result<(), f64>,
    ) -> Option<Layout> {
        let (mut settings, mut last_give, mut failures) = (start.settings(), f64::INFINITY, 0);
        let (mut best, begun) = (None::<(f64, Layout)>, run.record.work);
        self.shapes.wrap(self.problem, &mut layout);
        for _ in 0..MOST_ROUNDS {
            // Stopping before the first valid layout would waste all the rounds so far.
            let allowance = allowance.saturating_mul(if best.is_some() { 1 } else { 4 });
            if run.record.work - begun > allowance || run.should_stop() || failures >= MOST_FAILURES {
                break;
            }
            let Some(step) = self.step(&layout, settings, run) else { break };
            let cost = self.problem.objective.cost(step.layout.value(self.problem));
            let verdict = if step.give < 100.0 * NO_GIVE { accept(run, &step.layout) } else { Err(step.give) };
            let gain = best.as_ref().map_or(f64::INFINITY, |(best, _)| (best - cost) / cost.abs());
            layout = step.layout;
            match verdict {
                Ok(()) if gain > NO_GAIN => {
                    best = Some((cost, layout.clone()));
                    if step.is_exact && !step.is_held {
                        break;
                    }
                    settings.reach_farther(step.is_held);
                    (settings.may_grow, failures) = (true, 0);
                }
                Ok(()) if step.is_exact || gain > -NO_GAIN || settings.reach < LEAST_REACH => break,
                Ok(()) => {
                    settings.reach /= 8.0;
                    layout = best.as_ref().map_or(layout, |(_, best)| best.clone());
                }
                // The items are stuck, or an exact fit makes giving way cheap.
                Err(_) if step.give > NO_GIVE => {
                    if !step.is_held || step.give > 0.9 * last_give {
                        failures += if settings.penalty < HIGHEST_PENALTY { 1 } else { MOST_FAILURES };
                        settings.penalty *= 100.0;
                    }
                    settings.reach_farther(step.is_held);
                }
                // The round did not know of a contact. The next one will.
                Err(miss) => {
                    failures += 1;
                    settings.reach = (settings.reach / 2.0).max(2.0 * miss).min(settings.longest);
                    settings.margin += if miss < 1e-6 && failures > 1 { miss } else { 0.0 };
                }
            }
            last_give = if step.give > NO_GIVE { step.give } else { f64::INFINITY };
        }
        (!run.should_stop()).then(|| best.map_or(layout, |(_, best)| best))
    }

    /// Solves one round about `layout`.
    fn step(&self, layout: &Layout, settings: Settings, run: &mut Run) -> Option<Step> {
        let Settings { reach, barrier, margin, penalty, may_grow, .. } = settings;
        let mut round = Round::new(self.problem, self.shapes, layout, reach, margin);
        let decode = self.shapes.constrain(&mut round);
        let rows = round.program.requirement_count() as u64;
        let penalty = penalty * layout.placements.len() as f64;
        let mut program = Sparse::new(std::mem::take(&mut round.program), penalty, 10.0 * barrier);
        if let Term::Free(scale) = round.scale
            && !may_grow
        {
            (program.upper[scale], round.is_exact) = (program.start[scale], false);
        }
        run.record.work += WORK_A_SOLVE;
        let point = self.backend.solve(program, &nlp::options(barrier, 1e-9), &mut || {
            run.record.work += WORK_A_ROW * rows;
            !run.should_stop()
        });
        let point = point.filter(|point| point.iter().all(|value| value.is_finite()) && !run.should_stop())?;
        let mut layout = round.resized(&point);
        decode(&point, &mut layout);
        self.shapes.wrap(self.problem, &mut layout);
        Some(Step {
            layout,
            give: point[point.len() - 1] / penalty,
            is_held: round.is_held(&point),
            is_exact: round.is_exact,
        })
    }
}

/// What a round came to.
struct Step {
    layout: Layout,
    /// By how much every requirement had to give way.
    give: f64,
    /// Whether a move limit held the solution back.
    is_held: bool,
    is_exact: bool,
}
