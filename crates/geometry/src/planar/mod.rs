//! Geometry in the plane.

mod edge;
mod motion;
mod outline;

pub use edge::{Arc, Edge};
pub use motion::Motion;
pub use outline::{Outline, Ring, Vertex};
