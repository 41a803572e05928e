//! The containers in use and the copies that are left out, and the goals that make them cheaper.

use phipack_geometry::{DVec3, SortByNumber};
use phipack_model::{Layout, Objective};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::load::{Claim, Hold, Load, Piece};
use super::ways::Ways;
use crate::Random;
use crate::construct::fill::{Spaces, obstructions};
use crate::construct::part::HAIR;
use crate::construct::room::Room;
use crate::construct::stock::job::{Job, widest_wall};
use crate::construct::stock::kind::Cut;

/// An exchange takes out up to so many containers, and brings in up to so many.
const MOST_RETIRED: usize = 2;
const MOST_ADDED: usize = 3;
/// Under the objective value, a required copy weighs so many times more than any other of its size.
const REQUIRED: f64 = 10.0;
/// Under the objective cost, a copy weighs its box's content to this power, so that small ones are left out first.
const WEIGHT_EXPONENT: f64 = 1.2;

/// What stays the same throughout a search. The rooms and holds go by kind.
pub struct Yard<'a> {
    pub job: &'a Job<'a>,
    pub ways: Ways,
    pub rooms: Vec<Room>,
    pub holds: Vec<Hold>,
}

#[derive(Clone, Default)]
pub struct Fleet {
    pub loads: Vec<Load>,
    /// With their numbers.
    pub left_out: Vec<(Claim, usize)>,
}

impl<'a> Yard<'a> {
    /// `None` if a kind is a sphere.
    pub fn new(job: &'a Job<'a>) -> Option<Self> {
        let whole = Cut { axis: job.problem.dimension() - 1, share: 1.0 };
        let wall = widest_wall(job.problem, &job.parts);
        let rooms: Vec<Room> = job.kinds.iter().map(|kind| kind.room(whole, wall)).collect();
        let ways = Ways::new(job, &rooms[0]);
        let hold = |room: &Room| {
            let spaces = Spaces::of_room(room, ways.least)?;
            Some(Hold { bounds: room.bounds(), obstructions: obstructions(room)?, spaces })
        };
        Some(Self { job, holds: rooms.iter().map(hold).collect::<Option<_>>()?, rooms, ways })
    }

    /// The fleet of a valid packing, which may lack copies.
    pub fn adopt(&mut self, layouts: &[Layout]) -> Fleet {
        let job = self.job;
        let dearest = |item: usize| job.problem.items[item].value() / job.contents[item];
        let dearest = (0..job.parts.len()).map(dearest).fold(f64::MIN_POSITIVE, f64::max);
        let claim = |item: usize, is_required: bool| {
            let weight = match job.problem.objective {
                Objective::Cost => job.parts[item].box_content().powf(WEIGHT_EXPONENT),
                _ if is_required => REQUIRED * dearest * job.parts[item].box_content(),
                _ => job.problem.items[item].value(),
            };
            Claim { item, is_required, weight }
        };
        let mut required = job.required(&job.counts());
        let mut fleet = Fleet::default();
        for layout in layouts {
            let kind = layout.stock.unwrap_or(0);
            let mut load = self.empty(kind);
            for placement in &layout.placements {
                let item = job.frame.originals[placement.item];
                let (way, corner) = self.ways.adopt(job, &self.rooms[kind], placement);
                load.insert(Piece { claim: claim(item, required[item] > 0), way, corner }, &self.ways);
                required[item] = required[item].saturating_sub(1);
            }
            fleet.loads.push(load);
        }
        for (item, left) in job.left_out(&job.counts(), layouts).into_iter().enumerate() {
            fleet.left_out.extend([(claim(item, true), required[item]), (claim(item, false), left - required[item])]);
        }
        fleet.left_out.retain(|(claim, count)| *count > 0 && claim.weight > 0.0);
        if !fleet.left_out.is_empty() {
            let spare: Vec<usize> = self.spare_kinds(&fleet).collect();
            fleet.loads.extend(spare.into_iter().map(|kind| self.empty(kind)));
        }
        fleet
    }

    pub fn layouts(&self, fleet: &Fleet) -> Vec<Layout> {
        let layout = |load: &Load| {
            let room = &self.rooms[load.kind];
            let place =
                |piece: &Piece| room.in_container(room.place_box(&self.ways.all[piece.way].bounding, piece.corner));
            self.job.kinds[load.kind].layout(load.pieces.iter().map(place).collect())
        };
        fleet.loads.iter().filter(|load| !load.pieces.is_empty()).map(layout).collect()
    }

    /// The cost of the containers that hold anything, less the best offcut.
    pub fn cost(&self, fleet: &Fleet) -> f64 {
        let used = fleet.loads.iter().filter(|load| !load.pieces.is_empty());
        let offcut = used.clone().map(|load| self.offcut(load)).fold(0.0, f64::max);
        used.map(|load| self.job.kinds[load.kind].cost).sum::<f64>() - offcut
    }

    fn offcut(&self, load: &Load) -> f64 {
        let kind = &self.job.kinds[load.kind];
        let room = &self.rooms[load.kind];
        let tops = load.pieces.iter().map(|piece| piece.corner + self.ways.all[piece.way].sides);
        let beyond = room.high - tops.fold(room.low, DVec3::max);
        let share = |axis: &usize| beyond.dot(room.local(DVec3::AXES[*axis])) / kind.sides()[*axis];
        kind.cost * kind.axes().iter().filter(|_| kind.has_offcut()).map(share).fold(0.0, f64::max)
    }

    /// Slides the copies of the container that is cut towards the origin.
    pub fn push_home(&self, fleet: &mut Fleet) {
        let Some(last) = fleet.loads.last_mut() else { return };
        for axis in [0, 2, 1].into_iter().take(self.job.problem.dimension()) {
            last.slide(axis, false, &self.holds[last.kind], &self.ways, &mut Vec::new());
        }
        last.rebuild(&self.holds[last.kind], &self.ways);
    }

    /// Replaces a few random containers by empty ones of random kinds.
    pub fn exchange(&self, fleet: &mut Fleet, random: &mut Random) {
        for _ in 0..random.random_range(1..=MOST_RETIRED).min(fleet.loads.len()) {
            fleet.retire(random.random_range(0..fleet.loads.len()));
        }
        for _ in 0..random.random_range(1..=MOST_ADDED) {
            let spare: Vec<usize> = self.spare_kinds(fleet).collect();
            fleet.loads.extend(spare.choose(random).map(|kind| self.empty(*kind)));
        }
    }

    /// Brings the cost down to the goal: it retires the emptiest containers, and cuts the next across the axis of this
    /// number. What loses its place is left out. Returns the content that remains.
    pub fn cut_down(&self, fleet: &mut Fleet, goal: f64, axis: usize) -> f64 {
        let kinds = &self.job.kinds;
        for load in fleet.loads.iter_mut().filter(|load| load.bounds.high != self.holds[load.kind].bounds.high) {
            load.bounds = self.holds[load.kind].bounds;
            load.rebuild(&self.holds[load.kind], &self.ways);
        }
        let fullness = |load: &Load| load.content / kinds[load.kind].content;
        fleet.loads.sort_by_number(|load| -fullness(load));
        let mut excess = fleet.loads.iter().map(|load| kinds[load.kind].cost).sum::<f64>() - goal;
        let mut cut_off = 0.0;
        while excess > 0.0
            && let Some(last) = fleet.loads.last_mut()
        {
            let kind = &kinds[last.kind];
            if excess >= kind.cost || !kind.has_offcut() {
                excess -= kind.cost;
                fleet.retire(fleet.loads.len() - 1);
                continue;
            }
            let axis = kind.axes()[axis % kind.axes().len()];
            let share = excess / kind.cost;
            let across = self.rooms[last.kind].local(DVec3::AXES[axis]);
            last.bounds.high -= share * kind.sides()[axis] * across;
            let is_cut = |piece: &mut Piece| {
                let top = piece.corner + self.ways.all[piece.way].sides;
                (top - last.bounds.high).dot(across) > HAIR
            };
            let mut pieces = std::mem::take(&mut last.pieces);
            fleet.left_out.extend(pieces.extract_if(.., is_cut).map(|piece| (piece.claim, 1)));
            last.pieces = pieces;
            last.rebuild(&self.holds[last.kind], &self.ways);
            cut_off = share * kind.content;
            break;
        }
        fleet.loads.iter().map(|load| kinds[load.kind].content).sum::<f64>() - cut_off
    }

    fn empty(&self, kind: usize) -> Load {
        let mut load = Load { kind, bounds: self.holds[kind].bounds, ..Load::default() };
        load.rebuild(&self.holds[kind], &self.ways);
        load
    }

    /// Those of which the fleet does not use all.
    fn spare_kinds(&self, fleet: &Fleet) -> impl Iterator<Item = usize> {
        let used = |kind: usize| fleet.loads.iter().filter(|load| load.kind == kind).count();
        self.job
            .available()
            .into_iter()
            .enumerate()
            .filter(move |(kind, most)| used(*kind) < *most)
            .map(|(kind, _)| kind)
    }
}

impl Fleet {
    pub fn has_all_required(&self) -> bool {
        self.left_out.iter().all(|(claim, _)| !claim.is_required)
    }

    /// Of what is left out.
    pub fn weight(&self) -> f64 {
        self.left_out.iter().map(|(claim, count)| claim.weight * *count as f64).sum()
    }

    fn retire(&mut self, index: usize) {
        let load = self.loads.remove(index);
        self.left_out.extend(load.pieces.iter().map(|piece| (piece.claim, 1)));
    }
}
