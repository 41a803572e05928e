//! Geometry in the plane.

mod decomposition;
mod distance;
mod edge;
mod hull;
mod knob;
mod motion;
mod outline;
mod partition;
mod piece;
mod sketch;
mod tidy;

pub use decomposition::{Decomposition, Tip};
pub use distance::{Figure, Oval, Region};
pub use edge::{Arc, Edge};
pub use hull::Hull;
pub use knob::{Knob, Support};
pub use motion::Motion;
pub use outline::{Outline, Ring, Vertex};
pub use piece::{Piece, Separation};
pub use sketch::Sketch;
pub use tidy::{OutlineError, crossings, spot};
