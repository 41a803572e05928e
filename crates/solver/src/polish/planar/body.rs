//! One copy or pin in a subproblem: its variables, and where it lies at the step's start.

use phipack_geometry::planar::Motion;
use phipack_geometry::{Bounds, BoxTree, DVec2, Shape};
use phipack_model::{Item, Placement, Pose, Rotation};

use super::shape::PlanarShape;
use crate::nlp::{ANYWHERE, Jet, Term};
use crate::pins::Pin;
use crate::polish::pairs::Ball;
use crate::polish::subproblem::Subproblem;
use crate::rotation::allowed_degrees;

/// No copy turns by more than this many radians in a step, however small it is.
const LONGEST_TURN: f64 = 0.6;

pub struct Body<'a> {
    pub item: &'a Item,
    pub shape: &'a PlanarShape,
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
        let sweep = subproblem.sweep(usize::from(angle.is_free()));
        Self {
            item,
            shape,
            motion,
            terms: [x, y, angle, subproblem.scale],
            sweep,
            wall: item.wall + subproblem.margin,
            radius,
            degrees,
        }
    }

    /// A body that has no variables of its own, and no wall to keep from.
    pub fn pinned(subproblem: &Subproblem<'a>, shape: &'a PlanarShape, pin: &Pin) -> Self {
        let (growth, travel) = subproblem.growth(pin);
        let scale = pin.growth(&subproblem.layout.sizes);
        let Motion { position, turn, .. } = pin.pose.motion(1.0);
        let angle = turn.to_angle();
        Self {
            item: &subproblem.problem.items[pin.item],
            shape,
            motion: Motion { position: scale * position, turn, scale },
            terms: [growth.times(position.x), growth.times(position.y), Term::Fixed(angle), growth],
            sweep: travel * (position.length() + shape.radius),
            wall: 0.0,
            radius: scale * shape.radius,
            degrees: angle.to_degrees(),
        }
    }

    pub fn ball(&self) -> Ball {
        Ball { centre: self.motion.position.extend(0.0), radius: self.outer_reach() }
    }

    /// In order, the boxes of one of its shape's trees that lie within `reach` of `point` at the step's start.
    pub fn boxes_near(&self, tree: &BoxTree<2>, point: DVec2, reach: f64) -> Vec<usize> {
        let reach = reach / self.motion.scale;
        let mut found = Vec::new();
        tree.near(&Bounds::point(self.motion.undo(point)), reach, |index| {
            found.push(index);
            reach
        });
        found.sort_unstable();
        found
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
            Term::Fixed(_) => self.degrees,
            angle => allowed_degrees(&self.item.rotation, angle.at(point).to_degrees()),
        };
        Pose::Planar { position: DVec2::new(self.terms[0].at(point), self.terms[1].at(point)), degrees }
    }

    /// The terms of two copies, for a formula: x, y and angle of each, then the scale.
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
