//! A box of poses of the mover, relative to the item that stays put.

use phipack_geometry::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

/// Its coordinates are x, y and the angle in radians.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Cell {
    pub centre: DVec3,
    pub half: DVec3,
}

impl Cell {
    pub fn position(&self) -> DVec2 {
        self.centre.truncate()
    }

    /// How far, within the cell, a point can stray that is `arm` away from the mover's origin.
    pub fn travel(&self, arm: f64) -> f64 {
        self.half.truncate().length() + arm * self.half.z
    }

    /// The two halves across the axis along which a mover of this reach travels most, the one that `towards` points
    /// to first.
    pub fn halves(&self, reach: f64, towards: DVec3) -> [Self; 2] {
        let axis = (self.half * DVec3::new(1.0, 1.0, reach)).max_position();
        let step = DVec3::AXES[axis] * self.half / 2.0;
        let sign = towards[axis].signum();
        [sign, -sign].map(|sign| Self { centre: self.centre + sign * step, half: self.half - step })
    }
}
