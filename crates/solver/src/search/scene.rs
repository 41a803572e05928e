//! The soft layout that the search works on.

use glam::{Vec2, Vec3A};
use serde::{Deserialize, Serialize};

use super::bodies::Bodies;
use super::cast::{Cast, Spacing};
use super::enclosure::{Enclosure, Size};
use super::grid::Grid;
use super::hull::Wrap;
use super::lanes::Instructions;
use super::loads::Wrench;
use super::neighbours::Neighbours;
use super::pose::{Bounds, Pose};
use super::tuning::Tuning;

/// All that is needed to put a scene back as it was.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub poses: Vec<Pose>,
    pub size: Size,
}

/// The gradient of the energy.
#[derive(Default)]
pub struct Gradient {
    pub wrenches: Vec<Wrench>,
    pub extent: Vec3A,
    pub corners: Vec<Vec2>,
}

pub struct Scene<'a, B: Bodies> {
    pub bodies: &'a mut B,
    pub cast: Cast<'a>,
    pub enclosure: Enclosure,
    pub tuning: Tuning,
    pub instructions: Instructions,
    pub poses: Vec<Pose>,
    /// The box of each item itself; empty while the item is lifted out.
    pub bounds: Vec<Bounds>,
    /// Boxes with room for each item's gaps and a skin, so that small steps leave them as they are.
    pub grid: Grid,
    /// The near pairs of all items, and of the group that is being relaxed.
    pub all_pairs: Neighbours<B::Hint>,
    pub group_pairs: Neighbours<B::Hint>,
    pub gradient: Gradient,
    pub wrap: Wrap,
    /// The largest summed squared depth at the last evaluation.
    pub worst: f32,
    /// Counted work, in about nanoseconds.
    pub effort: u64,
    pub found: Vec<u32>,
    /// Room for the grid to work in.
    pub spare: Vec<u32>,
    /// Points that no item covered when they were drawn.
    pub vacancies: Vec<Vec3A>,
}

impl<'a, B: Bodies> Scene<'a, B> {
    /// A scene with every item lifted out.
    pub fn new(bodies: &'a mut B, cast: Cast<'a>, enclosure: Enclosure, instructions: Instructions) -> Self {
        let count = cast.len();
        Self {
            tuning: bodies.tuning(),
            bodies,
            cast,
            enclosure,
            instructions,
            poses: vec![Pose::default(); count],
            bounds: vec![Bounds::EMPTY; count],
            grid: Grid::new(0, B::DIMENSION, &Bounds::EMPTY),
            all_pairs: Neighbours::new(count),
            group_pairs: Neighbours::new(count),
            gradient: Gradient { wrenches: vec![Wrench::default(); count], ..Gradient::default() },
            wrap: Wrap::default(),
            worst: 0.0,
            effort: 0,
            found: Vec::new(),
            spare: Vec::new(),
            vacancies: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.poses.len()
    }

    /// Lifts every item out and forgets all that was cached, so that what follows does not depend on what went before.
    pub fn clear(&mut self) {
        self.grid = Grid::new(self.len(), B::DIMENSION, &self.enclosure.bounds());
        self.vacancies.clear();
        self.bodies.forget();
        self.bounds.fill(Bounds::EMPTY);
        self.all_pairs.restart(0..self.poses.len());
    }

    pub fn load(&mut self, snapshot: &Snapshot, spacing: Spacing) {
        self.cast.space(spacing);
        self.enclosure.size.clone_from(&snapshot.size);
        self.clear();
        snapshot.poses.iter().enumerate().for_each(|(item, pose)| self.put(item, *pose));
    }

    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.poses.clone_from(&self.poses);
        snapshot.size.extent = self.enclosure.size.extent;
        snapshot.size.corners.clone_from(&self.enclosure.size.corners);
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { poses: self.poses.clone(), size: self.enclosure.size.clone() }
    }

    #[inline(always)]
    pub fn put(&mut self, item: usize, pose: Pose) {
        let bounds = self.bodies.place(item, &pose);
        (self.poses[item], self.bounds[item]) = (pose, bounds);
        let padded = bounds.grown(self.cast.kind(item).padding);
        if !self.grid.get(item).holds(&padded) {
            self.regrid(item, padded);
        }
    }

    #[inline(never)]
    fn regrid(&mut self, item: usize, padded: Bounds) {
        self.grid.set(item, padded.grown(self.tuning.skin));
        self.all_pairs.stale.insert(item);
        self.group_pairs.stale.insert(item);
    }

    /// Hides an item from probes until it is put back.
    pub fn lift(&mut self, item: usize) {
        self.bounds[item] = Bounds::EMPTY;
    }

    pub fn is_lifted(&self, item: usize) -> bool {
        self.bounds[item].low.x == f32::INFINITY
    }

    /// Leaves in `found` the items whose own boxes meet `bounds`.
    pub fn find(&mut self, bounds: &Bounds) {
        self.found.clear();
        self.grid.visit(bounds, &mut self.spare, |item| {
            if self.bounds[item].grown(self.cast.kind(item).padding).meets(bounds) {
                self.found.push(item as u32);
            }
            true
        });
    }

    /// Whether no item covers the point, and it lies inside the container.
    pub fn is_vacant(&mut self, point: Vec3A) -> bool {
        let (spot, mut is_vacant) = (Bounds::around(point, Vec3A::ZERO), true);
        self.effort += 60;
        self.grid.visit(&spot, &mut self.spare, |item| {
            is_vacant = !(self.bounds[item].meets(&spot) && self.bodies.covers(item, point));
            is_vacant
        });
        is_vacant && self.enclosure.room(point) > 0.0
    }
}
