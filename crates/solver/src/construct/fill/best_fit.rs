//! Bounding boxes, the bulkiest first, each in the maximal space that suits it best. Equal boxes go in as blocks.

use phipack_geometry::{DVec3, SortByNumber};

use super::result::Fill;
use super::spaces::Spaces;
use super::unplaced::{Entry, entries};
use crate::construct::cuboid::Cuboid;
use crate::construct::part::{Part, copy_count};
use crate::construct::room::Room;

/// Counted nanoseconds for looking at a space, and for drawing a pin.
const VISIT_WORK: f64 = 3.0;
const PIN_WORK: f64 = 2000.0;
/// With more parts and pins than this, in the plane and in space, the spaces become too many.
const MOST_BODIES: [usize; 2] = [2000, 400];

/// Which space and way a part takes.
#[derive(Clone, Copy)]
enum Rule {
    /// Where its top lies lowest.
    Lowest,
    /// Where most of its copies go.
    Roomiest,
    /// Where it leaves the narrowest margin.
    Tightest,
}

/// `None` if the room is not for this construction.
pub fn fill(parts: &[Part], room: &Room) -> Option<Fill> {
    if parts.len() + room.pins.len() > MOST_BODIES[room.dimension - 2] {
        return None;
    }
    let ways = entries(parts, room);
    let mut order: Vec<&[Entry]> = ways.chunk_by(|a, b| a.part == b.part).collect();
    order.sort_by_number(|group| -parts[group[0].part].bulk);
    let empty = Spaces::of_room(room, ways.iter().fold(DVec3::INFINITY, |least, way| least.min(way.sides)))?;
    let mut best = Fill::default();
    let mut work = VISIT_WORK * empty.visits as f64 + PIN_WORK * room.pins.len() as f64;
    for rule in [Rule::Lowest, Rule::Roomiest, Rule::Tightest] {
        let mut spaces = empty.clone();
        let mut fill = Fill::default();
        for ways in &order {
            place(&parts[ways[0].part], ways, rule, room, &mut spaces, &mut fill);
        }
        work += VISIT_WORK * (spaces.visits - empty.visits) as f64;
        best = best.fuller(fill);
        if best.placements.len() == copy_count(parts) {
            break;
        }
    }
    Some(Fill { work, ..best })
}

fn place(part: &Part, ways: &[Entry], rule: Rule, room: &Room, spaces: &mut Spaces, fill: &mut Fill) {
    let mut left = part.count as f64;
    while left > 0.0 {
        let score = |(space, way): &(&Cuboid, &Entry)| {
            let top = space.low.z + way.sides.z;
            let margins = (space.sides() - way.sides).to_array();
            match rule {
                Rule::Lowest => (top, space.low.x + space.low.y),
                Rule::Roomiest => (-space.grid(way.sides).element_product().min(left), top),
                Rule::Tightest if room.dimension == 2 => (margins[0].min(margins[2]), top),
                Rule::Tightest => (margins[0].min(margins[1]).min(margins[2]), top),
            }
        };
        spaces.visits += spaces.all.len() * ways.len();
        let choices = spaces.all.iter().flat_map(|space| ways.iter().map(move |way| (space, way)));
        let scored = choices.filter(|(space, way)| space.takes(way.sides)).map(|choice| (score(&choice), choice));
        let Some((_, (space, way))) = scored.reduce(|best, next| if next.0 < best.0 { next } else { best }) else {
            return;
        };
        let corner = space.low;
        let counts = fill.add_block(part, way, room, space, left);
        left -= counts.element_product();
        spaces.occupy(&Cuboid::at(corner, counts * way.sides));
    }
}
