//! The move limit, the penalty and the barrier that a step begins with.

use super::subproblem::Leeway;

/// A unit of violation first costs this much, for each copy: far more than it could save, except in an exact fit.
const PENALTY: f64 = 300.0;
/// A miss this small comes from the NLP solver's tolerance.
pub const ROUNDING_MISS: f64 = 1e-6;

/// How far a layout is from a local optimum.
#[derive(Clone, Copy, PartialEq)]
pub enum Condition {
    Tight,
    Loose,
    /// It only has to be made valid, which is not worth a subproblem of more than so many requirements.
    Missing {
        miss: f64,
        most_rows: u64,
    },
}

/// How the next step is set up.
#[derive(Clone, Copy)]
pub struct Controls {
    pub leeway: Leeway,
    pub longest_move_limit: f64,
    /// The first barrier parameter.
    pub barrier: f64,
    pub penalty: f64,
    pub most_rows: u64,
}

impl Controls {
    pub fn new(condition: Condition) -> Self {
        let ([move_limit, longest_move_limit], barrier) = match condition {
            Condition::Tight => ([0.015, 0.04], 1e-5),
            Condition::Missing { miss, .. } => ([4.0 * miss + ROUNDING_MISS; 2], 1e-7),
            Condition::Loose => ([0.2; 2], 1e-3),
        };
        // Before a loose layout is valid, growing would only tangle its copies.
        let leeway = Leeway { move_limit, margin: 0.0, may_grow: condition != Condition::Loose };
        let most_rows = if let Condition::Missing { most_rows, .. } = condition { most_rows } else { u64::MAX };
        Self { leeway, longest_move_limit, barrier, penalty: PENALTY, most_rows }
    }

    pub fn widen_if(&mut self, is_held: bool) {
        if is_held {
            self.leeway.move_limit = self.longest_move_limit.min(2.0 * self.leeway.move_limit);
        }
    }
}
