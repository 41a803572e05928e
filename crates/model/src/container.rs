//! The region that items are packed into.

use std::f64::consts::{PI, TAU};

use phipack_geometry::Shape;
use serde::{Deserialize, Serialize};

use crate::{Polygon, Pose};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Container {
    pub shape: ContainerShape,
    /// One entry for each of [`ContainerShape::size_names`]; `None` where the size is free.
    pub sizes: Vec<Option<f64>>,
    #[serde(default)]
    pub obstacles: Vec<Obstacle>,
}

/// A shape that stays where it is, and is never scaled. Items keep their wall clearance from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Obstacle {
    pub shape: Shape,
    /// In the container's frame.
    pub pose: Pose,
}

impl Obstacle {
    /// Brings a quaternion to unit length, since people write it with a few digits.
    pub fn new(shape: Shape, mut pose: Pose) -> Self {
        if let Pose::Spatial { rotation, .. } = &mut pose {
            *rotation /= rotation.length();
        }
        Self { shape, pose }
    }
}

impl Container {
    /// One without obstacles.
    pub fn new(shape: ContainerShape, sizes: Vec<Option<f64>>) -> Self {
        Self { shape, sizes, obstacles: Vec::new() }
    }

    /// Every size, if all are given.
    pub fn fixed_sizes(&self) -> Option<Vec<f64>> {
        self.sizes.iter().copied().collect()
    }
}

/// Straight-sided containers have a corner at the origin and round ones their centre; a cylinder stands on z = 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ContainerShape {
    Rectangle,
    Square,
    Circle,
    /// An outline of lines and arcs, with its holes, scaled about the origin.
    Polygon(Polygon),
    /// The convex hull of the items, or a convex polygon of at most `vertices` corners around them.
    Hull {
        vertices: Option<usize>,
    },
    Box,
    Cube,
    Sphere,
    Cylinder,
}

impl ContainerShape {
    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        match self {
            Self::Box | Self::Cube | Self::Sphere | Self::Cylinder => 3,
            _ => 2,
        }
    }

    /// The names of the sizes, in the order in which they are stored.
    pub fn size_names(&self) -> &'static [&'static str] {
        match self {
            Self::Rectangle => &["width", "height"],
            Self::Square | Self::Cube => &["side"],
            Self::Circle | Self::Sphere => &["radius"],
            Self::Polygon(_) => &["scale"],
            Self::Hull { .. } => &[],
            Self::Box => &["width", "depth", "height"],
            Self::Cylinder => &["radius", "height"],
        }
    }

    /// The area or volume at these sizes. A hull has no sizes, and so 0.
    pub fn content(&self, sizes: &[f64]) -> f64 {
        match self {
            Self::Rectangle | Self::Box => sizes.iter().product(),
            Self::Square | Self::Cube => sizes[0].powi(self.dimension() as i32),
            Self::Circle => PI * sizes[0] * sizes[0],
            Self::Polygon(polygon) => polygon.outline().area() * sizes[0] * sizes[0],
            Self::Hull { .. } => 0.0,
            Self::Sphere => 4.0 / 3.0 * PI * sizes[0].powi(3),
            Self::Cylinder => PI * sizes[0] * sizes[0] * sizes[1],
        }
    }

    /// The perimeter of a 2D container at these sizes; 0 for a hull and in 3D.
    pub fn perimeter(&self, sizes: &[f64]) -> f64 {
        match self {
            Self::Rectangle => 2.0 * (sizes[0] + sizes[1]),
            Self::Square => 4.0 * sizes[0],
            Self::Circle => TAU * sizes[0],
            Self::Polygon(polygon) => polygon.ring().perimeter() * sizes[0],
            _ => 0.0,
        }
    }
}
