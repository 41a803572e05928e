//! Keeps vertices behind a plane: a wall, or the separating plane whose tilts and offset are the auxiliary variables
//! of a quasi-phi-function.

use std::f64::consts::SQRT_2;

use phipack_geometry::DVec3;
use phipack_geometry::spatial::separation;

use super::body::{Body, height};
use crate::nlp::{Jet, Term};
use crate::polish::round::Round;

/// A separating plane tilts each way by at most this slope in a round, plus what the bodies can.
const SWING: f64 = 0.05;

/// The points `p` with `(normal + a along + b across) . (p - anchor) = sign * offset`, for the terms `a`, `b` and
/// `offset`. What is held stays on the side away from the normal.
#[derive(Clone, Copy)]
pub struct Plane {
    /// The normal, and the two directions that it tilts in.
    axes: [DVec3; 3],
    terms: [Term; 3],
    anchor: DVec3,
    sign: f64,
    /// How far the plane can tilt, and the least offset that it can have.
    swing: f64,
    nearest: f64,
}

impl Plane {
    /// The walls at the origin and at `size` along an axis.
    pub fn walls(round: &Round, axis: DVec3, size: Term) -> [Self; 2] {
        let shrinkage = if let Term::Free(_) = size { round.size_reach() } else { 0.0 };
        let wall = |normal: DVec3, offset: Term, nearest: f64| {
            let (axes, terms) = ([normal, DVec3::ZERO, DVec3::ZERO], [Term::Fixed(0.0), Term::Fixed(0.0), offset]);
            Self { axes, terms, anchor: DVec3::ZERO, sign: 1.0, swing: 0.0, nearest }
        };
        [wall(-axis, Term::Fixed(0.0), 0.0), wall(axis, size, size.at(&round.program.start) - shrinkage)]
    }

    /// A plane through `anchor` that is free to tilt by `swing` and to shift by `advance`.
    fn free(round: &mut Round, anchor: DVec3, normal: DVec3, swing: f64, advance: f64) -> Self {
        let (along, across) = normal.any_orthonormal_pair();
        let terms = [swing, swing, advance].map(|step| round.limited(0.0, step, [f64::NEG_INFINITY, f64::INFINITY]));
        Self { axes: [normal, along, across], terms, anchor, sign: 1.0, swing, nearest: -advance }
    }

    /// The same plane, holding what lies on its other side.
    fn reversed(self) -> Self {
        Self { axes: self.axes.map(|axis| -axis), sign: -self.sign, ..self }
    }

    /// Keeps those of a body's vertices that could reach the plane at least `gap` behind it.
    pub fn hold(&self, round: &mut Round, body: &Body, vertices: &[DVec3], gap: f64) {
        let (Self { axes, anchor, sign, swing, .. }, rounding) = (*self, body.kind.rounding);
        for vertex in vertices {
            let offset = body.at_start(*vertex) - anchor;
            let lever = swing * (axes[1].dot(offset).abs() + axes[2].dot(offset).abs());
            if self.nearest - axes[0].dot(offset) - lever > gap + body.scale * rounding + body.sweep {
                continue;
            }
            let arm = body.motion.turn * *vertex;
            round.program.require(body.terms_with(&self.terms), move |jets: [Jet<10>; 10]| {
                let [.., scale, a, b, level] = &jets;
                let along = |axis: usize| height(&jets, arm, axes[axis]) - axes[axis].dot(anchor);
                if swing == 0.0 {
                    return *level - along(0) - *scale * rounding - gap;
                }
                let room = *level * sign - along(0) - *a * along(1) - *b * along(2);
                if gap + rounding == 0.0 {
                    room
                } else {
                    room - (*scale * rounding + gap) * (a.square() + b.square() + 1.0).sqrt()
                }
            });
        }
    }
}

/// Puts a plane between every two convex parts that could meet. Two spheres need none.
pub fn keep_apart(round: &mut Round, first: &Body, second: &Body, gap: f64) {
    let roundings = first.kind.rounding + second.kind.rounding;
    if first.kind.rounding > 0.0 && second.kind.rounding > 0.0 {
        let ([x, y, z, .., scale], [other_x, other_y, other_z, ..]) = (first.terms, second.terms);
        return round.program.require([x, y, z, other_x, other_y, other_z, scale], move |[x, y, z, u, v, w, scale]| {
            ((x - u).square() + (y - v).square() + (z - w).square() + 1e-24).sqrt() - scale * roundings - gap
        });
    }
    let (view, scale) = (first.view_of(second), first.scale);
    let near = (gap + first.sweep + second.sweep) / scale;
    for own in &first.kind.parts {
        for other in &second.kind.parts {
            let other_centre = view.apply(other.centre);
            if own.centre.distance(other_centre) > own.radius + other.radius + near {
                continue;
            }
            let apart = separation(&own.polytope, &other.polytope, &view, near + roundings);
            if apart.gap > near + roundings {
                continue;
            }
            // Midway between the parts, over the middle of the smaller.
            let level =
                own.polytope.support(apart.normal) + (apart.gap + first.kind.rounding - second.kind.rounding) / 2.0;
            let (centre, radius) =
                if own.radius < other.radius { (own.centre, own.radius) } else { (other_centre, other.radius) };
            let anchor = first.at_start(centre + (level - apart.normal.dot(centre)) * apart.normal);
            let swing = SWING + 2.0 * round.reach;
            let advance = first.sweep.max(second.sweep) + swing * scale * radius / SQRT_2;
            let plane = Plane::free(round, anchor, first.motion.turn * apart.normal, swing, advance);
            plane.hold(round, first, &own.polytope.vertices, gap / 2.0);
            plane.reversed().hold(round, second, &other.polytope.vertices, gap / 2.0);
        }
    }
}
