//! One copy in a round: its variables, and where it lies at the round's start.

use phipack_geometry::planar::{Decomposition, Motion};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Item, Pose, Rotation};

use super::Kind;
use crate::nlp::{Jet, Term};
use crate::polish::round::Round;
use crate::rotation::allowed_degrees;

/// No item turns by more than this many radians in a round, however small it is.
const LONGEST_TURN: f64 = 0.6;

pub struct Body<'a> {
    pub item: &'a Item,
    pub exact: &'a Decomposition,
    pub motion: Motion,
    /// x, y, the angle in radians, and the scale.
    pub terms: [Term; 4],
    /// How far any of its points can travel in this round.
    pub sweep: f64,
    /// The least distance to the wall.
    pub wall: f64,
    radius: f64,
    degrees: f64,
}

impl<'a> Body<'a> {
    pub(super) fn new(round: &mut Round, item: &'a Item, kind: &'a Kind, pose: &Pose) -> Self {
        let motion = pose.motion(round.layout.scale);
        let degrees = match *pose {
            Pose::Planar { degrees, .. } => allowed_degrees(&item.rotation, degrees),
            Pose::Spatial { .. } => 0.0,
        };
        let anywhere = [f64::NEG_INFINITY, f64::INFINITY];
        let angles = match item.rotation {
            _ if matches!(item.shape, Shape::Circle { .. }) => [degrees; 2],
            Rotation::Range { min, max } if max - min < 360.0 => [min, max],
            Rotation::Free | Rotation::Range { .. } => anywhere,
            _ => [degrees; 2],
        };
        let radius = kind.radius * motion.scale;
        let [x, y] = motion.position.to_array().map(|value| round.limited(value, round.reach, anywhere));
        let angle =
            round.limited(degrees.to_radians(), (round.reach / radius).min(LONGEST_TURN), angles.map(f64::to_radians));
        let sweep = round.sweep(usize::from(matches!(angle, Term::Free(_))));
        Self {
            item,
            exact: &kind.exact,
            motion,
            terms: [x, y, angle, round.scale],
            sweep,
            wall: item.wall + round.margin,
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
        let ([x, y, angle, scale], [other_x, other_y, other_angle, _]) = (self.terms, other.terms);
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
