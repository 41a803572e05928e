//! Ellipsoids, cylinders and capsules.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::{Bounds, Convex, Mesh, Motion, Plane, Polytope};

/// The sides of the prism that covers a cylinder.
const PRISM_SIDES: usize = 16;
/// The rings of a mesh, as in [`Mesh::ball`]. One of them is the equator.
const RINGS: u32 = 32;
const BISECTIONS: usize = 64;

/// An ellipsoid about the origin, drawn along z by `half_length` each way. A flat one gives a cylinder, and a ball a
/// capsule.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Smooth {
    pub half_axes: DVec3,
    pub half_length: f64,
}

impl Smooth {
    pub fn ellipsoid(half_axes: DVec3) -> Self {
        Self { half_axes, half_length: 0.0 }
    }

    pub fn cylinder(radius: f64, height: f64) -> Self {
        Self { half_axes: DVec3::new(radius, radius, 0.0), half_length: height / 2.0 }
    }

    /// `length` lies between the centres of its caps.
    pub fn capsule(radius: f64, length: f64) -> Self {
        Self { half_axes: DVec3::splat(radius), half_length: length / 2.0 }
    }

    pub fn name(&self) -> &'static str {
        match (self.half_length, self.half_axes.z) {
            (0.0, _) => "ellipsoid",
            (_, 0.0) => "cylinder",
            _ => "capsule",
        }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { half_axes: self.half_axes * factor, half_length: self.half_length * factor }
    }

    /// The ends of the line that the ellipsoid's centre is drawn along, or its one point.
    pub fn core(&self) -> Vec<DVec3> {
        let end = self.half_length * DVec3::Z;
        if self.half_length == 0.0 { vec![end] } else { vec![-end, end] }
    }

    pub fn volume(&self) -> f64 {
        PI * self.half_axes.x * self.half_axes.y * (4.0 / 3.0 * self.half_axes.z + 2.0 * self.half_length)
    }

    pub fn bounds(&self) -> Bounds {
        let high = self.half_axes + self.half_length * DVec3::Z;
        Bounds { low: -high, high }
    }

    /// How far it reaches along the direction.
    pub fn support(&self, direction: DVec3) -> f64 {
        Convex { points: &self.core(), rounding: self.half_axes }.support(direction)
    }

    /// How far it reaches from the origin after the motion, measured in the first 2 or 3 coordinates.
    pub fn distance_out(&self, motion: &Motion, axes: usize) -> f64 {
        let (frame, half_axes) = if axes == 3 { (motion.turn, self.half_axes) } else { self.shadow(motion.turn) };
        let centres = self.core().into_iter().map(|end| frame.transpose() * motion.apply(end));
        centres.map(|centre| farthest_of_ellipsoid(centre, half_axes)).fold(0.0, f64::max)
    }

    /// The axes and the half axes of the ellipse that the turned ellipsoid casts on the floor.
    fn shadow(&self, turn: DMat3) -> (DMat3, DVec3) {
        let [x, y] = [0, 1].map(|row| turn.row(row) * self.half_axes);
        let major = DVec2::from_angle((2.0 * x.dot(y)).atan2(x.length_squared() - y.length_squared()) / 2.0);
        let half_axis = |along: DVec2| (along.x * x + along.y * y).length();
        let frame = DMat3::from_cols(major.extend(0.0), major.perp().extend(0.0), DVec3::ZERO);
        (frame, DVec3::new(half_axis(major), half_axis(major.perp()), 0.0))
    }

    /// Points whose hull holds it, and has the same box.
    pub(super) fn cover(&self) -> Vec<DVec3> {
        let around_unit =
            if self.half_axes.z == 0.0 { around_disc(PRISM_SIDES, DVec2::X).collect() } else { around_ball() };
        let at_end = |end: DVec3| around_unit.iter().map(move |point| end + *point * self.half_axes);
        self.core().into_iter().flat_map(at_end).collect()
    }

    /// With every vertex on the surface.
    pub(super) fn mesh(&self) -> Mesh {
        if self.half_axes.z == 0.0 {
            let rim = |step: u32| DVec2::from_angle(PI * f64::from(step) / f64::from(RINGS)).extend(0.0);
            let at_end = |end: DVec3| (0..2 * RINGS).map(move |step| end + rim(step) * self.half_axes);
            let corners: Vec<DVec3> = self.core().into_iter().flat_map(at_end).collect();
            return Mesh::of_polytopes(Polytope::hull(&corners).as_slice());
        }
        // An odd number of rings leaves a band around the equator, which becomes a capsule's side.
        let mut mesh = Mesh::ball(1.0, RINGS + u32::from(self.half_length > 0.0));
        let onto_surface = |unit: DVec3| unit * self.half_axes + self.half_length.copysign(unit.z) * DVec3::Z;
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = onto_surface(*vertex));
        mesh
    }
}

/// The corners of a regular polygon around the unit disc in z = 0, which touches it at the unit vector `touch`.
pub fn around_disc(sides: usize, touch: DVec2) -> impl Iterator<Item = DVec3> {
    let step = TAU / sides as f64;
    (0..sides)
        .map(move |side| touch.rotate(DVec2::from_angle(step * (side as f64 + 0.5))).extend(0.0) / (step / 2.0).cos())
}

/// The vertices of the cube around the unit ball, with its edges and corners cut off.
fn around_ball() -> Vec<DVec3> {
    let cube = Bounds { low: DVec3::NEG_ONE, high: DVec3::ONE }.corners();
    let steps = (0..27).map(|code| DVec3::from([1, 3, 9].map(|place| f64::from(code / place % 3 - 1))));
    let mut planes = steps.filter_map(DVec3::try_normalize).map(|normal| Plane { normal, offset: 1.0 });
    let cut = Polytope::hull(&cube).and_then(|whole| planes.try_fold(whole, |rest, plane| rest.behind(&plane)));
    cut.map_or(cube.to_vec(), |cut| cut.vertices)
}

/// The greatest distance from the origin of an ellipsoid along the axes. By the S-lemma, its square is the least of
/// `m + sum(centre^2 m / (m - half_axis^2))` over all `m` above the squared half axes. Any `m` errs on the safe side.
fn farthest_of_ellipsoid(centre: DVec3, half_axes: DVec3) -> f64 {
    let longest = half_axes.max_element();
    let deficits = (longest - half_axes) * (longest + half_axes);
    let (mut low, mut high) = (0.0, longest * (centre.length() + f64::EPSILON * longest));
    for _ in 0..BISECTIONS {
        let excess = f64::midpoint(low, high);
        let still_falls = (centre * half_axes / (deficits + excess)).length_squared() > 1.0;
        if still_falls { low = excess } else { high = excess }
    }
    let multiplier = longest * longest + high;
    (multiplier * (1.0 + (centre * centre / (deficits + high)).element_sum())).sqrt()
}
