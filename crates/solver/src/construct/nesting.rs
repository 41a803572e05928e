//! Puts parts into the holes of larger ones, and smaller ones into theirs.

use std::collections::BTreeSet;
use std::rc::Rc;

use phipack_geometry::planar::Ring;
use phipack_geometry::{DVec2, Shape, SortByNumber};
use phipack_model::{Item, Placement, Pose, Problem, Rotation};

use super::fill::{Construction, Fill};
use super::part::{HAIR, Part};
use super::room::Room;
use crate::frame::moved_to;
use crate::rotation::allowed_degrees;

/// A hole chooses among the largest parts that may fit: at least so many, and more until they would fill it twice.
const FEW_GUESTS: usize = 6;
const MOST_GUESTS: usize = 200;
/// Only so many holes are filled by the true outlines, in so many nanoseconds each.
const CAREFUL_FILLS: usize = 100;
const CAREFUL_BUDGET: f64 = 3e5;
/// Degrees that differ by less are the same.
const SAME_ANGLE: f64 = 1e-9;

pub struct Nest<'a> {
    problem: &'a Problem,
    pub gap: f64,
    /// The copies that lie in no hole.
    pub loose: Vec<Part>,
    /// For each item, what some of its copies hold, in the item's own frame.
    guests: Vec<Vec<Rc<[Placement]>>>,
}

/// The copies that have no place yet.
struct Waiting<'a> {
    problem: &'a Problem,
    /// The widest first.
    parts: Vec<Part>,
    /// For each item its index in `parts`, and the indices that have copies.
    ranks: Vec<usize>,
    available: BTreeSet<usize>,
    fills: usize,
}

impl<'a> Nest<'a> {
    pub fn new(problem: &'a Problem, parts: &[Part], gap: f64) -> Self {
        let mut waiting = Waiting::new(problem, parts);
        let mut guests = vec![Vec::new(); problem.items.len()];
        let counts: Vec<usize> = waiting.parts.iter().map(|part| part.count).collect();
        for (rank, count) in counts.iter().enumerate() {
            let host = waiting.parts[rank].item;
            let Shape::Outline(outline) = &problem.items[host].shape else { continue };
            while guests[host].len() < *count {
                let held: Rc<[Placement]> =
                    outline.holes.iter().flat_map(|hole| waiting.fill(rank, hole, gap)).collect();
                if held.is_empty() {
                    break;
                }
                guests[host].push(held.clone());
                while guests[host].len() < *count && waiting.take(&held) {
                    guests[host].push(held.clone());
                }
            }
            if !guests[host].is_empty() {
                // Its guests may not be mirrored with it.
                waiting.parts[rank] = waiting.parts[rank].only(|turn| turn.item == host);
            }
        }
        waiting.parts.retain(|part| part.count > 0);
        Self { problem, gap, loose: waiting.parts, guests }
    }

    /// With nothing in any hole.
    pub fn flat(problem: &'a Problem, loose: Vec<Part>) -> Self {
        Self { problem, gap: problem.widest_gap(), loose, guests: vec![Vec::new(); problem.items.len()] }
    }

    /// The placements of the loose copies, and of all that they hold.
    pub fn unpacked(&self, mut placements: Vec<Placement>) -> Vec<Placement> {
        let mut guests: Vec<_> = self.guests.iter().map(|held| held.iter()).collect();
        let mut next = 0;
        while let Some(&host) = placements.get(next) {
            next += 1;
            let Some(held) = guests[host.item].next() else { continue };
            let motion = host.pose.motion(1.0);
            placements.extend(held.iter().map(|guest| {
                let position = motion.apply(guest.pose.motion(1.0).position);
                let turned = degrees(&host.pose) + degrees(&guest.pose);
                let degrees = allowed_degrees(&self.problem.items[guest.item].rotation, turned);
                Placement::new(guest.item, Pose::Planar { position, degrees })
            }));
        }
        placements
    }
}

impl<'a> Waiting<'a> {
    fn new(problem: &'a Problem, parts: &[Part]) -> Self {
        let mut parts = parts.to_vec();
        parts.sort_by_number(|part| -part.envelope.radius);
        let mut ranks = vec![0; problem.items.len()];
        for (rank, part) in parts.iter().enumerate() {
            part.turns.iter().for_each(|turn| ranks[turn.item] = rank);
        }
        Self { problem, available: (0..parts.len()).collect(), parts, ranks, fills: 0 }
    }

    /// Takes copies for a hole of the part of this rank, and returns where they lie in that part's frame.
    fn fill(&mut self, host: usize, hole: &Ring, gap: f64) -> Vec<Placement> {
        let (room, origin) = Room::of_hole(hole, gap);
        let area = hole.area().abs();
        let widest = room.radius.min((room.sides() * room.real_axes()).length() / 2.0) - gap / 2.0 + HAIR;
        let first = self.parts.partition_point(|part| part.envelope.radius > widest).max(host + 1);
        let host = &self.problem.items[self.parts[host].item];
        let mut guests = Vec::new();
        let mut offered = 0.0;
        for part in self.available.range(first..).take(MOST_GUESTS).map(|rank| &self.parts[*rank]) {
            if guests.len() >= FEW_GUESTS && offered > 2.0 * area {
                break;
            }
            if let Some(guest) = as_guest(part, &self.problem.items[part.item], host, area) {
                offered += guest.count as f64 * guest.envelope.content;
                guests.push(guest);
            }
        }
        if guests.is_empty() {
            return Vec::new();
        }
        self.fills += 1;
        let constructions = Construction::suited_to(&guests).into_iter();
        let affordable = constructions.filter(|each| self.fills <= CAREFUL_FILLS || *each != Construction::Drop);
        let fills = affordable.map(|construction| construction.fill(&guests, &room, CAREFUL_BUDGET));
        let mut held = fills.fold(Fill::default(), Fill::fuller).placements;
        for guest in &mut held {
            guest.pose = moved_to(&guest.pose, guest.pose.in_space().0 + DVec2::extend(origin, 0.0));
        }
        self.take(&held);
        held
    }

    /// Takes a copy for each placement, or none if there are too few.
    fn take(&mut self, placements: &[Placement]) -> bool {
        let mut ranks: Vec<usize> = placements.iter().map(|placement| self.ranks[placement.item]).collect();
        ranks.sort_unstable();
        if ranks.chunk_by(PartialEq::eq).any(|same| same.len() > self.parts[same[0]].count) {
            return false;
        }
        for rank in ranks {
            self.parts[rank].count -= 1;
            if self.parts[rank].count == 0 {
                self.available.remove(&rank);
            }
        }
        true
    }
}

/// As many copies as a hole of this area might take, in those turns that stay allowed however the host turns.
fn as_guest(part: &Part, item: &Item, host: &Item, area: f64) -> Option<Part> {
    let allows = |angle: f64| {
        let miss = allowed_degrees(&item.rotation, angle) - angle;
        ((miss + 180.0).rem_euclid(360.0) - 180.0).abs() < SAME_ANGLE
    };
    let stays_allowed = |pose: &Pose| match &host.rotation {
        _ if item.rotation == Rotation::Free || matches!(item.shape, Shape::Circle { .. }) => true,
        Rotation::None => true,
        Rotation::Listed(angles) => angles.iter().all(|angle| allows(angle + degrees(pose))),
        rule => *rule == item.rotation && degrees(pose) == 0.0,
    };
    let may_host = matches!(&item.shape, Shape::Outline(outline) if !outline.holes.is_empty());
    let guest = Part {
        count: part.count.min((area / part.envelope.content + HAIR) as usize),
        ..part.only(|turn| stays_allowed(&turn.pose) && (turn.item == part.item || !may_host))
    };
    (guest.count > 0 && !guest.boxes.is_empty()).then_some(guest)
}

fn degrees(pose: &Pose) -> f64 {
    if let Pose::Planar { degrees, .. } = pose { *degrees } else { 0.0 }
}
