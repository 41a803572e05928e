//! Turning and shifting in space.

use glam::{DMat3, DQuat, DVec3};

/// Takes a point `p` to `position + turn * p`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    pub position: DVec3,
    pub turn: DMat3,
}

impl Motion {
    pub const IDENTITY: Self = Self { position: DVec3::ZERO, turn: DMat3::IDENTITY };

    pub fn new(position: DVec3, rotation: DQuat) -> Self {
        Self { position, turn: DMat3::from_quat(rotation.normalize()) }
    }

    pub fn apply(&self, point: DVec3) -> DVec3 {
        self.position + self.turn * point
    }

    /// A direction as the moved shape sees it in its own frame.
    pub fn unturn(&self, direction: DVec3) -> DVec3 {
        self.turn.transpose() * direction
    }

    pub fn inverse(&self) -> Self {
        Self::IDENTITY.seen_from(self)
    }

    /// This motion in the own frame of a shape that `other` has moved.
    pub fn seen_from(&self, other: &Self) -> Self {
        Self { position: other.unturn(self.position - other.position), turn: other.turn.transpose() * self.turn }
    }
}
