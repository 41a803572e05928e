//! The convex features of a boundary, as support functions.

use glam::DVec2;

use super::{Edge, Motion};

/// An arc whose `spread` is above this is shallow: the cosine then tells its ends poorly, so the sine is asked too.
const SHALLOW_SPREAD: f64 = 0.5;

/// A corner, a convex arc or a whole ellipse: whatever can touch a line that lies outside the shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    Corner(DVec2),
    /// An arc by the unit normal at its middle and the cosine of half its sweep.
    Arc {
        edge: Edge,
        radius: f64,
        middle: DVec2,
        spread: f64,
    },
    /// Centred on the origin, with half axes `a` along x and `b` along y.
    Ellipse {
        a: f64,
        b: f64,
    },
}

/// Where a feature reaches farthest in some direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Support {
    pub point: DVec2,
    /// The radius of curvature there, which is 0 at a corner.
    pub radius: f64,
}

impl Feature {
    /// The feature of a counter-clockwise arc; `None` for any other edge.
    pub fn of_arc(edge: Edge) -> Option<Self> {
        let arc = edge.arc().filter(|arc| arc.sweep > 0.0)?;
        let middle = -edge.tangent_at(0.5).perp();
        Some(Self::Arc { edge, radius: arc.radius, middle, spread: (arc.sweep / 2.0).cos() })
    }

    /// The farthest point along the unit `direction`.
    pub fn support(&self, direction: DVec2) -> Support {
        match *self {
            Self::Corner(point) => Support { point, radius: 0.0 },
            Self::Arc { edge, radius, middle, spread } => {
                let (along, across) = (direction.dot(middle), middle.perp_dot(direction));
                let is_beyond_ends = along < spread
                    || (spread > SHALLOW_SPREAD && across.abs() * radius > edge.start.distance(edge.end) / 2.0);
                if is_beyond_ends {
                    return Support { point: if across < 0.0 { edge.start } else { edge.end }, radius: 0.0 };
                }
                // Measured from the arc's middle, since the centre of a flat arc is imprecise.
                let drop = if along > 0.0 { across * across / (1.0 + along) } else { 1.0 - along };
                let apex = edge.start.midpoint(edge.end) + edge.sagitta() * middle;
                Support { point: apex + radius * (across * middle.perp() - drop * middle), radius }
            }
            Self::Ellipse { a, b } => {
                let squares = DVec2::new(a * a, b * b);
                let reach = (squares * direction).dot(direction).sqrt();
                Support { point: squares * direction / reach, radius: squares.x * squares.y / reach.powi(3) }
            }
        }
    }

    /// The farthest point along `direction` once the feature has been moved.
    pub fn moved_support(&self, motion: &Motion, direction: DVec2) -> DVec2 {
        motion.apply(self.support(motion.unturn(direction)).point)
    }

    /// The centre and radius of a circle that holds the feature.
    pub fn bounding_circle(&self) -> (DVec2, f64) {
        match *self {
            Self::Corner(point) => (point, 0.0),
            Self::Arc { edge, radius, middle, spread } if spread < 0.0 => {
                (edge.point_at(0.5) - radius * middle, radius)
            }
            Self::Arc { edge, .. } => (edge.start.midpoint(edge.end), edge.start.distance(edge.end) / 2.0),
            Self::Ellipse { a, b } => (DVec2::ZERO, a.max(b)),
        }
    }
}
