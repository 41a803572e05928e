//! What a construction makes of a room.

use phipack_geometry::DVec3;
use phipack_model::Placement;

use super::unplaced::Entry;
use crate::construct::cuboid::Cuboid;
use crate::construct::part::Part;
use crate::construct::room::Room;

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

    /// Puts a full block of at most so many boxes into the corner of a space that takes one. Returns their number
    /// along each axis.
    pub fn add_block(&mut self, part: &Part, way: &Entry, room: &Room, space: &Cuboid, most: f64) -> DVec3 {
        let mut counts = space.grid(way.sides).max(DVec3::ONE);
        counts.x = counts.x.min(most);
        counts.y = counts.y.min((most / counts.x).floor());
        counts.z = counts.z.min((most / (counts.x * counts.y)).floor());
        let [across, deep, high] = counts.to_array().map(|count| count as usize);
        for index in 0..across * deep * high {
            let cell = [index % across, index / across % deep, index / (across * deep)].map(|step| step as f64);
            self.add(part, room.place_box(way.bounding, space.low + DVec3::from(cell) * way.sides));
        }
        counts
    }

    pub fn fuller(self, other: Self) -> Self {
        if other.content > self.content { other } else { self }
    }
}
