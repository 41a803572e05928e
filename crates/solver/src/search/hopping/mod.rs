//! Basin hopping on a soft layout, and the way from there to a valid one.

mod descent;
mod harden;
mod hopper;
mod knots;
mod separate;
mod untangle;
mod untie;

pub use self::harden::{Hardened, Setback};
pub use self::hopper::{BasinHopper, MOST_ITERATIONS};
