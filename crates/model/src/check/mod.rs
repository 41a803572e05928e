//! The one feasibility check. It measures true distances and shares no constraint with the solver.

use crate::{Layout, Problem};

/// How far a valid packing may miss a rule, as a share of the container's largest extent.
pub const TOLERANCE: f64 = 1e-9;

/// One way in which a layout breaks its problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Violation {
    /// Names the items and the amount.
    pub message: String,
    /// By how much the rule is missed, in the user's units; infinite where it is no matter of distance.
    pub amount: f64,
}

/// The layout's value if it is a valid packing, and otherwise what is wrong, the worst first.
pub fn check(_problem: &Problem, _layout: &Layout) -> Result<f64, Vec<Violation>> {
    unimplemented!()
}
