//! A bottom-left fill by the true shapes. The bulkiest first, each copy is dropped onto a height map in several turns
//! and at many places, and stays where it lies low and snug. Where time allows, it first looks for a cavity.

use phipack_geometry::SortByNumber;
use rand::{RngExt, SeedableRng};

use super::footprint::{Footprint, Window};
use super::height_map::{HeightMap, Scoring};
use super::result::Fill;
use crate::Random;
use crate::construct::part::{Part, copy_count, total};
use crate::construct::room::Room;

/// Counted nanoseconds: for one column at several places, and for drawing one column or one face.
const COLUMN_WORK: f64 = 3.0;
const DRAWING_WORK: f64 = 40.0;
/// What a footprint usually takes to draw, and the share of the budget that drawing must leave for trying places.
const FOOTPRINT_WORK: f64 = 2000.0;
const LEAST_FOR_PLACES: f64 = 0.15;
/// A closed room is filled about so many times, at different sizes.
const FILLS: f64 = 4.0;
/// For the plane and for space: the range of the cells across a typical copy, the nanoseconds that one place takes for
/// each cell of a typical copy's base, and the weight of the gaps beneath a copy against its height.
const RESOLUTION: [(f64, f64); 2] = [(12.0, 96.0), (5.0, 16.0)];
const PLACE_WORK: [f64; 2] = [0.08, 0.05];
const GAP_WEIGHT: [f64; 2] = [1.0, 3.0];
/// A gap counts up to this share of the copy's size.
const DEEPEST_GAP: f64 = 0.2;
/// With fewer nanoseconds for a copy, half of its turns are tried.
const ALL_TURNS: f64 = 4e4;
const MOST_TURNS: usize = 24;
/// Cavities count from this share of the least side of any box, and trying one takes about so many nanoseconds.
const LEAST_CAVITY: f64 = 0.15;
const CAVITY_WORK: f64 = 4.0;
const MOST_CELLS: f64 = 2e6;
/// Tiles that were full are tried again once the copies have shrunk to this share of their content.
const RETRY: f64 = 0.8;
/// While the budget lasts an open room is filled again, with the parts' sizes and the weight misjudged by up to these
/// factors.
const MOST_ATTEMPTS: usize = 16;
const SIZE_NOISE: f64 = 2.0;
const WEIGHT_NOISE: f64 = 2.0;

/// A part of the floor. A copy looks only around the lowest, so that its time does not grow with the room.
struct Tile {
    window: Window,
    /// Where the last copy came to lie.
    level: f32,
    is_full: bool,
}

/// How finely a room is searched.
struct Dropper<'a> {
    room: &'a Room,
    empty: HeightMap,
    window_side: usize,
    turns: usize,
    /// The nanoseconds for which a part may look for cavities, each time.
    cavity_budget: f64,
}

pub fn fill(parts: &[Part], room: &Room, budget: f64) -> Fill {
    let dropper = Dropper::new(parts, room, budget / if room.is_open { 1.0 } else { FILLS });
    let weight = GAP_WEIGHT[room.dimension - 2];
    let (mut best, mut lowest) = dropper.pile(ordered(parts, |part| part.bulk), weight);
    let each = best.work;
    let attempts = if room.is_open { ((budget / each) as usize).clamp(1, MOST_ATTEMPTS) } else { 1 };
    let mut random = Random::seed_from_u64(0);
    for _ in 1..attempts {
        let order = ordered(parts, |part| part.bulk * random.random_range(1.0..SIZE_NOISE));
        let (fill, top) = dropper.pile(order, weight * random.random_range(0.0..WEIGHT_NOISE));
        if top < lowest && fill.placements.len() >= best.placements.len() {
            (best, lowest) = (fill, top);
        }
    }
    Fill { work: each * attempts as f64, ..best }
}

/// The largest first.
fn ordered(parts: &[Part], mut size: impl FnMut(&Part) -> f64) -> Vec<&Part> {
    let mut sized: Vec<(f64, &Part)> = parts.iter().map(|part| (size(part), part)).collect();
    sized.sort_by_number(|entry| -entry.0);
    sized.into_iter().map(|(_, part)| part).collect()
}

impl<'a> Dropper<'a> {
    /// As fine as lets one fill take about `budget` nanoseconds.
    fn new(parts: &[Part], room: &'a Room, budget: f64) -> Self {
        let space = room.dimension - 2;
        let floor_axes = room.dimension as f64 - 1.0;
        let copies = copy_count(parts) as f64;
        let turns = parts.iter().map(|part| part.turns.len()).fold(1, usize::max).min(MOST_TURNS);
        let turns = if budget / copies < ALL_TURNS && turns > 4 { turns / 2 } else { turns };
        let typical = (total(parts, Part::box_content) / copies).powf(1.0 / room.dimension as f64) + room.gap;
        let floor = room.sides().truncate().element_product() / typical.powf(floor_axes);
        let drawing = FOOTPRINT_WORK * (parts.len() * turns) as f64;
        let affordable =
            (budget - drawing).max(LEAST_FOR_PLACES * budget) / (copies * turns as f64 * PLACE_WORK[space]);
        let (coarsest, finest) = RESOLUTION[space];
        let resolution = (affordable / floor).powf(0.5 / floor_axes).clamp(coarsest, finest);
        let resolution = resolution.min((MOST_CELLS / floor).powf(1.0 / floor_axes));
        let window_side = (affordable.powf(1.0 / floor_axes) / resolution).max(3.0 * resolution) as usize + 2;
        let thinnest =
            |part: &Part| part.boxes[0].sides.to_array()[..room.dimension].iter().copied().fold(f64::MAX, f64::min);
        let least_cavity = LEAST_CAVITY * parts.iter().map(thinnest).fold(f64::MAX, f64::min) + room.gap;
        let empty = HeightMap::new(room, typical / resolution, least_cavity, typical);
        Self { room, empty, window_side, turns, cavity_budget: budget / copies }
    }

    /// Also returns the height of the pile.
    fn pile(&self, order: Vec<&Part>, weight: f64) -> (Fill, f32) {
        let room = self.room;
        let mut map = self.empty.clone();
        let tile = |window: Window| Tile { level: map.lowest_in(&window), window, is_full: false };
        let mut tiles: Vec<Tile> = map.grid.windows(self.window_side).into_iter().map(tile).collect();
        let mut fill = Fill::default();
        let mut drawn = map.grid.counts[0] * map.grid.counts[1];
        let mut retry_below = f64::INFINITY;
        for part in order {
            let mut footprints: Vec<Footprint> = Vec::new();
            let fitting = part.turns.iter().filter_map(|turn| Footprint::new(part, *turn, room, map.grid));
            for footprint in fitting.take(self.turns) {
                drawn += (footprint.columns.len() + part.envelope.detail()) * (room.dimension - 1).pow(2);
                if footprints.iter().all(|known| known.columns != footprint.columns) {
                    footprints.push(footprint);
                }
            }
            if part.box_content() < retry_below || tiles.len() == 1 {
                retry_below = RETRY * part.box_content();
                tiles.iter_mut().for_each(|tile| tile.is_full = false);
            }
            retry_below = retry_below.max(RETRY * part.box_content());
            let size = part.box_content().powf(1.0 / room.dimension as f64);
            let scoring = Scoring { weight: weight as f32, deepest: (DEEPEST_GAP * size) as f32 };
            let mut left = part.count;
            let places = footprints.len() * (map.cavities.count + map.grid.counts[0] * map.grid.counts[1]);
            while left > 0
                && room.fills_cavities
                && CAVITY_WORK * places as f64 <= self.cavity_budget
                && let Some(landing) = map.lowest_in_cavity(&footprints)
            {
                fill.add(part, room.place(&landing.footprint.turn, room.low + map.settle(landing)));
                left -= 1;
            }
            while left > 0
                && let Some(tile) = lowest(&mut tiles)
            {
                let Some(landing) = map.best_landing(&footprints, &tile.window, scoring) else {
                    tile.is_full = true;
                    continue;
                };
                tile.level = landing.height;
                fill.add(part, room.place(&landing.footprint.turn, room.low + map.settle(landing)));
                left -= 1;
            }
        }
        fill.work = COLUMN_WORK * map.columns_seen as f64 + DRAWING_WORK * drawn as f64;
        (fill, map.highest())
    }
}

fn lowest(tiles: &mut [Tile]) -> Option<&mut Tile> {
    tiles.iter_mut().filter(|tile| !tile.is_full).min_by(|a, b| a.level.total_cmp(&b.level))
}
