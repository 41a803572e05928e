//! Bounding boxes on shelves of decreasing height. Equal boxes go in as blocks, and guillotine cuts divide what a
//! block leaves of its space among the smaller ones.

use phipack_geometry::{DVec3, SortByNumber};

use super::result::Fill;
use super::unplaced::{Entry, Unplaced};
use crate::construct::cuboid::Cuboid;
use crate::construct::part::{HAIR, Part, copy_count};
use crate::construct::room::Room;

const VISIT_WORK: f64 = 15.0;
const COPY_WORK: f64 = 500.0;
/// Where a band took nothing, the next starts this share of its thickness farther on.
const CREEP: f64 = 0.25;
/// Of more parts than this, only the first plan is tried.
const MANY_PARTS: usize = 2000;

/// Which of its ways the part that opens a shelf takes.
#[derive(Clone, Copy, PartialEq)]
enum Lead {
    Lying,
    Standing,
    /// The one that covers most of the floor.
    Covering,
}

/// Where the first band lies between walls that are not straight.
#[derive(Clone, Copy)]
enum Start {
    Low,
    BesideMiddle,
    OverMiddle,
}

/// The part of an axis that shelves or rows have taken. It grows both ways.
struct Bands {
    limits: [f64; 2],
    taken: [f64; 2],
}

struct Shelves<'a> {
    parts: &'a [Part],
    room: &'a Room,
    unplaced: Unplaced<'a>,
    fill: Fill,
    top: f64,
    visits: usize,
}

pub fn fill(parts: &[Part], room: &Room) -> Fill {
    let unplaced = Unplaced::new(parts, room);
    let leads = [Lead::Lying, Lead::Covering, Lead::Standing];
    let leads = &leads[..if parts.iter().all(|part| part.boxes.len() == 1) { 1 } else { 3 }];
    let starts = &[Start::OverMiddle, Start::BesideMiddle, Start::Low][..if room.is_box() { 1 } else { 3 }];
    let plans = leads.iter().flat_map(|lead| starts.iter().map(move |start| (*lead, *start)));
    let copies = copy_count(parts);
    let mut best = Fill::default();
    let mut best_top = f64::INFINITY;
    let mut work = 0.0;
    for (lead, start) in plans.take(if parts.len() > MANY_PARTS { 1 } else { usize::MAX }) {
        let mut shelves =
            Shelves { parts, room, unplaced: unplaced.clone(), fill: Fill::default(), top: f64::MIN, visits: 0 };
        shelves.stack(lead, start);
        work += VISIT_WORK * shelves.visits as f64 + COPY_WORK * copies as f64;
        if shelves.fill.placements.len() == copies && shelves.top < best_top - HAIR {
            best_top = shelves.top;
            best = shelves.fill;
        } else if best_top.is_infinite() {
            best = best.fuller(shelves.fill);
        }
        if best_top.is_finite() && !room.is_open {
            break;
        }
    }
    Fill { work, ..best }
}

/// How many boxes fit along each side of a space.
fn grid(space: DVec3, sides: DVec3) -> DVec3 {
    Cuboid::at(DVec3::ZERO, space).grid(sides)
}

impl Shelves<'_> {
    fn stack(&mut self, lead: Lead, start: Start) {
        let floor = self.room.sides().with_z(0.0);
        let covered = |way: &Entry| (grid(floor, way.sides) * way.sides).truncate().element_product();
        let leader = |part: usize| match lead {
            Lead::Lying => self.unplaced.ways_of(part).next_back(),
            Lead::Standing => self.unplaced.ways_of(part).next(),
            Lead::Covering => self.unplaced.ways_of(part).max_by_key(|way| (covered(way) / HAIR.sqrt()).round() as i64),
        };
        let mut leaders: Vec<Entry> = (0..self.parts.len()).filter_map(leader).collect();
        leaders.sort_by_number(|leader| -leader.sides.z);
        let Some(first) = leaders.first() else { return };
        let mut shelves = Bands::new(self.room, 2, start, first.sides.z);
        for leader in leaders {
            while self.unplaced.left[leader.part] > 0 {
                let limit = floor.with_z(leader.sides.z.min(shelves.widest()));
                let Some(tallest) = self.unplaced.tallest_within(limit, &mut self.visits) else { return };
                let height = tallest.sides.z;
                let (level, side) = shelves.next(height);
                let is_used = self.fill_shelf(level, height, start);
                if !is_used && self.room.straight[2] {
                    return;
                }
                shelves.advance(side, height, is_used);
            }
        }
    }

    /// Whether it took anything.
    fn fill_shelf(&mut self, level: f64, height: f64, start: Start) -> bool {
        let room = self.room;
        let limit = room.sides().with_z(height);
        if room.is_box() {
            return self.fill_space(room.low.with_z(level), limit);
        }
        let before = self.fill.placements.len();
        let Some(first) = self.unplaced.tallest_within(limit, &mut self.visits) else { return false };
        let mut rows = Bands::new(room, 1, start, first.sides.y);
        while let Some(tallest) = self.unplaced.tallest_within(limit.with_y(rows.widest()), &mut self.visits) {
            let depth = tallest.sides.y;
            let (front, side) = rows.next(depth);
            let edges = [(0.0, 0.0), (depth, 0.0), (0.0, height), (depth, height)];
            let chord = edges.iter().try_fold((f64::MIN, f64::MAX), |(left, right), (back, up)| {
                let (from, to) = room.chord(DVec3::new(0.0, front + back, level + up), DVec3::X)?;
                Some((left.max(from), right.min(to)))
            });
            self.visits += edges.len();
            let is_used = chord.is_some_and(|(left, right)| {
                self.fill_space(DVec3::new(left, front, level), DVec3::new(right - left, depth, height))
            });
            rows.advance(side, depth, is_used);
        }
        self.fill.placements.len() > before
    }

    /// Whether it took anything.
    fn fill_space(&mut self, corner: DVec3, sides: DVec3) -> bool {
        let before = self.fill.placements.len();
        let mut spaces = vec![(corner, sides)];
        while let Some((corner, space)) = spaces.pop() {
            let Some(tallest) = self.unplaced.tallest_within(space, &mut self.visits) else { continue };
            let left = self.unplaced.left[tallest.part] as f64;
            let held = |way: &Entry| grid(space, way.sides).max(DVec3::ZERO).element_product().min(left);
            let ways = self.unplaced.ways_of(tallest.part);
            let way = ways.fold(tallest, |best, way| if held(&way) > held(&best) { way } else { best });

            let counts = self.fill.add_block(&self.parts[way.part], &way, self.room, &Cuboid::at(corner, space), left);
            self.unplaced.take(way.part, counts.element_product() as usize);
            self.top = self.top.max(corner.z + counts.z * way.sides.z);
            let block = counts * way.sides;
            // The larger of the two spaces beside the block stays whole, and is filled last.
            let rest = space - block;
            let [whole, cut] = if rest.y * space.x >= rest.x * space.y { [1, 0] } else { [0, 1] };
            let beyond = |axis: usize| block[axis] * DVec3::AXES[axis];
            spaces.push((corner + beyond(whole), space - beyond(whole)));
            spaces.push((corner + beyond(cut), space - beyond(cut) - rest[whole] * DVec3::AXES[whole]));
            spaces.push((corner + block.z * DVec3::Z, block.with_z(space.z - block.z)));
        }
        self.fill.placements.len() > before
    }
}

impl Bands {
    fn new(room: &Room, axis: usize, start: Start, first_thickness: f64) -> Self {
        let limits = [room.low[axis], room.high.with_z(room.top())[axis]];
        let origin = match start {
            _ if room.straight[axis] => limits[0],
            Start::Low => limits[0],
            Start::BesideMiddle => 0.0,
            Start::OverMiddle => -first_thickness / 2.0,
        };
        Self { limits, taken: [origin.max(limits[0]).min(limits[1]); 2] }
    }

    fn free(&self) -> [f64; 2] {
        [self.taken[0] - self.limits[0], self.limits[1] - self.taken[1]]
    }

    /// The thickest band that there is still space for.
    fn widest(&self) -> f64 {
        self.free()[0].max(self.free()[1])
    }

    /// Where the next band begins, and whether it lies below (0) or above (1) the others.
    fn next(&self, thickness: f64) -> (f64, usize) {
        let [below, above] = self.free();
        if below > above { (self.taken[0] - thickness, 0) } else { (self.taken[1], 1) }
    }

    fn advance(&mut self, side: usize, thickness: f64, is_used: bool) {
        self.taken[side] += [-1.0, 1.0][side] * thickness * if is_used { 1.0 } else { CREEP };
    }
}
