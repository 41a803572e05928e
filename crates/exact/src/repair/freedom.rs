//! What a step may change. Each unknown is a length, of about the distance that it moves things.

use phipack_geometry::planar::Motion;
use phipack_geometry::{DQuat, DVec2, DVec3};
use phipack_model::{ContainerShape, Layout, Objective, Pose, Problem, Rotation};

/// An angle that is within so many degrees of the end of its range stays as it is.
const NEAR_END: f64 = 0.01;

/// A way to make room at a cost in value.
#[derive(Clone, Copy, PartialEq)]
pub enum Concession {
    /// A free size grows.
    Size(usize),
    /// The hull grows about the origin.
    Hull,
    Scale,
    Clearance,
}

impl Concession {
    pub fn all(problem: &Problem, layout: &Layout) -> Vec<Self> {
        let container = layout.container(problem);
        match (problem.objective, &container.shape) {
            (Objective::Scale, _) => vec![Self::Scale],
            (Objective::Clearance, _) => vec![Self::Clearance],
            (_, ContainerShape::Hull { .. }) => vec![Self::Hull],
            _ => (0..layout.sizes.len()).filter(|&size| container.sizes[size].is_none()).map(Self::Size).collect(),
        }
    }

    /// Gives up a share of the quantity.
    pub fn make(self, layout: &mut Layout, share: f64) {
        match self {
            Self::Size(size) => layout.sizes[size] += share * layout.sizes[size],
            Self::Hull => layout.hull = layout.hull.moved(&Motion::new(DVec2::ZERO, 0.0, 1.0 + share)),
            Self::Scale => layout.scale -= share * layout.scale,
            Self::Clearance => layout.clearance -= share * layout.clearance,
        }
    }

    /// The share of the value that is lost for each share of the quantity.
    pub fn price(self, problem: &Problem, layout: &Layout) -> f64 {
        const TRIAL: f64 = 1e-6;
        let mut after = layout.clone();
        self.make(&mut after, TRIAL);
        let ratio = after.value(problem) / layout.value(problem);
        if ratio.is_finite() { (ratio - 1.0).abs() / TRIAL } else { 1.0 }
    }
}

/// The unknowns of one copy: a shift along each axis, and then a turn about each of `axes`.
pub struct Freedom {
    first: usize,
    dimension: usize,
    axes: &'static [DVec3],
    centre: DVec3,
    size: f64,
}

impl Freedom {
    /// Its unknowns are numbered from `first`.
    pub fn new(first: usize, rotation: &Rotation, pose: &Pose, centre: DVec3, size: f64) -> Self {
        let axes: &[DVec3] = match (rotation, pose) {
            (Rotation::Free, Pose::Spatial { .. }) => &DVec3::AXES,
            (Rotation::Free | Rotation::Upright, _) => &[DVec3::Z],
            (Rotation::Range { min, max }, Pose::Planar { degrees, .. })
                if (NEAR_END..max - min - NEAR_END).contains(&(degrees - min).rem_euclid(360.0)) =>
            {
                &[DVec3::Z]
            }
            _ => &[],
        };
        Self { first, dimension: pose.dimension(), axes, centre, size }
    }

    pub fn count(&self) -> usize {
        self.dimension + self.axes.len()
    }

    /// How far each unknown moves a point of the copy along a direction.
    pub fn slopes(&self, point: DVec3, direction: DVec3) -> impl Iterator<Item = (usize, f64)> {
        let torque = (point - self.centre).cross(direction) / self.size;
        let shifts = direction.to_array().into_iter().take(self.dimension);
        (self.first..).zip(shifts.chain(self.axes.iter().map(move |axis| axis.dot(torque))))
    }

    pub fn apply(&self, step: &[f64], pose: &mut Pose) {
        let (shifts, turns) = step[self.first..][..self.count()].split_at(self.dimension);
        let sum = |axes: &[DVec3], amounts: &[f64]| axes.iter().zip(amounts).map(|(axis, x)| axis * x).sum::<DVec3>();
        let turn = sum(self.axes, turns) / self.size;
        let shift = sum(&DVec3::AXES, shifts) + turn.cross(pose.in_space().0 - self.centre);
        match pose {
            Pose::Planar { position, degrees } => {
                *position += shift.truncate();
                *degrees += turn.z.to_degrees();
            }
            Pose::Spatial { position, rotation } => {
                *position += shift;
                *rotation = (DQuat::from_scaled_axis(turn) * *rotation).normalize();
            }
        }
    }
}
