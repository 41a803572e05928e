//! True distances between placed shapes, measured on their boundaries as given.

mod oval;
mod region;
pub(super) mod stroke;
#[cfg(test)]
mod tests;

pub use oval::Oval;
pub use region::Region;

use crate::bounds::Bounds;

/// A 2D shape in its place.
#[derive(Clone, Debug)]
pub enum PlacedShape {
    Oval(Oval),
    Region(Region),
}

impl PlacedShape {
    pub fn bounds(&self) -> Bounds<2> {
        match self {
            Self::Oval(oval) => oval.bounds(),
            Self::Region(region) => region.bounds(),
        }
    }

    /// The distance between the two shapes, or `reach` (not negative) if that is less.
    ///
    /// Where they overlap it is minus the penetration depth: accurate near contact, and an estimate for a deep overlap.
    /// `tolerance` is the small positive length below which boundaries count as touching.
    pub fn gap(&self, other: &Self, reach: f64, tolerance: f64) -> f64 {
        let gap = match (self, other) {
            (Self::Oval(first), Self::Oval(second)) => first.gap(second, reach),
            (Self::Oval(oval), Self::Region(region)) | (Self::Region(region), Self::Oval(oval)) => {
                oval.gap_to_region(region, reach, tolerance)
            }
            (Self::Region(first), Self::Region(second)) => first.gap(second, reach, tolerance),
        };
        if gap > reach { reach } else { gap }
    }
}
