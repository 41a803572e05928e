//! The decisions of a study. The journal records what was decided, so they may change from one release to the next.

pub mod multistart;
pub mod pool;
pub mod proof;
