//! Arithmetic and data structures that know nothing of packing.

pub mod convex_hull;
pub mod edge;
pub mod field;
pub mod grid;
pub mod lanes;
pub mod lbfgs;
pub mod pose;
