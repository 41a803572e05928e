//! The soft layout that the search works on.

use glam::{Vec2, Vec3A};
use phipack_model::Problem;

use super::neighbours::Neighbours;
use super::snapshot::Snapshot;
use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::Wrench;
use crate::search::container::SoftContainer;
use crate::search::container::Wrap;
use crate::search::items::{SoftItems, Spacing};
use crate::search::numeric::grid::Grid;
use crate::search::numeric::lanes::Instructions;
use crate::search::numeric::pose::{Bounds, Pose};
use crate::search::tuning::Tuning;

/// About the nanoseconds of testing one point.
const POINT_EFFORT: u64 = 60;

/// The gradient of the energy.
#[derive(Default)]
pub struct Gradient {
    pub wrenches: Vec<Wrench>,
    pub extent: Vec3A,
    pub corners: Vec<Vec2>,
}

pub struct Scene<'a, B: Bodies> {
    pub bodies: &'a mut B,
    pub items: SoftItems<'a>,
    pub container: SoftContainer,
    pub tuning: Tuning,
    pub instructions: Instructions,
    pub poses: Vec<Pose>,
    /// The box of each copy itself; empty while the copy is lifted out.
    pub bounds: Vec<Bounds>,
    /// Boxes with room for each copy's gaps and a skin, so that small steps leave them as they are.
    pub grid: Grid,
    /// The near pairs of all copies, and of the group that is being relaxed.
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
    /// Points that no copy covered when they were drawn.
    pub vacancies: Vec<Vec3A>,
}

impl<'a, B: Bodies> Scene<'a, B> {
    /// A scene with every copy lifted out. For `is_shaped`, see [`SoftContainer::new`].
    pub fn new(bodies: &'a mut B, problem: &'a Problem, is_shaped: bool, instructions: Instructions) -> Self {
        let items = SoftItems::new(problem, bodies);
        bodies.populate(&items.item_of);
        let count = items.copy_count();
        Self {
            tuning: bodies.tuning(problem),
            bodies,
            items,
            container: SoftContainer::new(problem, is_shaped),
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

    /// Lifts every copy out and forgets all that was cached, so that what follows does not depend on what went before.
    pub fn clear(&mut self) {
        self.grid = Grid::new(self.len(), B::DIMENSION, &self.container.bounds());
        self.vacancies.clear();
        self.bodies.forget();
        self.bounds.fill(Bounds::EMPTY);
        self.all_pairs.restart(0..self.poses.len());
    }

    pub fn load(&mut self, snapshot: &Snapshot, spacing: Spacing) {
        self.items.space(spacing);
        self.container.size.clone_from(&snapshot.size);
        self.clear();
        snapshot.poses.iter().enumerate().for_each(|(copy, pose)| self.put(copy, *pose));
    }

    pub fn save(&self, snapshot: &mut Snapshot) {
        snapshot.poses.clone_from(&self.poses);
        snapshot.size.extent = self.container.size.extent;
        snapshot.size.corners.clone_from(&self.container.size.corners);
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { poses: self.poses.clone(), size: self.container.size.clone() }
    }

    #[inline(always)]
    pub fn put(&mut self, copy: usize, pose: Pose) {
        let bounds = self.bodies.place(copy, &pose);
        (self.poses[copy], self.bounds[copy]) = (pose, bounds);
        let padded = bounds.grown(self.items.of(copy).padding);
        if !self.grid.get(copy).holds(&padded) {
            self.regrid(copy, padded);
        }
    }

    #[inline(never)]
    fn regrid(&mut self, copy: usize, padded: Bounds) {
        self.grid.set(copy, padded.grown(self.tuning.skin));
        self.all_pairs.stale.insert(copy);
        self.group_pairs.stale.insert(copy);
    }

    /// Whether the grid, which is only ever patched, is as it would be if built afresh, and still holds every copy.
    pub(super) fn grid_is_current(&self) -> bool {
        let is_held = |copy: usize| self.grid.get(copy).holds(&self.bounds[copy].grown(self.items.of(copy).padding));
        self.grid.matches_rebuild() && (0..self.len()).all(is_held)
    }

    /// Hides a copy from probes until it is put back.
    pub fn lift(&mut self, copy: usize) {
        self.bounds[copy] = Bounds::EMPTY;
    }

    pub fn is_lifted(&self, copy: usize) -> bool {
        self.bounds[copy].low.x == f32::INFINITY
    }

    /// Leaves in `found` the copies whose own boxes meet `bounds`.
    pub fn find(&mut self, bounds: &Bounds) {
        self.found.clear();
        self.grid.visit(bounds, &mut self.spare, |copy| {
            if self.bounds[copy].grown(self.items.of(copy).padding).meets(bounds) {
                self.found.push(copy as u32);
            }
            true
        });
    }

    /// Whether no copy covers the point, and it lies inside the container.
    pub fn is_vacant(&mut self, point: Vec3A) -> bool {
        let spot = Bounds::around(point, Vec3A::ZERO);
        let mut is_vacant = true;
        self.effort += POINT_EFFORT;
        self.grid.visit(&spot, &mut self.spare, |copy| {
            is_vacant = !(self.bounds[copy].meets(&spot) && self.bodies.covers(copy, point));
            is_vacant
        });
        is_vacant && self.container.room(point) > 0.0
    }
}
