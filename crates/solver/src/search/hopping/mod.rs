//! Basin hopping on a soft layout, and the way from there to a valid one.

mod harden;
mod hopper;
mod separate;
mod untangle;

pub use self::harden::{Hardened, Setback};
pub use self::hopper::{BasinHopper, MOST_ITERATIONS};
