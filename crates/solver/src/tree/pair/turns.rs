//! The angles that the mover may make with the item that stays put. Angles here are degrees.

use phipack_geometry::SortByNumber;
use phipack_model::{Item, Rotation};

use crate::measures::is_disc;

type Range = (f64, f64);

/// The ranges allowed to the still item and to the mover.
pub struct Turns {
    allowed: [Vec<Range>; 2],
    /// Whether turning one item alone changes nothing, because one of the two is a circle.
    is_idle: bool,
}

impl Turns {
    pub fn new(items: [&Item; 2]) -> Self {
        let allowed = items.map(|item| match &item.rotation {
            Rotation::None => vec![(0.0, 0.0)],
            Rotation::Listed(angles) => angles.iter().map(|&angle| (angle, angle)).collect(),
            Rotation::Range { min, max } => vec![(*min, *max)],
            Rotation::Free | Rotation::Axes | Rotation::Upright => vec![(0.0, 360.0)],
        });
        Self { allowed, is_idle: items.iter().any(|item| is_disc(&item.shape)) }
    }

    /// Ranges that hold every relative angle that matters.
    pub fn relative(&self) -> Vec<Range> {
        let mut ranges: Vec<Range> = Vec::new();
        for (still, mover) in self.pairings() {
            let low = mover.0 - still.1;
            let width = (mover.1 - mover.0) + (still.1 - still.0);
            if self.is_idle {
                return vec![(mover.0 - still.0, mover.0 - still.0)];
            } else if width >= 360.0 {
                return vec![(0.0, 360.0)];
            }
            ranges.push((low.rem_euclid(360.0), low.rem_euclid(360.0) + width));
        }
        ranges.sort_by_number(|entry| entry.0);
        ranges.dedup();
        ranges
    }

    /// How far a relative angle may fall and rise.
    pub fn leeway(&self, relative: f64) -> Range {
        match self.relative().into_iter().find(|(low, high)| (low - 1e-9..=high + 1e-9).contains(&relative)) {
            Some((low, high)) if high - low < 360.0 => (low.min(relative), high.max(relative)),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// The allowed angles of the two items that come nearest to making this relative angle.
    pub fn absolute(&self, relative: f64) -> [f64; 2] {
        let nearest = |(still, mover): (Range, Range)| {
            let middle = (mover.0 - still.1).midpoint(mover.1 - still.0);
            let wanted = relative + 360.0 * ((middle - relative) / 360.0).round();
            let first = (mover.0 - wanted).clamp(still.0, still.1);
            let second = (first + wanted).clamp(mover.0, mover.1);
            ((second - first - wanted).abs(), [first, second])
        };
        self.pairings().map(nearest).min_by(|a, b| a.0.total_cmp(&b.0)).map_or([0.0; 2], |(_, angles)| angles)
    }

    fn pairings(&self) -> impl Iterator<Item = (Range, Range)> {
        self.allowed[0].iter().flat_map(|&still| self.allowed[1].iter().map(move |&mover| (still, mover)))
    }
}
