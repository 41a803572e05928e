//! The soft layout that the search works on.

use glam::{Vec2, Vec3A};
use rand::RngExt;

use super::neighbours::Neighbours;
use super::pinned::Pinned;
use super::snapshot::Snapshot;
use crate::Random;
use crate::frame::Frame;
use crate::run::Run;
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
    /// In a symmetric scene, the copies' images follow them here and in `shapes`, `bounds` and `grid`.
    pub poses: Vec<Pose>,
    /// For each copy, the item whose shape it has: its own or its mirror image. `None` while it is left out.
    pub shapes: Vec<Option<u32>>,
    pub(super) pinned: Pinned,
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
    /// A scene with every copy lifted out.
    pub fn new(bodies: &'a mut B, frame: &'a Frame, container: SoftContainer, instructions: Instructions) -> Self {
        let items = SoftItems::new(frame, bodies, container.images());
        let pinned_items = container.pins.iter().map(|pin| pin.item as u32);
        bodies.populate(&items.item_of.iter().copied().chain(pinned_items).collect::<Vec<u32>>());
        let count = items.item_of.len();
        let mut scene = Self {
            tuning: bodies.tuning(&frame.problem),
            shapes: items.item_of.iter().copied().map(Some).collect(),
            pinned: Pinned::default(),
            bodies,
            items,
            container,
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
        };
        scene.reset_shapes();
        scene
    }

    /// Moves the whole units of its effort to the run's work.
    pub fn book(&mut self, run: &mut Run) {
        run.record.work += self.effort / 1000;
        self.effort %= 1000;
    }

    pub fn len(&self) -> usize {
        self.items.copy_count()
    }

    /// Lifts every copy out and forgets all that was cached, so that what follows does not depend on what went before.
    pub fn clear(&mut self) {
        self.forget();
        self.reset_shapes();
    }

    fn reset_shapes(&mut self) {
        (0..self.len()).for_each(|copy| self.reshape(copy, Some(self.items.item_of[copy])));
    }

    fn forget(&mut self) {
        self.grid = Grid::new(self.poses.len(), B::DIMENSION, &self.container.bounds());
        self.vacancies.clear();
        self.bodies.forget();
        self.bounds.fill(Bounds::EMPTY);
        self.all_pairs.restart(0..self.items.copy_count());
    }

    pub fn load(&mut self, snapshot: &Snapshot, spacing: Spacing) {
        self.items.clearance = snapshot.size.clearance;
        self.items.space(spacing);
        self.container.size.clone_from(&snapshot.size);
        self.forget();
        (0..self.len()).for_each(|copy| self.put_back(copy, snapshot));
    }

    /// Makes a copy as it is in the snapshot.
    #[inline(always)]
    pub fn put_back(&mut self, copy: usize, snapshot: &Snapshot) {
        if self.shapes[copy] != snapshot.shapes[copy] {
            self.reshape(copy, snapshot.shapes[copy]);
        }
        self.put(copy, snapshot.poses[copy]);
    }

    /// Lifts a copy, and gives it this shape or leaves it out.
    pub fn reshape(&mut self, copy: usize, shape: Option<u32>) {
        self.lift(copy);
        self.reshape_body(copy, shape);
        if let Some(symmetry) = self.container.symmetry {
            let shape = shape.map(|shape| self.items.image((shape as usize, Pose::default()), &symmetry).0 as u32);
            self.reshape_body(copy + self.len(), shape);
        }
    }

    fn reshape_body(&mut self, body: usize, shape: Option<u32>) {
        match shape {
            _ if self.shapes[body] == shape => {}
            Some(item) => self.bodies.reshape(body, item as usize),
            None => self.regrid(body, Bounds::EMPTY),
        }
        self.shapes[body] = shape;
    }

    /// Turns a lifted copy over, half of the time that it may be mirrored, and says whether it did.
    pub fn toss(&mut self, copy: usize, random: &mut Random) -> bool {
        let Some(image) = self.items.of(copy).mirror_image.filter(|_| random.random()) else { return false };
        let own = self.items.item_of[copy];
        self.reshape(copy, Some(if self.shapes[copy] == Some(own) { image } else { own }));
        true
    }

    #[inline(always)]
    pub fn is_left_out(&self, copy: usize) -> bool {
        self.shapes[copy].is_none()
    }

    pub fn save(&self, snapshot: &mut Snapshot) {
        self.poses[..self.len()].clone_into(&mut snapshot.poses);
        self.shapes[..self.len()].clone_into(&mut snapshot.shapes);
        snapshot.size.extent = self.container.size.extent;
        snapshot.size.clearance = self.container.size.clearance;
        snapshot.size.corners.clone_from(&self.container.size.corners);
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::default();
        self.save(&mut snapshot);
        snapshot
    }

    /// A copy that is left out stays so.
    #[inline(always)]
    pub fn put(&mut self, copy: usize, pose: Pose) {
        if self.is_left_out(copy) {
            return;
        }
        self.put_body(copy, pose);
        if self.container.symmetry.is_some() {
            self.put_image(copy);
        }
    }

    #[inline(always)]
    pub(super) fn put_body(&mut self, body: usize, pose: Pose) {
        let bounds = self.bodies.place(body, &pose);
        (self.poses[body], self.bounds[body]) = (pose, bounds);
        let padded = bounds.grown(self.items.of(body).padding);
        if !self.grid.get(body).holds(&padded) {
            self.regrid(body, padded);
        }
    }

    #[inline(never)]
    fn regrid(&mut self, body: usize, padded: Bounds) {
        self.grid.set(body, padded.grown(self.tuning.skin));
        self.all_pairs.stale.insert(self.items.copy_of(body));
        self.group_pairs.stale.insert(self.items.copy_of(body));
    }

    /// Whether the grid, which is only ever patched, is as it would be if built afresh, and still holds every copy.
    pub(super) fn grid_is_current(&self) -> bool {
        let is_held = |copy: usize| self.grid.get(copy).holds(&self.bounds[copy].grown(self.items.of(copy).padding));
        self.grid.matches_rebuild() && (0..self.poses.len()).all(is_held)
    }

    /// Hides a copy from probes until it is put back.
    pub fn lift(&mut self, copy: usize) {
        let image = copy + self.len();
        self.bounds[copy] = Bounds::EMPTY;
        if let Some(bounds) = self.bounds.get_mut(image) {
            *bounds = Bounds::EMPTY;
        }
    }

    pub fn is_lifted(&self, copy: usize) -> bool {
        self.bounds[copy].low.x == f32::INFINITY
    }

    /// Leaves in `found` the copies and images whose own boxes meet `bounds`.
    pub fn find(&mut self, bounds: &Bounds) {
        self.found.clear();
        self.grid.visit(bounds, &mut self.spare, |copy| {
            if self.bounds[copy].grown(self.items.of(copy).padding).meets(bounds) {
                self.found.push(copy as u32);
            }
            true
        });
    }

    /// Whether no copy or pin covers the point, and it lies inside the container.
    pub fn is_vacant(&mut self, point: Vec3A) -> bool {
        let spot = Bounds::around(point, Vec3A::ZERO);
        let mut is_vacant = true;
        self.effort += POINT_EFFORT;
        self.grid.visit(&spot, &mut self.spare, |copy| {
            is_vacant = !(self.bounds[copy].meets(&spot) && self.bodies.covers(copy, point));
            is_vacant
        });
        is_vacant && self.container.room(point) > 0.0 && !self.is_pinned_at(point)
    }
}
