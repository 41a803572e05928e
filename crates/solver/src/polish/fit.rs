//! Moves the copies in one container of stock to the nearest layout that is valid.

use phipack_model::Layout;

use super::controls::{Condition, Controls};
use super::polisher::{NO_VIOLATION, Polisher, STALLED, rows_to_mend_in};
use crate::run::Run;

const MOST_STEPS: usize = 12;
/// The misses along a row of copies add up, so the first step is set up for this many times the worst.
const MISSES_IN_A_ROW: f64 = 4.0;
/// The least and the most miss that a step is set up for. A shorter step would have no fewer requirements.
const LEAST_MISS: f64 = 1e-4;
const MOST_MISS: f64 = 0.015;
/// After a step that its move limit held back, the next is this many times as long.
const WIDENING: f64 = 4.0;

impl Polisher<'_> {
    /// The same copies, moved until the check passes them. They may begin by overlapping or crossing walls a little.
    /// `None` if they are wedged, or if it would take more work than about `allowance`. Nothing is offered to the run.
    pub fn fit(&self, mut layout: Layout, allowance: u64, run: &mut Run) -> Option<Layout> {
        let Err(miss) = run.check(&layout) else { return Some(layout) };
        let end = run.record.work.saturating_add(allowance);
        let mut miss = (MISSES_IN_A_ROW * miss).clamp(LEAST_MISS, MOST_MISS);
        let mut last_violation = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            let most_rows = rows_to_mend_in(end.checked_sub(run.record.work)?);
            let step = self.step(&layout, Controls::new(Condition::Missing { miss, most_rows }), run)?;
            layout = step.layout;
            if run.check(&layout).is_ok() {
                return Some(layout);
            }
            // Without a violation the subproblem lacked a contact, which the next one will have.
            let is_violated = step.violation > NO_VIOLATION;
            let is_least = (step.is_exact && !step.is_held) || step.violation > STALLED * last_violation;
            if (is_violated && is_least) || run.is_overdue() {
                return None;
            }
            if step.is_held {
                miss = MOST_MISS.min(WIDENING * miss);
            }
            last_violation = if is_violated { step.violation } else { f64::INFINITY };
        }
        None
    }
}
