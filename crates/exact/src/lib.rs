//! Strict packings: the items are apart and inside, with no tolerance.
//!
//! `proof` decides that in exact arithmetic, and takes only data from the other crates. `repair` moves a valid packing
//! until the proof holds. It works in floating point, and nothing rests on it.

mod proof;
mod repair;

pub use proof::prove;
pub use repair::make_strict;

/// Why a packing is not known to be strict.
#[derive(Clone, Debug, PartialEq)]
pub enum Unproven {
    /// Names a shape that the proof does not cover, and the cause.
    Shape(String),
    /// The first few places that are too near, each with its items. There is at least one.
    Contacts(Vec<String>),
    /// The rule of the ordinary check that the strict packing would break.
    Rule(String),
}
