//! Boxes along the axes.

use glam::DVec3;

use super::Motion;

/// A box along the axes, by its lowest and its highest corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: DVec3,
    pub high: DVec3,
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        let empty = Self { low: DVec3::INFINITY, high: DVec3::NEG_INFINITY };
        points
            .into_iter()
            .fold(empty, |so_far, point| Self { low: so_far.low.min(point), high: so_far.high.max(point) })
    }

    pub fn centre(&self) -> DVec3 {
        (self.low + self.high) / 2.0
    }

    pub fn size(&self) -> DVec3 {
        self.high - self.low
    }

    /// The corner with index `k` is high along the axes whose bits are set in `k`.
    pub fn corners(&self) -> [DVec3; 8] {
        std::array::from_fn(|k| DVec3::from_array([0, 1, 2].map(|axis| [self.low, self.high][k >> axis & 1][axis])))
    }

    /// The distance between the boxes; 0 where they meet.
    pub fn distance(&self, other: &Self) -> f64 {
        (other.low - self.high).max(self.low - other.high).max(DVec3::ZERO).length()
    }

    /// How far this box goes along the unit `direction` until it meets the other; infinite if it never does.
    pub fn way_to(&self, other: &Self, direction: DVec3) -> f64 {
        let (least, most) = (other.low - self.high, other.high - self.low);
        let (mut entry, mut exit) = (0.0_f64, f64::INFINITY);
        for axis in 0..3 {
            if direction[axis] != 0.0 {
                let [first, second] = [least, most].map(|side| side[axis] / direction[axis]);
                entry = entry.max(first.min(second));
                exit = exit.min(first.max(second));
            } else if least[axis] > 0.0 || most[axis] < 0.0 {
                return f64::INFINITY;
            }
        }
        if entry <= exit { entry } else { f64::INFINITY }
    }

    /// The box around this one after the motion.
    pub fn moved(&self, motion: &Motion) -> Self {
        let centre = motion.apply(self.centre());
        let half = motion.turn.abs() * self.size() / 2.0;
        Self { low: centre - half, high: centre + half }
    }
}

impl From<Bounds> for crate::bounds::Bounds<3> {
    fn from(Bounds { low, high }: Bounds) -> Self {
        Self { low: low.into(), high: high.into() }
    }
}

impl From<crate::bounds::Bounds<3>> for Bounds {
    fn from(crate::bounds::Bounds { low, high }: crate::bounds::Bounds<3>) -> Self {
        Self { low: low.into(), high: high.into() }
    }
}
