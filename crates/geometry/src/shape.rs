//! The shapes an item can have.

use std::f64::consts::PI;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::planar::{Decomposition, Motion, Outline, Oval, PlacedShape, Region, Sketch};
use crate::spatial::{Polytope, Solid};

/// The shape of an item, in its own frame. Round shapes are centred on the origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Circle {
        radius: f64,
    },
    /// Half axes `a` along x and `b` along y.
    Ellipse {
        a: f64,
        b: f64,
    },
    Outline(Outline),
    Sphere {
        radius: f64,
    },
    Solid(Solid),
}

impl Shape {
    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        match self {
            Self::Circle { .. } | Self::Ellipse { .. } | Self::Outline(_) => 2,
            Self::Sphere { .. } | Self::Solid(_) => 3,
        }
    }

    /// A 2D shape with its x negated. A 3D shape stays as it is.
    pub fn mirrored(&self) -> Self {
        match self {
            Self::Outline(outline) => Self::Outline(outline.mirrored()),
            _ => self.clone(),
        }
    }

    /// A 2D shape after `motion`, ready for measuring distances.
    pub fn placed(&self, motion: &Motion) -> Option<PlacedShape> {
        match self {
            Self::Circle { radius } => Some(PlacedShape::Oval(Oval::new(*radius, *radius, motion))),
            Self::Ellipse { a, b } => Some(PlacedShape::Oval(Oval::new(*a, *b, motion))),
            Self::Outline(outline) => Some(PlacedShape::Region(Region::new(outline.rings(), motion))),
            Self::Sphere { .. } | Self::Solid(_) => None,
        }
    }

    /// A 2D shape as convex pieces and concave arcs.
    pub fn decomposition(&self) -> Option<Decomposition> {
        match self {
            Self::Circle { radius } => Some(Decomposition::of_ellipse(*radius, *radius)),
            Self::Ellipse { a, b } => Some(Decomposition::of_ellipse(*a, *b)),
            Self::Outline(outline) => Some(Decomposition::of_outline(outline)),
            Self::Sphere { .. } | Self::Solid(_) => None,
        }
    }

    /// Polygons that stray about `tolerance` to either side of a 2D shape's boundary.
    pub fn sketch(&self, tolerance: f64) -> Option<Sketch> {
        match self {
            Self::Circle { radius } => Some(Sketch::of_ellipse(*radius, *radius, tolerance)),
            Self::Ellipse { a, b } => Some(Sketch::of_ellipse(*a, *b, tolerance)),
            Self::Outline(outline) => Some(Sketch::of_outline(outline, tolerance)),
            Self::Sphere { .. } | Self::Solid(_) => None,
        }
    }

    /// Convex parts and a radius, such that the points within that radius of the parts cover a 3D shape.
    pub fn convex_parts(&self) -> Option<(Vec<Polytope>, f64)> {
        match self {
            Self::Sphere { radius } => Some((vec![Polytope::point(DVec3::ZERO)], *radius)),
            Self::Solid(solid) => Some((solid.parts().to_vec(), 0.0)),
            _ => None,
        }
    }

    /// Area in 2D, volume in 3D.
    pub fn content(&self) -> f64 {
        match self {
            Self::Circle { radius } => PI * radius * radius,
            Self::Ellipse { a, b } => PI * a * b,
            Self::Outline(outline) => outline.area(),
            Self::Sphere { radius } => 4.0 / 3.0 * PI * radius.powi(3),
            Self::Solid(solid) => solid.volume(),
        }
    }
}
