//! One copy in a subproblem: its variables, and where it lies at the step's start.

use phipack_geometry::planar::{Decomposition, Motion};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Item, Placement, Pose, Rotation};

use super::shape::PlanarShape;
use crate::nlp::{ANYWHERE, Jet, Term};
use crate::polish::subproblem::Subproblem;
use crate::rotation::allowed_degrees;

/// No copy turns by more than this many radians in a step, however small it is.
const LONGEST_TURN: f64 = 0.6;

pub struct Body<'a> {
    pub item: &'a Item,
    pub exact: &'a Decomposition,
    pub motion: Motion,
    /// x, y, the angle in radians, and the scale.
    pub terms: [Term; 4],
    /// How far any of its points can travel in this step.
    pub sweep: f64,
    /// The least distance to the wall.
    pub wall: f64,
    radius: f64,
    degrees: f64,
}

impl<'a> Body<'a> {
    pub fn new(subproblem: &mut Subproblem<'a>, shape: &'a PlanarShape, placement: &Placement) -> Self {
        let item = &subproblem.problem.items[placement.item];
        let motion = placement.pose.motion(subproblem.layout.scale);
        let degrees = match placement.pose {
            Pose::Planar { degrees, .. } => allowed_degrees(&item.rotation, degrees),
            Pose::Spatial { .. } => 0.0,
        };
        let angles = match item.rotation {
            _ if matches!(item.shape, Shape::Circle { .. }) => [degrees; 2],
            Rotation::Range { min, max } if max - min < 360.0 => [min, max],
            Rotation::Free | Rotation::Range { .. } => ANYWHERE,
            _ => [degrees; 2],
        };
        let radius = shape.radius * motion.scale;
        let [x, y] = motion.position.to_array().map(|value| subproblem.near(value, subproblem.move_limit));
        let turn_limit = (subproblem.move_limit / radius).min(LONGEST_TURN);
        let angle = subproblem.limited(degrees.to_radians(), turn_limit, angles.map(f64::to_radians));
        let sweep = subproblem.sweep(usize::from(matches!(angle, Term::Free(_))));
        Self {
            item,
            exact: &shape.exact,
            motion,
            terms: [x, y, angle, subproblem.scale],
            sweep,
            wall: item.wall + subproblem.margin,
            radius,
            degrees,
        }
    }

    /// The radius about its position that it stays within.
    pub fn outer_reach(&self) -> f64 {
        self.radius + self.sweep
    }

    /// The radius at scale 1, if it is a circle.
    pub fn circle(&self) -> Option<f64> {
        if let Shape::Circle { radius } = self.item.shape { Some(radius) } else { None }
    }

    pub fn pose(&self, point: &[f64]) -> Pose {
        let degrees = match self.terms[2] {
            Term::Free(angle) => allowed_degrees(&self.item.rotation, point[angle].to_degrees()),
            Term::Fixed(_) => self.degrees,
        };
        Pose::Planar { position: DVec2::new(self.terms[0].at(point), self.terms[1].at(point)), degrees }
    }

    /// The terms of two bodies, for a formula: x, y and angle of each, then the scale.
    pub fn terms_with(&self, other: &Body) -> [Term; 7] {
        let [x, y, angle, scale] = self.terms;
        let [other_x, other_y, other_angle, _] = other.terms;
        [x, y, angle, other_x, other_y, other_angle, scale]
    }
}

/// Where a body with these variables puts one of its own points.
pub fn placed<const N: usize>([x, y, angle, scale]: [Jet<N>; 4], [own_x, own_y]: [Jet<N>; 2]) -> [Jet<N>; 2] {
    let [cos, sin] = angle.heading();
    [x + scale * (cos * own_x - sin * own_y), y + scale * (sin * own_x + cos * own_y)]
}

pub fn constant<const N: usize>(point: DVec2) -> [Jet<N>; 2] {
    point.to_array().map(Jet::constant)
}
