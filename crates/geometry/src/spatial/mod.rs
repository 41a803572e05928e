//! Geometry in three dimensions.

mod bounds;
mod contact;
mod convex;
mod cover;
mod distance;
mod error;
mod hull;
mod mesh;
mod motion;
mod polygon;
mod polytope;
mod repair;
mod separation;
mod shell;
mod smooth;
mod solid;
mod surface;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;
mod union;

pub use bounds::Bounds;
pub use contact::Contact;
pub use convex::Convex;
pub use error::SolidError;
pub use mesh::Mesh;
pub use motion::Motion;
pub use polygon::{Plane, Polygon};
pub use polytope::{Edge, Face, Polytope};
pub use repair::Mending;
pub use separation::{Separation, separation};
pub use smooth::{Smooth, around_disc};
pub use solid::{Solid, SolidData};
