//! What the progress callback is shown.

use std::sync::Arc;
use std::time::Duration;

use phipack_model::Problem;
use phipack_study::Study;

use super::packing::Packing;

/// A run as it stands.
pub struct Progress<'a> {
    pub(super) study: &'a Study,
    pub(super) problem: &'a Arc<Problem>,
    pub(super) has_improved: bool,
}

impl Progress<'_> {
    pub fn elapsed(&self) -> Duration {
        Duration::from_secs_f64(self.study.elapsed)
    }

    /// How many starts have run to their end.
    pub fn starts(&self) -> u64 {
        self.study.ledger.done
    }

    /// Whether the best packing is better than at the last call.
    pub fn has_improved(&self) -> bool {
        self.has_improved
    }

    /// The value of the best packing so far.
    pub fn value(&self) -> Option<f64> {
        self.study.ledger.best_value()
    }

    /// A copy of the best packing so far.
    pub fn best(&self) -> Option<Packing> {
        Packing::best_of(&self.study.ledger, self.problem)
    }
}
