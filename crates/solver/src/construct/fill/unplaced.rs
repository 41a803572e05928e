//! The boxes that are left to place, with a tree that finds the tallest to fit a space.

use glam::DVec4;
use phipack_geometry::DVec3;

use crate::construct::part::{BoundingBox, HAIR, Part};
use crate::construct::room::Room;

/// A turn is used if its box is at most this much larger than the least one that fits the room.
const NEAR_LEAST: f64 = 1.03;
/// A search gives up after so many nodes, so that slivers which take nothing cost little.
const MOST_VISITS: usize = 200;
/// Heights are compared as whole multiples of the inverse of this, so that rounding does not order equal ones.
const HEIGHT_STEPS: f64 = 1e8;

/// One way for a part to lie.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub part: usize,
    pub bounding: &'a BoundingBox,
    /// Grown, and in the room's axes.
    pub sides: DVec3,
}

#[derive(Clone)]
pub struct Unplaced<'a> {
    /// The tallest first.
    entries: Vec<Entry<'a>>,
    entries_of: Vec<Vec<usize>>,
    /// For each part, the copies without a place.
    pub left: Vec<usize>,
    /// A binary tree over the entries, of the least sides and the least base below each node.
    least: Vec<DVec4>,
}

/// The ways in which each part fits the room and wastes least.
pub fn entries<'a>(parts: &'a [Part], room: &Room) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let all = part.boxes.iter().map(|bounding| Entry { part: index, bounding, sides: room.sides_of(bounding) });
        let fitting = all.filter(|entry| {
            entry.sides.cmple(room.sides() + HAIR).all()
                && (entry.sides * room.round).length() <= 2.0 * room.radius + HAIR
        });
        let least = fitting.clone().map(|entry| entry.sides.element_product()).fold(f64::INFINITY, f64::min);
        entries.extend(fitting.filter(|entry| entry.sides.element_product() <= NEAR_LEAST * least));
    }
    entries
}

impl<'a> Unplaced<'a> {
    pub fn new(parts: &'a [Part], room: &Room) -> Self {
        let mut entries = entries(parts, room);
        let key = |sides: DVec3| [sides.z, sides.y, sides.x].map(|side| -(side * HEIGHT_STEPS).round() as i64);
        entries.sort_by_cached_key(|entry| key(entry.sides));
        let leaves = entries.len().next_power_of_two();
        let mut least = vec![DVec4::INFINITY; 2 * leaves];
        let mut entries_of = vec![Vec::new(); parts.len()];
        for (index, entry) in entries.iter().enumerate() {
            least[leaves + index] = with_base(entry.sides);
            entries_of[entry.part].push(index);
        }
        (1..leaves).rev().for_each(|node| least[node] = least[2 * node].min(least[2 * node + 1]));
        Self { entries, entries_of, left: parts.iter().map(|part| part.count).collect(), least }
    }

    /// The tallest first.
    pub fn ways_of(&self, part: usize) -> impl DoubleEndedIterator<Item = Entry<'a>> {
        self.entries_of[part].iter().map(|index| self.entries[*index])
    }

    /// The tallest entry that has copies left and fits within these finite sides. Adds the nodes seen to `visits`.
    pub fn tallest_within(&self, sides: DVec3, visits: &mut usize) -> Option<Entry<'a>> {
        let limit = with_base(sides + HAIR);
        let leaves = self.least.len() / 2;
        let mut node = 1;
        for _ in 0..MOST_VISITS {
            *visits += 1;
            if self.least[node].cmple(limit).all() {
                if node >= leaves {
                    return Some(self.entries[node - leaves]);
                }
                node *= 2;
            } else {
                // On to the next sibling, of this node or of its nearest ancestor that has one.
                node = (node >> node.trailing_ones()) + 1;
                if node == 1 {
                    break;
                }
            }
        }
        None
    }

    pub fn take(&mut self, part: usize, count: usize) {
        self.left[part] -= count;
        if self.left[part] > 0 {
            return;
        }
        for index in &self.entries_of[part] {
            let mut node = self.least.len() / 2 + index;
            self.least[node] = DVec4::INFINITY;
            while node > 1 {
                node /= 2;
                self.least[node] = self.least[2 * node].min(self.least[2 * node + 1]);
            }
        }
    }
}

fn with_base(sides: DVec3) -> DVec4 {
    sides.extend(sides.x * sides.y)
}
