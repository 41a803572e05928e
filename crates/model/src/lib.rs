//! What is to be packed, what a packing is, and the one check that says whether it is valid.

mod check;
mod container;
mod convex;
mod layout;
mod objective;
mod offcut;
mod placement;
mod polygon;
mod problem;
pub mod removal;
mod score;
mod solution;
mod stock;
mod tolerance;
mod validate;

pub use check::{Violation, check, check_layout, least_distance};
pub use container::{Container, ContainerShape, Obstacle};
pub use layout::Layout;
pub use objective::{Objective, default_objective};
pub use offcut::Offcut;
pub use placement::{Placement, Pose};
pub use polygon::Polygon;
pub use problem::{Demand, DistanceRule, Distances, Item, Problem, Rotation};
pub use score::Score;
pub use solution::Solution;
pub use stock::{Stock, StockEntry};
pub use tolerance::TOLERANCE;
pub use validate::{Invalid, MOST_COPIES, MOST_VERTICES, Subject};
