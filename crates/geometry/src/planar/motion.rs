//! Scaling, turning and shifting in the plane.

use glam::DVec2;

/// Takes a point `p` to `position + scale * R p`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    pub position: DVec2,
    /// Cosine and sine of the rotation `R`.
    pub turn: DVec2,
    pub scale: f64,
}

impl Motion {
    pub const IDENTITY: Self = Self { position: DVec2::ZERO, turn: DVec2::X, scale: 1.0 };

    pub fn new(position: DVec2, radians: f64, scale: f64) -> Self {
        Self { position, turn: DVec2::from_angle(radians), scale }
    }

    pub fn apply(&self, point: DVec2) -> DVec2 {
        self.position + self.scale * self.turn.rotate(point)
    }

    /// The point that `apply` takes to `point`.
    pub fn undo(&self, point: DVec2) -> DVec2 {
        self.unturn(point - self.position) / self.scale
    }

    /// A direction as the moved shape sees it in its own frame.
    pub fn unturn(&self, direction: DVec2) -> DVec2 {
        DVec2::new(self.turn.x, -self.turn.y).rotate(direction)
    }
}
