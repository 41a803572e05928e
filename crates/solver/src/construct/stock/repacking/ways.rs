//! The ways in which the parts may lie, each as a few boxes that cover it.

use std::ops::Range;

use phipack_geometry::DVec3;
use phipack_model::Placement;

use crate::construct::cuboid::Cuboid;
use crate::construct::part::{BoundingBox, HAIR, Part};
use crate::construct::pinned::Pinned;
use crate::construct::room::Room;
use crate::construct::stock::job::Job;
use crate::frame::moved_to;

/// A slanted or curved edge becomes stairs, with so many steps across the part.
const STEPS: f64 = 4.0;
/// A part counts as its bounding box if its cover has more boxes than this, or fills more than this share of it.
const MOST_BOXES: usize = 8;
const FULL: f64 = 0.93;
/// A further turn is a way if its box is at most this much larger than the least.
const NEAR_LEAST: f64 = 1.03;

/// Lengths are those of the grown copy, along the rooms' axes and from the corner of its bounding box.
pub struct Way {
    pub bounding: BoundingBox,
    pub sides: DVec3,
    pub cover: Vec<Cuboid>,
    /// That of the cover.
    pub content: f64,
}

pub struct Ways {
    pub all: Vec<Way>,
    /// For each item, the ways in which it is placed anew.
    pub of_items: Vec<Range<usize>>,
    /// The least of those ways' sides.
    pub least: DVec3,
}

impl Ways {
    /// Of the room, only the axes and the gap count.
    pub fn new(job: &Job, room: &Room) -> Self {
        let mut all = Vec::new();
        let mut of_items = Vec::new();
        for part in &job.parts {
            let first = all.len();
            all.extend(ways_of(job, room, part));
            of_items.push(first..all.len());
        }
        let least = all.iter().fold(DVec3::INFINITY, |least, way| least.min(way.sides));
        Self { all, of_items, least }
    }

    /// The way of a placed copy, which is added if it is new, and where its corner lies in the room.
    pub fn adopt(&mut self, job: &Job, room: &Room, placement: &Placement) -> (usize, DVec3) {
        let turn = Placement::new(placement.item, moved_to(&placement.pose, DVec3::ZERO));
        let mut known = self.of_items[job.frame.originals[turn.item]].clone();
        let way = known.find(|way| self.all[*way].bounding.turn == turn).unwrap_or_else(|| {
            self.all.push(Way::new(job, room, turn));
            self.all.len() - 1
        });
        let low = placement.pose.in_space().0 - room.centre + self.all[way].bounding.low;
        (way, (room.local(low) - room.gap / 2.0) * room.real_axes())
    }
}

impl Way {
    fn new(job: &Job, room: &Room, turn: Placement) -> Self {
        let item = job.frame.originals[turn.item];
        let bounding = BoundingBox::new(job.shapes, turn, room.dimension);
        let sides = room.sides_of(&bounding);
        let whole = Cuboid::at(DVec3::ZERO, sides);
        let mut cover = vec![whole];
        if job.contents[item] < FULL * bounding.sides.element_product() {
            let margin = room.gap / 2.0 * room.real_axes();
            let rotation = turn.pose.in_space().1;
            let place = |point: DVec3| room.local(rotation * point - bounding.low) + margin;
            let bodies = Pinned::all(&job.problem.items[turn.item].shape, place, 1.0, 0.0);
            let boxes = bodies.iter().flat_map(|body| body.cover(sides.x / STEPS, room.dimension));
            let boxes: Vec<Cuboid> = boxes.map(|cuboid| cuboid.grown(margin).within(&whole)).collect();
            let content: f64 = boxes.iter().map(Cuboid::content).sum();
            if boxes.len() <= MOST_BOXES && content < FULL * whole.content() {
                cover = boxes;
            }
        }
        Self { bounding, sides, content: cover.iter().map(Cuboid::content).sum(), cover }
    }

    pub fn is_box(&self) -> bool {
        self.cover.len() == 1
    }

    /// Its cover, with its corner at a point.
    pub fn cover_at(&self, corner: DVec3) -> impl Iterator<Item = Cuboid> + Clone {
        self.cover.iter().map(move |cuboid| Cuboid { low: cuboid.low + corner, high: cuboid.high + corner })
    }

    fn is_like(&self, other: &Self) -> bool {
        let is_same = |(a, b): (&Cuboid, &Cuboid)| a.low.abs_diff_eq(b.low, HAIR) && a.high.abs_diff_eq(b.high, HAIR);
        self.cover.len() == other.cover.len() && self.cover.iter().zip(&other.cover).all(is_same)
    }
}

/// A part with a notch also gets the turns that put the notch on other sides.
fn ways_of(job: &Job, room: &Room, part: &Part) -> Vec<Way> {
    let mut ways: Vec<Way> = part.boxes.iter().map(|bounding| Way::new(job, room, bounding.turn)).collect();
    if ways.iter().all(Way::is_box) {
        return ways;
    }
    for way in part.turns.iter().map(|turn| Way::new(job, room, *turn)) {
        let is_tight = way.bounding.sides.element_product() <= NEAR_LEAST * part.box_content();
        if is_tight && !ways.iter().any(|known| known.is_like(&way)) {
            ways.push(way);
        }
    }
    ways
}
