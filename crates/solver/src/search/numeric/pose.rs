//! Poses and boxes in the search's single precision. The plane is z = 0, so 2D and 3D share them.

use glam::{Quat, Vec2, Vec3A};
use serde::{Deserialize, Serialize};

use crate::isometry::Isometry;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pose {
    pub position: Vec3A,
    pub turn: Quat,
}

impl Pose {
    #[inline(always)]
    pub fn image(&self, isometry: &Isometry) -> Self {
        Self { position: isometry.point(self.position), turn: isometry.turn(self.turn) }
    }

    /// Cosine and sine of a turn about z.
    #[inline(always)]
    pub fn heading(&self) -> Vec2 {
        let [_, _, z, w] = self.turn.to_array();
        Vec2::new(w * w - z * z, 2.0 * w * z)
    }
}

/// The angle of a turn about z, in radians.
pub fn angle_of(turn: Quat) -> f32 {
    2.0 * turn.z.atan2(turn.w)
}

#[inline(always)]
pub fn in_plane(point: Vec2) -> Vec3A {
    Vec3A::new(point.x, point.y, 0.0)
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: Vec3A,
    pub high: Vec3A,
}

impl Bounds {
    /// Meets nothing and holds nothing.
    pub const EMPTY: Self = Self { low: Vec3A::INFINITY, high: Vec3A::NEG_INFINITY };

    pub fn of(points: impl Iterator<Item = Vec3A>) -> Self {
        points.fold(Self::EMPTY, |bounds, point| Self { low: bounds.low.min(point), high: bounds.high.max(point) })
    }

    #[inline(always)]
    pub fn around(centre: Vec3A, half: Vec3A) -> Self {
        Self { low: centre - half, high: centre + half }
    }

    #[inline(always)]
    pub fn grown(&self, by: f32) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    #[inline(always)]
    pub fn meets(&self, other: &Self) -> bool {
        (self.low.cmple(other.high) & other.low.cmple(self.high)).all()
    }

    #[inline(always)]
    pub fn holds(&self, other: &Self) -> bool {
        (self.low.cmple(other.low) & other.high.cmple(self.high)).all()
    }
}
