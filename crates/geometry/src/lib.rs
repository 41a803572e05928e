//! Shapes and the measurements on them. Nothing here knows about packing, files or the network.

mod bounds;
mod box_tree;
pub mod planar;
mod shape;
mod sorting;
pub mod spatial;

pub use bounds::Bounds;
pub use box_tree::{BoxTree, STOP_SEARCH};
pub use glam::{DAffine2, DMat3, DQuat, DVec2, DVec3};
pub use shape::Shape;
pub use sorting::SortByNumber;
