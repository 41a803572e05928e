//! A packing: the container's sizes and where every copy lies.

use phipack_geometry::planar::{Motion, Ring};
use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DQuat, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use crate::{ContainerShape, Objective, Problem};

/// A candidate packing, in the user's units. Only [`check`](crate::check) says whether it is valid, and the
/// measures below expect one that has passed it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    /// Every size of the container, in the order of [`ContainerShape::size_names`].
    pub sizes: Vec<f64>,
    /// The counter-clockwise boundary of a hull container; empty for any other.
    pub hull: Ring,
    pub scale: f64,
    /// One pose for each copy, in the order of [`Problem::copies`].
    pub poses: Vec<Pose>,
}

/// A point `p` of the item lands at `position + scale * R p`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pose {
    /// Degrees, as in the files, so that the numbers checked are the numbers written.
    Planar {
        position: DVec2,
        degrees: f64,
    },
    Spatial {
        position: DVec3,
        rotation: DQuat,
    },
}

impl Pose {
    /// The pose as a motion of the plane. Of a spatial pose, only x and y are kept.
    pub fn motion(&self, scale: f64) -> Motion {
        match *self {
            Self::Planar { position, degrees } => Motion::new(position, degrees.to_radians(), scale),
            Self::Spatial { position, .. } => Motion::new(position.truncate(), 0.0, scale),
        }
    }

    /// The position and rotation in space. A planar pose lies in z = 0.
    pub fn in_space(&self) -> (DVec3, DQuat) {
        match *self {
            Self::Planar { position, degrees } => (position.extend(0.0), DQuat::from_rotation_z(degrees.to_radians())),
            Self::Spatial { position, rotation } => (position, rotation),
        }
    }
}

impl Layout {
    /// The value of the problem's objective.
    pub fn value(&self, problem: &Problem) -> f64 {
        let container = &problem.container;
        match problem.objective {
            Objective::Size => container.sizes.iter().position(Option::is_none).map_or(0.0, |free| self.sizes[free]),
            Objective::Area | Objective::Volume => self.container_content(problem),
            Objective::Perimeter if matches!(container.shape, ContainerShape::Hull { .. }) => self.hull.perimeter(),
            Objective::Perimeter => container.shape.perimeter(&self.sizes),
            Objective::Scale => self.scale,
        }
    }

    /// The share of the container that the items fill.
    pub fn density(&self, problem: &Problem) -> f64 {
        problem.content() * self.scale.powi(problem.dimension() as i32) / self.container_content(problem)
    }

    /// The counter-clockwise boundary of a 2D container; empty in 3D.
    pub fn boundary(&self, problem: &Problem) -> Ring {
        let rectangle = |x: f64, y: f64| Ring::polygon([[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]].map(DVec2::from));
        match &problem.container.shape {
            ContainerShape::Rectangle => rectangle(self.sizes[0], self.sizes[1]),
            ContainerShape::Square => rectangle(self.sizes[0], self.sizes[0]),
            ContainerShape::Circle => Ring::circle(DVec2::ZERO, self.sizes[0]),
            ContainerShape::Polygon(polygon) => polygon.ring().moved(&Motion::new(DVec2::ZERO, 0.0, self.sizes[0])),
            _ => self.hull.clone(),
        }
    }

    /// The box around a 3D container; a point in 2D.
    pub fn room(&self, problem: &Problem) -> Bounds {
        let (low, high) = match (&problem.container.shape, &self.sizes[..]) {
            (ContainerShape::Box, &[width, depth, height]) => ([0.0; 3], [width, depth, height]),
            (ContainerShape::Cube, &[side]) => ([0.0; 3], [side; 3]),
            (ContainerShape::Sphere, &[radius]) => ([-radius; 3], [radius; 3]),
            (ContainerShape::Cylinder, &[radius, height]) => ([-radius, -radius, 0.0], [radius, radius, height]),
            _ => ([0.0; 3], [0.0; 3]),
        };
        Bounds { low: low.into(), high: high.into() }
    }

    fn container_content(&self, problem: &Problem) -> f64 {
        match &problem.container.shape {
            ContainerShape::Hull { .. } => self.hull.area(),
            shape => shape.content(&self.sizes),
        }
    }
}
