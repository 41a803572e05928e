//! One copy or pin in a subproblem: its variables, and how its points depend on them.

use phipack_geometry::spatial::Motion;
use phipack_geometry::{DQuat, DVec3};
use phipack_model::{Placement, Pose, Rotation};

use super::shape::SpatialShape;
use crate::nlp::{Jet, Term};
use crate::pins::Pin;
use crate::polish::pairs::Ball;
use crate::polish::subproblem::Subproblem;

/// No copy turns by more than about this many radians about an axis in a step, however small it is.
const LONGEST_TURN: f64 = 0.5;

pub struct Body<'a> {
    pub shape: &'a SpatialShape,
    /// The position, the turn from where the step began, and the scale. The turn is a vector under Cayley's map,
    /// which has no gimbal lock.
    pub terms: [Term; 7],
    /// At the step's start.
    pub motion: Motion,
    pub scale: f64,
    rotation: DQuat,
    /// How far any point can travel in this step.
    pub sweep: f64,
    pub wall: f64,
}

impl<'a> Body<'a> {
    pub fn new(subproblem: &mut Subproblem, shape: &'a SpatialShape, placement: &Placement) -> Self {
        let item = &subproblem.problem.items[placement.item];
        let (position, rotation) = placement.pose.in_space();
        let scale = subproblem.layout.scale;
        let turns = match item.rotation {
            _ if shape.is_sphere() => 0,
            Rotation::Free => 3,
            Rotation::Upright => 1,
            _ => 0,
        };
        let angle = (subproblem.move_limit / (scale * shape.radius)).min(LONGEST_TURN);
        let terms = std::array::from_fn(|slot| match slot {
            0..3 => subproblem.near(position[slot], subproblem.move_limit),
            3..6 if slot + turns >= 6 => subproblem.near(0.0, angle),
            3..6 => Term::Fixed(0.0),
            _ => subproblem.scale,
        });
        let motion = Motion::new(position, rotation);
        let sweep = subproblem.sweep(turns);
        Self { shape, terms, motion, scale, rotation, sweep, wall: item.wall + subproblem.margin }
    }

    /// A body that has no variables, and no wall to keep from. Only the pins of an outline grow, so none in space.
    pub fn pinned(shape: &'a SpatialShape, pin: &Pin) -> Self {
        let (position, rotation) = pin.pose.in_space();
        let terms = [position.x, position.y, position.z, 0.0, 0.0, 0.0, 1.0].map(Term::Fixed);
        Self { shape, terms, motion: Motion::new(position, rotation), scale: 1.0, rotation, sweep: 0.0, wall: 0.0 }
    }

    pub fn ball(&self) -> Ball {
        Ball { centre: self.motion.position, radius: self.scale * self.shape.radius + self.sweep }
    }

    /// Where a point of the body lies at the step's start.
    pub fn at_start(&self, point: DVec3) -> DVec3 {
        self.motion.apply(self.scale * point)
    }

    /// Where `other` lies at the step's start, in the frame and the units of this body's own shape.
    pub fn view_of(&self, other: &Self) -> Motion {
        let motion = other.motion.seen_from(&self.motion);
        Motion { position: motion.position / self.scale, ..motion }
    }

    /// The body's terms, followed by these.
    pub fn terms_with<const N: usize>(&self, others: &[Term]) -> [Term; N] {
        std::array::from_fn(|slot| if slot < 7 { self.terms[slot] } else { others[slot - 7] })
    }

    pub fn pose(&self, point: &[f64]) -> Pose {
        let [x, y, z, about_x, about_y, about_z, _] = self.terms.map(|term| term.at(point));
        let turn = DQuat::from_xyzw(about_x / 2.0, about_y / 2.0, about_z / 2.0, 1.0);
        Pose::Spatial { position: DVec3::new(x, y, z), rotation: (turn * self.rotation).normalize() }
    }
}

/// The height along `direction` of the point of a body that lay at `arm` from its position, at scale 1, when the
/// step began. The first seven `jets` are the body's terms.
pub fn height<const N: usize>(jets: &[Jet<N>; N], arm: DVec3, direction: DVec3) -> Jet<N> {
    // Only the turn enters in a way that is not linear, so only it needs jets, and small ones.
    let turn: [Jet<3>; 3] = std::array::from_fn(|axis| Jet::variable(jets[3 + axis].value, axis));
    let dot = |with: DVec3| turn[0] * with.x + turn[1] * with.y + turn[2] * with.z;
    let square = turn[0].square() + turn[1].square() + turn[2].square();
    let inverse = 1.0 / (1.0 + square.value / 4.0);
    let inverse = square.through(inverse, -inverse.powi(2) / 4.0, inverse.powi(3) / 8.0);
    let bend = dot(direction) * dot(arm) - square * arm.dot(direction);
    let turned = (dot(arm.cross(direction)) + bend * 0.5) * inverse + arm.dot(direction);

    let position = DVec3::new(jets[0].value, jets[1].value, jets[2].value);
    let scale = jets[6].value;
    let mut height = Jet::constant(direction.dot(position) + scale * turned.value);
    height.gradient[6] = turned.value;
    for axis in 0..3 {
        height.gradient[axis] = direction[axis];
        height.gradient[3 + axis] = scale * turned.gradient[axis];
        height.hessian[6][3 + axis] = turned.gradient[axis];
        height.hessian[3 + axis][6] = turned.gradient[axis];
        height.hessian[3 + axis][3..6].copy_from_slice(&turned.hessian[axis].map(|entry| scale * entry));
    }
    height
}

/// The same, above the body's position.
pub fn rise<const N: usize>(jets: &[Jet<N>; N], arm: DVec3, direction: DVec3) -> Jet<N> {
    height(jets, arm, direction) - (jets[0] * direction.x + jets[1] * direction.y + jets[2] * direction.z)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::{DQuat, DVec3, Jet, height};
    use crate::Random;

    #[test]
    fn a_height_agrees_with_quaternions_and_finite_differences() {
        let mut random = Random::seed_from_u64(1);
        for _ in 0..50 {
            let point: [f64; 7] = std::array::from_fn(|_| random.random_range(-1.0..1.0));
            let [arm, direction] = [(); 2].map(|()| DVec3::from(random.random::<[f64; 3]>()) - 0.5);
            let at = |slot: usize, step: f64| {
                let jet = |index: usize| Jet::variable(point[index] + if index == slot { step } else { 0.0 }, index);
                height::<7>(&std::array::from_fn(jet), arm, direction)
            };
            let here = at(0, 0.0);
            let turn = DQuat::from_xyzw(point[3], point[4], point[5], 2.0).normalize();
            assert!((here.value - direction.dot(DVec3::from_slice(&point) + point[6] * (turn * arm))).abs() < 1e-12);
            for slot in 0..7 {
                let slope = (at(slot, 1e-6) - at(slot, -1e-6)) * 5e5;
                assert!((slope.value - here.gradient[slot]).abs() < 1e-8);
                assert!((0..7).all(|other| (slope.gradient[other] - here.hessian[slot][other]).abs() < 1e-8));
            }
        }
    }
}
