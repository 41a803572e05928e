//! A soft layout, its energy, and the descents that lower it: `probe` for one copy, and `relax` for many.

mod evaluate;
mod neighbours;
mod pinned;
mod pinning;
mod probe;
mod relax;
mod scene;
mod snapshot;
mod symmetry;

pub use self::neighbours::CopySet;
pub use self::probe::{NO_OVERLAP, Trial};
pub use self::relax::{Relaxer, pack, unpack};
pub use self::scene::Scene;
pub use self::snapshot::Snapshot;
