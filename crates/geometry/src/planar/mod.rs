//! Geometry in the plane.

mod decomposition;
mod distance;
mod edge;
mod feature;
mod hull;
mod motion;
mod outline;
mod partition;
mod piece;
mod sketch;
mod tidy;

pub use decomposition::{Decomposition, Tip};
pub use distance::{Oval, PlacedShape, Region};
pub use edge::{Arc, Edge};
pub use feature::{Feature, Support};
pub use hull::Hull;
pub use motion::Motion;
pub use outline::{Outline, Ring, Vertex};
pub use piece::{Piece, Separation};
pub use sketch::Sketch;
pub use tidy::{OutlineError, crossings, spot};
