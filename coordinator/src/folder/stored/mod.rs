//! The form in which the file `study` holds a problem. It is apart from the model, so that the model may change freely.
//!
//! Every later release must read it: add variants, and fields with `#[serde(default)]`, but never rename or remove
//! one. The conversions name every field and variant, so that a new one in the model does not compile until it is
//! stored.

mod container;
mod problem;
mod shape;

pub use problem::StoredProblem;
