//! The part of the container that the search changes.

use glam::{Vec2, Vec3A};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Size {
    /// Half the sides of a box, the radius along each round axis, or the factor on a polygon.
    pub extent: Vec3A,
    /// The counter-clockwise corners of a polygon or hull.
    pub corners: Vec<Vec2>,
    /// The least distance between copies. It varies only where it is the objective.
    pub clearance: f32,
}

impl Size {
    /// The factors on positions that stretch a layout from this size to that extent.
    pub fn ratio_to(&self, extent: Vec3A) -> Vec3A {
        extent.max(Vec3A::splat(1e-9)) / self.extent.max(Vec3A::splat(1e-9))
    }
}
