//! The perturbations that take a soft layout from one local minimum towards another.

mod choice;
mod mover;
mod sampling;
mod trade;
mod trading;

pub use self::mover::{Move, Mover};
pub use self::sampling::{SampleArea, Sampler, in_cube};
pub use self::trade::Trade;
