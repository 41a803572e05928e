//! Sums contacts into an energy and its gradient.

use glam::Vec3A;

use crate::search::numeric::lanes::Lanes;
use crate::search::numeric::pose::Pose;

/// Takes the contacts of one copy with another, or with the wall.
pub trait Sink {
    /// False where only the energy is wanted, so that the contacts need not be worked out.
    const LISTENS: bool = true;
    /// True where an estimate of a deep overlap will do.
    const IS_ROUGH: bool = false;

    /// Moving the copy's `point` along the unit `normal` adds to `depth`, whose square is the contact's energy.
    fn add(&mut self, depth: f32, normal: Vec3A, point: Vec3A);

    /// The same, where the copy's own surface lies so far from `point` along the normal.
    #[inline(always)]
    fn add_off_surface(&mut self, depth: f32, normal: Vec3A, point: Vec3A, _to_surface: f32) {
        self.add(depth, normal, point);
    }

    /// Once a pair's energy is above this, the rest of it is of no interest.
    #[inline(always)]
    fn enough(&self) -> f32 {
        f32::INFINITY
    }
}

impl Sink for () {
    const LISTENS: bool = false;

    fn add(&mut self, _: f32, _: Vec3A, _: Vec3A) {}
}

/// Wants only an estimate of the energy.
pub struct Rough {
    pub enough: f32,
}

impl Sink for Rough {
    const LISTENS: bool = false;
    const IS_ROUGH: bool = true;

    #[inline(always)]
    fn enough(&self) -> f32 {
        self.enough
    }

    fn add(&mut self, _: f32, _: Vec3A, _: Vec3A) {}
}

/// Two copies whose boxes are near each other.
#[derive(Clone, Copy, Debug)]
pub struct Pair<Hint> {
    pub first: u32,
    pub second: u32,
    pub gap: f32,
    pub weight: f32,
    /// What the last test of this pair left for the next, such as a separating direction.
    pub hint: Hint,
}

/// The gradient of the energy by a copy's position and rotation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wrench {
    pub force: Vec3A,
    pub torque: Vec3A,
}

/// The sum of one copy's contacts with another.
pub struct Push {
    pub origin: Vec3A,
    /// How many ways the bodies can turn. It is a constant wherever this is inlined.
    pub turns: usize,
    pub wrench: Wrench,
}

impl Push {
    #[inline(always)]
    pub fn new(origin: Vec3A, turns: usize) -> Self {
        Self { origin, turns, wrench: Wrench::default() }
    }
}

impl Sink for Push {
    #[inline(always)]
    fn add(&mut self, depth: f32, normal: Vec3A, point: Vec3A) {
        self.wrench.force += depth * normal;
        if self.turns > 0 {
            self.wrench.torque += (point - self.origin).cross(depth * normal);
        }
    }
}

/// The cost of a summed squared depth, and its derivative. Beyond the depth `softening`, if that is not 0, the cost
/// grows only linearly, so that one deep overlap does not blow a layout apart.
#[inline(always)]
pub fn loss(energy: f32, softening: f32) -> (f32, f32) {
    if softening == 0.0 {
        return (energy, 1.0);
    }
    let root = (1.0 + energy / (softening * softening)).sqrt();
    (2.0 * energy / (root + 1.0), 1.0 / root)
}

/// The summed squared depth that has this cost.
#[inline(always)]
pub fn inverse_loss(cost: f32, softening: f32) -> f32 {
    if softening == 0.0 { cost } else { cost + (cost / (2.0 * softening)).powi(2) }
}

/// The running totals of one evaluation.
pub struct Loads<'a> {
    pub poses: &'a [Pose],
    pub wrenches: &'a mut [Wrench],
    pub softening: f32,
    pub energy: f64,
    /// The largest summed squared depth of any pair.
    pub worst: f32,
}

impl Loads<'_> {
    /// Counts an overlap, and returns the factor that turns its [`Push`] into a gradient.
    #[inline(always)]
    pub fn count(&mut self, energy: f32, weight: f32) -> f32 {
        let (cost, slope) = loss(energy, self.softening);
        self.energy += f64::from(weight * cost);
        self.worst = if energy > self.worst { energy } else { self.worst };
        2.0 * weight * slope
    }

    /// Counts eight overlaps that are not softened, and returns the force of each. Negative depths are no overlaps.
    #[inline(always)]
    pub fn count_lanes<L: Lanes>(&mut self, depths: L, weights: L) -> L {
        let depths = depths.max(L::splat(0.0));
        let forces = weights * depths;
        let deepest = (L::splat(0.0) - depths).least().store()[0];
        self.energy += f64::from((forces * depths).sum());
        self.worst = if deepest * deepest > self.worst { deepest * deepest } else { self.worst };
        forces + forces
    }

    #[inline(always)]
    pub fn push(&mut self, copy: usize, factor: f32, push: &Push) {
        let wrench = &mut self.wrenches[copy];
        wrench.force += factor * push.wrench.force;
        if push.turns > 0 {
            wrench.torque += factor * push.wrench.torque;
        }
    }

    /// Adds the overlap of two copies, given as the push on the first.
    #[inline(always)]
    pub fn add_pair(&mut self, first: usize, second: usize, energy: f32, weight: f32, mut push: Push) {
        let factor = self.count(energy, weight);
        self.push(first, factor, &push);
        if push.turns > 0 {
            push.wrench.torque += (push.origin - self.poses[second].position).cross(push.wrench.force);
        }
        self.push(second, -factor, &push);
    }
}
