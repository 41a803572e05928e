//! The decisions of a study. The journal records what was decided, so they may change from one release to the next.

mod breeding;
mod draws;
pub mod horizon;
pub mod multistart;
pub mod pool;
pub mod proof;
pub mod regions;

/// Work a second, until it has been measured.
const ASSUMED_RATE: f64 = 1e6;
