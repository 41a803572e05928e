//! What is to be packed, what a packing is, and the one check that says whether it is valid.

mod check;
mod container;
mod convex;
mod layout;
mod objective;
mod polygon;
mod problem;
mod validate;

pub use check::{TOLERANCE, Violation, check};
pub use container::{Container, ContainerShape};
pub use layout::{Layout, Pose};
pub use objective::Objective;
pub use polygon::Polygon;
pub use problem::{DistanceRule, Distances, Item, Problem, Rotation};
pub use validate::{Invalid, MOST_COPIES, MOST_VERTICES, Subject};
