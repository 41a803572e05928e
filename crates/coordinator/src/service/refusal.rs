//! Why a worker or a report is turned away.

use std::sync::atomic::{AtomicU64, Ordering};

use tonic::Status;

use crate::text::printable;

pub const REFUSED: &str = "phipack_refused_total";
const ALWAYS_LOGGED: u64 = 100;

#[derive(Clone, Copy, Debug)]
pub enum Refusal {
    Secret,
    Version,
    Oversized,
    Malformed,
    NotFinite,
    InvalidLayout,
}

impl Refusal {
    pub const ALL: [Self; 6] =
        [Self::Secret, Self::Version, Self::Oversized, Self::Malformed, Self::NotFinite, Self::InvalidLayout];

    pub fn label(self) -> &'static str {
        match self {
            Self::Secret => "secret",
            Self::Version => "version",
            Self::Oversized => "oversized",
            Self::Malformed => "malformed",
            Self::NotFinite => "not_finite",
            Self::InvalidLayout => "invalid_layout",
        }
    }

    /// Counts the refusal, and gives the answer for the worker.
    pub(super) fn refuse(self, worker: &str, cause: &str) -> Status {
        static REFUSALS: AtomicU64 = AtomicU64::new(0);
        metrics::counter!(REFUSED, "reason" => self.label()).increment(1);
        // Ever fewer are logged, so that a client that keeps trying cannot fill the disk.
        let refusals = REFUSALS.fetch_add(1, Ordering::Relaxed) + 1;
        if refusals <= ALWAYS_LOGGED || refusals.is_power_of_two() {
            tracing::warn!(worker, reason = self.label(), refusals, "refused: {}", printable(cause));
        }
        match self {
            Self::Secret => Status::unauthenticated(cause),
            Self::Version => Status::failed_precondition(cause),
            _ => Status::invalid_argument(cause),
        }
    }
}
