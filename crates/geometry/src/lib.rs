//! Shapes and the measurements on them. Nothing here knows about packing, files or the network.

pub mod planar;
mod shape;
pub mod spatial;

pub use glam::{DMat3, DQuat, DVec2, DVec3};
pub use shape::Shape;
