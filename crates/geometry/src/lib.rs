//! Shapes and the measurements on them. Nothing here knows about packing, files or the network.

mod box_tree;
pub mod planar;
mod shape;
pub mod spatial;

pub use box_tree::{Bounds, BoxTree};
pub use glam::{DAffine2, DMat3, DQuat, DVec2, DVec3};
pub use shape::Shape;
