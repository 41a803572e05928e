//! The soft plane between two convex parts of which one or both are smooth.
//!
//! The energy is that of [`plane`](super::plane), but each vertex stands for the point of the ellipsoid around it that
//! is nearest to the plane. That point is given by the ellipsoid's support function.

use glam::{Mat3A, Vec3A};

use super::prototype::{Placed, SpatialPrototype};
use crate::search::bodies::contacts::Sink;

/// Newton steps where forces are wanted, and where a rough energy will do.
const STEPS: usize = 12;
const ROUGH_STEPS: usize = 3;
/// The damping of a tilt for each unit of depth, and the steepest tilt of one step.
const DAMPING: f32 = 0.3;
const STEEPEST: f32 = 0.6;
/// The plane has settled when a step would gain less than this share of the energy.
const SETTLED: f32 = 1e-4;
/// Parts that overlap by more than this along their remembered normal may have a better one.
const TRUSTED_DEPTH: f32 = 0.05;

/// One part at its pose.
pub struct Side<'a> {
    prototype: &'a SpatialPrototype,
    part: usize,
    pub position: Vec3A,
    /// With the growth.
    turn: Mat3A,
    /// The unit ball's image under this is the ellipsoid.
    stretch: Mat3A,
}

impl<'a> Side<'a> {
    pub fn new(prototype: &'a SpatialPrototype, placed: &Placed, part: usize) -> Self {
        let turn = placed.turn * placed.growth;
        let half_axes = prototype.oval.unwrap_or(Vec3A::splat(prototype.rounding));
        Self {
            prototype,
            part,
            position: placed.position,
            turn,
            stretch: turn * Mat3A::from_diagonal(half_axes.into()),
        }
    }

    /// For each vertex, the point around it that is farthest along the direction.
    pub fn tips(&self, direction: Vec3A) -> impl Iterator<Item = Vec3A> {
        let bulge = self.bulge(direction);
        self.vertices().map(move |vertex| vertex + bulge)
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vec3A> {
        self.prototype.parts[self.part].points.iter().map(|point| self.position + self.turn * Vec3A::from(*point))
    }

    pub fn bulge(&self, direction: Vec3A) -> Vec3A {
        self.stretch * self.stretch.transpose_mul_vec3a(direction).normalize_or_zero()
    }

    /// The ellipsoid's longest half axis.
    pub fn major_axis(&self) -> Vec3A {
        let Mat3A { x_axis, y_axis, z_axis } = self.stretch;
        [y_axis, z_axis].into_iter().fold(x_axis, |a, b| if b.length_squared() > a.length_squared() { b } else { a })
    }

    fn support(&self, direction: Vec3A) -> f32 {
        self.tips(direction).map(|tip| tip.dot(direction)).fold(f32::MIN, f32::max)
    }

    /// The outward normals that often part it from another: those of its faces, or else along its axes.
    fn normals(&self) -> impl Iterator<Item = Vec3A> {
        let faces = self.prototype.faces[self.prototype.parts[self.part].faces.clone()].iter();
        let of_faces = faces.flat_map(|block| (0..8).map(|lane| block.vector(lane)));
        let axes = Vec3A::AXES.into_iter().flat_map(|axis| [axis, -axis]).filter(|_| self.prototype.oval.is_some());
        of_faces.chain(axes).map(|normal| (self.turn * normal).normalize())
    }
}

/// The points `p` with `normal . (p - origin) = 0`.
#[derive(Clone, Copy)]
struct Plane {
    normal: Vec3A,
    origin: Vec3A,
}

/// The energy of two parts that should be `gap` apart. `normal` leads from the first to the second: a guess, which is
/// left as that of the best plane.
#[inline(never)]
pub fn overlap<S: Sink>(sides: &[Side; 2], normal: &mut Vec3A, gap: f32, sink: &mut S) -> f32 {
    let depth = guess(sides, normal, gap);
    if depth <= 0.0 {
        return 0.0;
    }
    let level = sides[0].support(*normal) + (gap - depth) / 2.0;
    let origin = sides[0].position + (level - normal.dot(sides[0].position)) * *normal;
    let (plane, energy) =
        descend(sides, Plane { normal: *normal, origin }, gap, if S::LISTENS { STEPS } else { ROUGH_STEPS });
    *normal = plane.normal;
    if S::LISTENS && energy > 0.0 {
        // The plane is in balance, so each side's tips give half of the forces.
        plane.visit(sides, gap, |side, tip, depth| {
            sink.add_off_surface(depth, plane.normal, tip, if side == 0 { 0.0 } else { 2.0 * depth - gap });
        });
    }
    2.0 * energy
}

/// Improves the normal if it is a bad one, and gives the depth along it.
fn guess(sides: &[Side; 2], normal: &mut Vec3A, gap: f32) -> f32 {
    let depth_along = |normal: Vec3A| sides[0].support(normal) + sides[1].support(-normal) + gap;
    let mut least = depth_along(*normal);
    if least > TRUSTED_DEPTH {
        let between = sides[1].position - sides[0].position;
        let across = sides[0].turn.z_axis.cross(sides[1].turn.z_axis);
        let likely = [between, across * across.dot(between).signum()].into_iter().filter_map(Vec3A::try_normalize);
        let of_parts = sides[0].normals().chain(sides[1].normals().map(|normal| -normal));
        for other in likely.chain(of_parts) {
            let depth = depth_along(other);
            if depth < least {
                (least, *normal) = (depth, other);
            }
            if least <= 0.0 {
                break;
            }
        }
    }
    least
}

/// A damped Newton's method on the two tilts and the shift. It overrates the ellipsoids' curvature, as reweighted
/// least squares do, so that it does not overshoot on a nearly flat one.
fn descend(sides: &[Side; 2], mut plane: Plane, gap: f32, steps: usize) -> (Plane, f32) {
    let (mut best, mut least) = (plane, f32::INFINITY);
    let (mut tilt, mut shift) = (Vec3A::ZERO, 0.0);
    for round in 0..=steps {
        let (along, across) = plane.normal.any_orthonormal_pair();
        let (mut energy, mut gradient, mut hessian, mut loads) = (0.0, Vec3A::ZERO, Mat3A::ZERO, [0.0; 2]);
        plane.visit(sides, gap, |side, tip, depth| {
            let row = Vec3A::new(along.dot(tip - plane.origin), across.dot(tip - plane.origin), -1.0);
            energy += depth * depth;
            gradient += depth * if side == 0 { row } else { -row };
            hessian += Mat3A::from_cols(row * row.x, row * row.y, row * row.z);
            loads[side] += depth;
        });
        if energy >= least {
            (tilt, shift) = (0.35 * tilt, 0.35 * shift);
        } else {
            (best, least) = (plane, energy);
            if energy < 1e-14 || round == steps {
                break;
            }
            hessian += Mat3A::from_diagonal([1.0, 1.0, 0.0].into()) * (DAMPING * energy.sqrt());
            for (side, load) in sides.iter().zip(loads) {
                let [x, y, reach] = [along, across, plane.normal].map(|axis| side.stretch.transpose_mul_vec3a(axis));
                let bend =
                    Mat3A::from_cols([x.dot(x), x.dot(y), 0.0].into(), [x.dot(y), y.dot(y), 0.0].into(), Vec3A::ZERO);
                hessian += bend * (load / reach.length().max(1e-9));
            }
            let step = -(hessian.inverse_or_zero() * gradient);
            if -step.dot(gradient) < SETTLED * energy {
                break;
            }
            let step = step / (step.truncate().length() / STEEPEST).max(1.0);
            (tilt, shift) = (step.x * along + step.y * across, step.z);
        }
        plane = Plane { normal: (best.normal + tilt).normalize(), origin: best.origin + shift * best.normal };
    }
    (best, least)
}

impl Plane {
    /// Visits the side, the place and the depth of each tip that is less than half the gap behind the plane.
    #[inline(always)]
    fn visit(&self, sides: &[Side; 2], gap: f32, mut visit: impl FnMut(usize, Vec3A, f32)) {
        for (side, towards) in [self.normal, -self.normal].into_iter().enumerate() {
            for tip in sides[side].tips(towards) {
                let depth = towards.dot(tip - self.origin) + gap / 2.0;
                if depth > 0.0 {
                    visit(side, tip, depth);
                }
            }
        }
    }
}
