//! How a study can end.

use serde::Serialize;

/// Why a study is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    Target,
    Starts,
    Time,
    /// Every task fails.
    Failing,
    /// The gap is closed.
    Proven,
    /// It is proven that there is no packing.
    Infeasible,
    /// The tree has no more work to give, and the search has not closed the gap either.
    Exhausted,
}
