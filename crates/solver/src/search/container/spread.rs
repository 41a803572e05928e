//! The objective clearance. The search keeps a gap and resizes the container; this tells what gap that stands for.

use std::f64::consts::PI;

use glam::Vec3A;
use phipack_model::{Objective, Problem};

use super::size::Size;
use crate::container::Boundary;

/// The room for the copies' centres is taken as at least this share of the container.
const LEAST_ROOM: f32 = 0.1;

/// It takes the copies for equal balls, for which it is exact. For others it errs the less, the nearer the size is.
#[derive(Clone, Copy)]
pub struct Spread {
    /// That of the container as it is given.
    pub extent: Vec3A,
    /// Of an average copy, and its distance from the wall.
    radius: f32,
    wall: f32,
    dimension: f32,
}

impl Spread {
    /// `None` under any other objective.
    pub fn new(problem: &Problem, boundary: &Boundary) -> Option<Self> {
        let sizes = problem.container.fixed_sizes().filter(|_| problem.objective == Objective::Clearance)?;
        let content = problem.content() / problem.copy_count() as f64;
        let radius = if problem.dimension() == 2 { (content / PI).sqrt() } else { (0.75 * content / PI).cbrt() };
        Some(Self {
            extent: boundary.extent(&sizes).as_vec3a(),
            radius: radius as f32,
            wall: problem.items.iter().map(|item| item.wall as f32).fold(0.0, f32::max),
            dimension: problem.dimension() as f32,
        })
    }

    /// The factor on the positions that takes them from a container of this extent to the given one.
    pub fn factor(&self, extent: Vec3A) -> f32 {
        let room = |extent: Vec3A| {
            let mean = extent.element_sum() / self.dimension;
            (mean - self.radius - self.wall).max(LEAST_ROOM * mean)
        };
        room(self.extent) / room(extent)
    }

    /// The clearance that the copies then have.
    pub fn clearance(&self, size: &Size) -> f32 {
        let pitch = size.clearance + 2.0 * self.radius;
        (size.clearance + (self.factor(size.extent) - 1.0) * pitch).max(0.0)
    }
}
