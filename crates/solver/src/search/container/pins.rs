//! How the pinned bodies follow the container when it is resized.

use glam::Vec3A;
use phipack_geometry::DVec3;
use phipack_model::{Objective, Problem};

use crate::container::Boundary;
use crate::pins::Pin;
use crate::search::numeric::pose::Pose;

#[derive(Clone, Debug)]
pub struct SoftPin {
    pub item: usize,
    pose: Pose,
    motion: Motion,
}

#[derive(Clone, Copy, Debug)]
enum Motion {
    /// It stays at its place from the container's corner, which moves by this for each unit of the extent.
    Carried(Vec3A),
    /// Its size and its position are in proportion to the extent, from `least` on. At `extent` they are as given.
    Growing { extent: f32, least: f32 },
}

impl SoftPin {
    /// A pin of the problem's one container.
    pub fn new(pin: &Pin, problem: &Problem, boundary: &Boundary) -> Self {
        // Under these objectives the container is resized instead of the copies or their gaps, and all in it with it.
        let is_resized = matches!(problem.objective, Objective::Scale | Objective::Clearance);
        let given = problem.container.fixed_sizes().filter(|_| is_resized);
        let Some(sizes) = given.or(pin.at_size.map(|size| vec![size])) else {
            let drift = -boundary.unit_centre / boundary.unit_extent.max(DVec3::splat(f64::MIN_POSITIVE));
            return Self { motion: Motion::Carried(drift.as_vec3a()), ..Self::fixed(pin, DVec3::ZERO) };
        };
        let extent = boundary.extent(&sizes).x;
        let least = problem.max_scale.filter(|_| is_resized).map_or(0.0, |most| extent / most);
        let motion = Motion::Growing { extent: extent as f32, least: least as f32 };
        Self { motion, ..Self::fixed(pin, -boundary.centre(&sizes)) }
    }

    /// A pin of a container that keeps its size, and has its origin at `origin`.
    pub fn fixed(pin: &Pin, origin: DVec3) -> Self {
        let (position, rotation) = pin.pose.in_space();
        let pose = Pose { position: (origin + position).as_vec3a(), turn: rotation.as_quat() };
        Self { item: pin.item, pose, motion: Motion::Carried(Vec3A::ZERO) }
    }

    /// Its pose, and the factor on its size, in a container of this extent.
    pub fn at(&self, extent: Vec3A) -> (Pose, f32) {
        match self.motion {
            Motion::Carried(drift) => (Pose { position: self.pose.position + drift * extent, ..self.pose }, 1.0),
            Motion::Growing { extent: given, least } => {
                let growth = extent.x.max(least) / given;
                (Pose { position: growth * self.pose.position, ..self.pose }, growth)
            }
        }
    }

    /// The gradient by the extent of an energy with this gradient by its position. `virial` is the sum, over its
    /// contacts, of that gradient times the point of contact.
    #[inline(always)]
    pub fn slope(&self, extent: Vec3A, force: Vec3A, virial: f32) -> Vec3A {
        match self.motion {
            Motion::Carried(drift) => drift * force,
            Motion::Growing { least, .. } if extent.x < least => Vec3A::ZERO,
            Motion::Growing { .. } => Vec3A::X * (virial / extent.x),
        }
    }
}
