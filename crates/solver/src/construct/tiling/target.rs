//! A box to get all the parts' boxes into.

use phipack_geometry::DVec3;
use phipack_model::Placement;

use crate::construct::fill::{Entry, entries};
use crate::construct::part::{HAIR, Part};
use crate::construct::room::Room;

/// Sides have no common unit if it would be less than this share of the longest.
const FINEST_UNIT: f64 = 1e-4;
/// A remainder below this share of the longest side is rounding.
pub const ROUNDING: f64 = 1e-9;

pub struct Target<'a> {
    room: Room,
    /// The room's, less what no row of boxes could use.
    pub sides: DVec3,
    /// The ways in which the parts may lie, part by part.
    pub ways: Vec<Entry<'a>>,
    /// For each axis, a length of which all the boxes' sides along it are multiples.
    pub units: [Option<f64>; 3],
    pub counts: Vec<usize>,
    /// Of all the boxes; infinite if one does not fit.
    pub content: f64,
}

/// The index of a way, and the box's lowest corner.
pub type Step = (usize, DVec3);

impl<'a> Target<'a> {
    pub fn new(parts: &'a [Part], room: Room) -> Self {
        let ways = entries(parts, &room);
        let units = [0, 1, 2].map(|axis| common_unit(ways.iter().map(|way| way.sides[axis])));
        let usable = |axis: usize| {
            let side = room.sides()[axis];
            units[axis].map_or(side, |unit| (((side + HAIR) / unit).floor() * unit).min(side))
        };
        let mut contents = vec![f64::INFINITY; parts.len()];
        ways.iter().for_each(|way| contents[way.part] = contents[way.part].min(way.sides.element_product()));
        Self {
            sides: DVec3::from([0, 1, 2].map(usable)),
            counts: parts.iter().map(|part| part.count).collect(),
            content: parts.iter().zip(contents).map(|(part, content)| part.count as f64 * content).sum(),
            room,
            ways,
            units,
        }
    }

    /// The space that the boxes would leave, as a share of their content. Below 0 they cannot fit.
    pub fn spare(&self) -> f64 {
        let spare = self.sides.max(DVec3::ZERO).element_product() / self.content - 1.0;
        if spare.abs() < ROUNDING { 0.0 } else { spare }
    }

    pub fn copy_count(&self) -> usize {
        self.counts.iter().sum()
    }

    pub fn is_planar(&self) -> bool {
        self.room.dimension == 2
    }

    pub fn placements(&self, steps: &[Step]) -> Vec<Placement> {
        let place = |(way, corner): &Step| {
            let way = self.ways[*way];
            self.room.place_box(way.bounding, self.room.low + corner)
        };
        steps.iter().map(place).collect()
    }
}

/// The greatest common divisor, by Euclid's algorithm.
pub fn common_unit(lengths: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let longest = lengths.clone().fold(0.0, f64::max);
    let mut unit = longest;
    for length in lengths.clone() {
        let mut rest = length;
        while rest > ROUNDING * longest {
            (unit, rest) = (rest, (unit - (unit / rest).round() * rest).abs());
        }
        // Measured anew, so that rounding does not build up.
        unit = longest / (longest / unit).round();
        if unit < FINEST_UNIT * longest {
            return None;
        }
    }
    (longest > 0.0).then_some(unit)
}
