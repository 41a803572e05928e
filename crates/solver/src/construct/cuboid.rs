//! A box along the axes of a room.

use phipack_geometry::DVec3;

use super::part::HAIR;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cuboid {
    pub low: DVec3,
    pub high: DVec3,
}

impl Cuboid {
    pub fn at(corner: DVec3, sides: DVec3) -> Self {
        Self { low: corner, high: corner + sides }
    }

    pub fn sides(&self) -> DVec3 {
        self.high - self.low
    }

    pub fn content(&self) -> f64 {
        self.sides().element_product()
    }

    /// The part of it that lies in the other.
    pub fn within(&self, other: &Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// A negative margin may turn it inside out. It then still [`meets`](Self::meets) just those boxes that are grown
    /// by as much and met it before.
    pub fn grown(&self, margin: DVec3) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// Whether they do more than touch.
    pub fn meets(&self, other: &Self) -> bool {
        ((self.low + HAIR).cmplt(other.high) & (other.low + HAIR).cmplt(self.high)).all()
    }

    pub fn holds(&self, other: &Self) -> bool {
        ((self.low - HAIR).cmple(other.low) & other.high.cmple(self.high + HAIR)).all()
    }

    /// Whether a box of these sides would fit.
    pub fn takes(&self, sides: DVec3) -> bool {
        (sides - HAIR).cmple(self.sides()).all()
    }

    /// How many such boxes fit along each of its sides.
    pub fn grid(&self, sides: DVec3) -> DVec3 {
        ((self.sides() + HAIR) / sides).floor()
    }
}
