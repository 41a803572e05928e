//! Where one copy of an item lies.

use std::borrow::Cow;

use phipack_geometry::planar::Motion;
use phipack_geometry::{DQuat, DVec2, DVec3, Shape};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    /// An index into [`Problem::items`](crate::Problem::items).
    pub item: usize,
    /// Whether the item's x is negated before it is turned and moved.
    pub mirrored: bool,
    pub pose: Pose,
}

impl Placement {
    /// A copy that is not mirrored.
    pub fn new(item: usize, pose: Pose) -> Self {
        Self { item, mirrored: false, pose }
    }

    /// The shape that the pose moves, given that of the item.
    pub fn shape<'a>(&self, own: &'a Shape) -> Cow<'a, Shape> {
        if self.mirrored { Cow::Owned(own.mirrored()) } else { Cow::Borrowed(own) }
    }
}

/// A point `p` of the item lands at `position + scale * R p`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pose {
    /// Degrees, as in the files, so that the numbers checked are the numbers written.
    Planar {
        position: DVec2,
        degrees: f64,
    },
    Spatial {
        position: DVec3,
        rotation: DQuat,
    },
}

impl Pose {
    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        if matches!(self, Self::Planar { .. }) { 2 } else { 3 }
    }

    /// The pose as a motion of the plane. Of a spatial pose, only x and y are kept.
    pub fn motion(&self, scale: f64) -> Motion {
        match *self {
            Self::Planar { position, degrees } => Motion::new(position, degrees.to_radians(), scale),
            Self::Spatial { position, .. } => Motion::new(position.truncate(), 0.0, scale),
        }
    }

    /// The position and rotation in space. A planar pose lies in z = 0.
    pub fn in_space(&self) -> (DVec3, DQuat) {
        match *self {
            Self::Planar { position, degrees } => (position.extend(0.0), DQuat::from_rotation_z(degrees.to_radians())),
            Self::Spatial { position, rotation } => (position, rotation),
        }
    }
}
