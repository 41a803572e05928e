//! The shapes an item can have.

use std::f64::consts::PI;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::planar::{Decomposition, Motion, Outline, Oval, PlacedShape, Region, Sketch};
use crate::spatial::{self, Polytope, Smooth, Solid};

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

    /// Convex parts and the half axes of an ellipsoid, such that the ellipsoid around each point of the parts covers a
    /// 3D shape.
    pub fn convex_parts(&self) -> Option<(Vec<Polytope>, DVec3)> {
        let solid = self.solid()?;
        Some(match solid.smooth() {
            Some(smooth) => (vec![Polytope::core(smooth.core())], smooth.half_axes),
            None => (solid.parts().to_vec(), DVec3::ZERO),
        })
    }

    /// Any 3D shape as a solid.
    pub fn solid(&self) -> Option<Solid> {
        match self {
            Self::Sphere { radius } => Some(Solid::of_smooth(Smooth::ellipsoid(DVec3::splat(*radius)))),
            Self::Solid(solid) => Some(solid.clone()),
            _ => None,
        }
    }

    /// The distance from one 3D shape to another after `motion`, as [`Solid::gap`] gives it. Infinite for 2D shapes.
    pub fn solid_gap(&self, other: &Self, motion: &spatial::Motion, reach: f64) -> f64 {
        match (self, other) {
            (Self::Solid(here), Self::Solid(there)) => here.gap(there, motion, reach),
            (Self::Solid(solid), Self::Sphere { radius }) => {
                solid.gap_to_point(motion.position, reach + radius) - radius
            }
            (Self::Sphere { radius: here }, Self::Sphere { radius: there }) => motion.position.length() - here - there,
            (Self::Sphere { .. }, Self::Solid(_)) => other.solid_gap(self, &motion.inverse(), reach),
            _ => f64::INFINITY,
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
