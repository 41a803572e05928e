//! What a construction makes of a room.

use phipack_model::Placement;

use crate::construct::part::Part;

#[derive(Default)]
pub struct Fill {
    /// About the room's origin, along the container's axes.
    pub placements: Vec<Placement>,
    /// Of the copies that found a place.
    pub content: f64,
    /// In counted nanoseconds.
    pub work: f64,
}

impl Fill {
    pub fn add(&mut self, part: &Part, placement: Placement) {
        self.placements.push(placement);
        self.content += part.envelope.content;
    }

    pub fn fuller(self, other: Self) -> Self {
        if other.content > self.content { other } else { self }
    }
}
