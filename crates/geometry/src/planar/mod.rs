//! Geometry in the plane.

mod distance;
mod edge;
mod motion;
mod outline;
mod tidy;

pub use distance::{Figure, Oval, Region};
pub use edge::{Arc, Edge};
pub use motion::Motion;
pub use outline::{Outline, Ring, Vertex};
pub use tidy::{OutlineError, crossings, spot};
