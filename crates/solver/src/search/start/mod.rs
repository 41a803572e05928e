//! Soft layouts for an anneal to start from.

mod lattice;
mod random;

pub use self::lattice::Lattice;
pub use self::random::{insert_greedily, scatter};
