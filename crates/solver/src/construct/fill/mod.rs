//! The constructions. Each puts as many copies as it can into a given room.

mod barriers;
mod best_fit;
mod cavities;
mod drop;
mod footprint;
mod height_map;
mod lattice;
mod result;
mod shelves;
mod spaces;
mod tangent;
mod unplaced;

pub use self::result::Fill;
pub use self::spaces::{Spaces, obstructions};
pub use self::unplaced::{Entry, entries};
use super::part::{Part, copy_count, total};
use super::room::Room;

/// A construction is tried if the shapes that it takes the parts for are filled to this share.
const LATTICE_SHARE: f64 = 0.7;
const DISC_SHARE: f64 = 0.85;
/// Parts that fill this share of their boxes, or of their balls, gain nothing from their true outlines.
const FULL: f64 = 0.97;
/// Among so many equal round copies, nothing else beats the lattice.
const MANY_EQUAL: usize = 300;
/// More copies than this take too long to drop one by one.
const MOST_DROPPED: usize = 100_000;
/// The nanoseconds that a construction may use for a copy, an edge or a face, and in all.
const COPY_BUDGET: f64 = 1e4;
const DISC_BUDGET: f64 = 6e4;
const EDGE_BUDGET: f64 = 1.5e4;
const FACE_BUDGET: f64 = 2e4;
const MOST_BUDGET: f64 = 2e8;
/// The number of edges or faces counts within this range.
const DETAIL: (usize, usize) = (4, 60);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    /// Hexagonal rows or close-packed layers of equal balls or ellipses.
    Lattice,
    /// Circles, the largest first, each at the lowest place where it touches two others or the walls.
    Tangent,
    /// Bounding boxes on shelves, with smaller ones in what space those leave.
    Shelves,
    /// Bounding boxes, each in the maximal space that suits it best.
    BestFit,
    /// The true shapes, dropped one by one onto a height map.
    Drop,
}

impl Construction {
    pub fn suited_to(parts: &[Part]) -> Vec<Self> {
        let content = total(parts, |part| part.envelope.content);
        let widest = parts.iter().map(|part| part.envelope.radius).fold(0.0, f64::max);
        let of_widest = total(parts, |part| part.envelope.share_of_ball(widest)) / copy_count(parts) as f64;
        let of_balls =
            content / total(parts, |part| part.envelope.content / part.envelope.share_of_ball(part.envelope.radius));
        let of_boxes = content / total(parts, Part::box_content);
        let is_planar = parts.iter().all(|part| part.envelope.dimension == 2);
        let is_ellipse = lattice::common_ellipse(parts).is_some();
        if copy_count(parts) > MANY_EQUAL && (of_widest > FULL || is_ellipse) {
            // Shelves are the last resort in a room too narrow for the lattice's cover of the shape.
            return vec![Self::Lattice, Self::Shelves];
        }
        let is_plain = of_boxes > FULL || (is_planar && of_balls > FULL);
        let suited = [
            (Self::Lattice, of_widest > LATTICE_SHARE || is_ellipse),
            (Self::Tangent, is_planar && of_balls > DISC_SHARE),
            (Self::Drop, !is_plain && copy_count(parts) <= MOST_DROPPED),
            (Self::Shelves, true),
        ];
        suited.into_iter().filter(|(_, is_suited)| *is_suited).map(|(construction, _)| construction).collect()
    }

    /// The same for a room that may have pins.
    pub fn suited_among(parts: &[Part], has_pins: bool) -> Vec<Self> {
        let mut suited: Vec<Self> = Self::suited_to(parts).into_iter().map(|each| each.among(has_pins)).collect();
        suited.dedup();
        suited
    }

    /// Itself or, if it cannot heed pins and the room has some, the one that stands in for it.
    pub fn among(self, has_pins: bool) -> Self {
        match self {
            Self::Tangent if has_pins => Self::Drop,
            Self::Shelves if has_pins => Self::BestFit,
            _ => self,
        }
    }

    /// The counted nanoseconds that all its fills for these parts may take.
    pub fn budget(self, parts: &[Part]) -> f64 {
        let each = |part: &Part| match self {
            Self::Lattice | Self::Shelves => COPY_BUDGET,
            Self::Tangent | Self::BestFit => DISC_BUDGET,
            Self::Drop => {
                let each = if part.envelope.dimension == 2 { EDGE_BUDGET } else { FACE_BUDGET };
                each * part.envelope.detail().clamp(DETAIL.0, DETAIL.1) as f64
            }
        };
        total(parts, each).min(MOST_BUDGET)
    }

    /// The content that the copies take at least, as it sees them.
    pub fn least_content(self, parts: &[Part]) -> f64 {
        let by_boxes = matches!(self, Self::Shelves | Self::BestFit);
        total(parts, |part| if by_boxes { part.box_content() } else { part.envelope.content })
    }

    /// Whether it works from the floor up, and so can fill an open room.
    pub fn piles_up(self) -> bool {
        self != Self::Lattice
    }

    /// Whether a lower ceiling may lead it to a better packing than an open room does.
    pub fn heeds_ceiling(self) -> bool {
        self != Self::Drop
    }

    pub fn fill(self, parts: &[Part], room: &Room, budget: f64) -> Fill {
        match self.among(!room.pins.is_empty()) {
            _ if room.is_empty() => Fill::default(),
            Self::Lattice => lattice::fill(parts, room),
            Self::Tangent => tangent::fill(parts, room),
            Self::Shelves => shelves::fill(parts, room),
            Self::BestFit => best_fit::fill(parts, room).unwrap_or_else(|| drop::fill(parts, room, budget)),
            Self::Drop => drop::fill(parts, room, budget),
        }
    }
}
