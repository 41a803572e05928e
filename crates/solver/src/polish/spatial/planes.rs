//! Keeps vertices behind a plane: a wall, or the separating plane whose tilts and offset are the auxiliary variables
//! of a quasi-phi-function.

use std::f64::consts::SQRT_2;

use phipack_geometry::DVec3;
use phipack_geometry::spatial::{Convex, Separation, separation};

use super::body::{Body, height, rise};
use super::shape::Part;
use crate::container::FlatWall;
use crate::nlp::{Jet, Term};
use crate::polish::subproblem::{Gap, SMOOTHING, Subproblem};

/// A separating plane tilts each way by at most this slope in a step, plus what the bodies can.
const SWING: f64 = 0.05;

/// The points `p` with `(normal + a along + b across) . (p - anchor) = factor * offset`, for the terms `a`, `b` and
/// `offset`. What is held stays on the side away from the normal.
#[derive(Clone, Copy)]
pub struct Plane {
    /// The normal, and the two directions that it tilts in.
    axes: [DVec3; 3],
    terms: [Term; 3],
    anchor: DVec3,
    factor: f64,
    /// How far the plane can tilt, and the least offset that it can have.
    swing: f64,
    nearest: f64,
}

impl Plane {
    pub fn wall(subproblem: &Subproblem, FlatWall { normal, size, factor }: FlatWall) -> Self {
        let offset = if factor == 0.0 { Term::Fixed(0.0) } else { subproblem.sizes[size] };
        Self {
            axes: [normal, DVec3::ZERO, DVec3::ZERO],
            terms: [Term::Fixed(0.0), Term::Fixed(0.0), offset],
            anchor: DVec3::ZERO,
            factor,
            swing: 0.0,
            nearest: factor * offset.at(&subproblem.program.start) - factor.abs() * subproblem.size_travel(size),
        }
    }

    /// A plane through `anchor` that is free to tilt by `swing` and to shift by `advance`.
    fn free(subproblem: &mut Subproblem, anchor: DVec3, normal: DVec3, swing: f64, advance: f64) -> Self {
        let (along, across) = normal.any_orthonormal_pair();
        let terms = [swing, swing, advance].map(|step| subproblem.near(0.0, step));
        Self { axes: [normal, along, across], terms, anchor, factor: 1.0, swing, nearest: -advance }
    }

    /// The same plane, holding what lies on its other side.
    fn reversed(self) -> Self {
        Self { axes: self.axes.map(|axis| -axis), factor: -self.factor, ..self }
    }

    /// Keeps those of a body's vertices that could reach the plane at least `gap` behind it.
    pub fn hold(&self, subproblem: &mut Subproblem, body: &Body, vertices: &[DVec3], gap: Gap) {
        let Self { axes, anchor, factor, swing, .. } = *self;
        let normal = body.motion.unturn(axes[0]);
        let prism = body.shape.prism(normal);
        let vertices = prism.as_deref().unwrap_or(vertices);
        let rounding = if prism.is_some() { DVec3::ZERO } else { body.shape.rounding };
        let radius = if prism.is_some() { Some(0.0) } else { body.shape.rounding_radius() };
        let bulge = radius.unwrap_or((rounding * normal).length() + 2.0 * swing * rounding.max_element());
        let half_axes = DVec3::AXES.map(|axis| body.motion.turn * (rounding * axis));
        let is_flush = gap.most + bulge == 0.0;
        let terms = body.terms_with(&[self.terms[0], self.terms[1], self.terms[2], gap.term]);
        for vertex in vertices {
            let offset = body.at_start(*vertex) - anchor;
            let lever = swing * (axes[1].dot(offset).abs() + axes[2].dot(offset).abs());
            if self.nearest - axes[0].dot(offset) - lever > gap.most + body.scale * bulge + body.sweep {
                continue;
            }
            subproblem.is_exact &= prism.is_none();
            let arm = body.motion.turn * *vertex;
            subproblem.program.require(terms, move |jets: [Jet<11>; 11]| {
                let [.., scale, a, b, level, gap] = &jets;
                let tilted = |along: &dyn Fn(DVec3) -> Jet<11>| match swing {
                    0.0 => along(axes[0]),
                    _ => along(axes[0]) + *a * along(axes[1]) + *b * along(axes[2]),
                };
                let room = *level * factor - tilted(&|axis| height(&jets, arm, axis) - axis.dot(anchor));
                if is_flush {
                    return room;
                }
                let times_normal = |length: Jet<11>| match swing {
                    0.0 => length,
                    _ => length * (a.square() + b.square() + 1.0).sqrt(),
                };
                let Some(radius) = radius else {
                    // The support function of an ellipsoid.
                    let [x, y, z] = half_axes.map(|arm| tilted(&|axis| rise(&jets, arm, axis)).square());
                    return room - (x + y + z + SMOOTHING).sqrt() - times_normal(*gap);
                };
                room - times_normal(*scale * radius + *gap)
            });
        }
    }
}

/// Puts a plane between every two convex parts that could meet. Two spheres need none.
pub fn keep_apart(subproblem: &mut Subproblem, [first, second]: [&Body; 2], gap: Gap) {
    if first.shape.is_sphere() && second.shape.is_sphere() {
        let [x, y, z, ..] = first.terms;
        let [u, v, w, ..] = second.terms;
        let [radius, other_radius] = [first, second].map(|body| body.terms[6].times(body.shape.rounding.x));
        return subproblem.program.require(
            [x, y, z, u, v, w, radius, other_radius, gap.term],
            |[x, y, z, u, v, w, radius, other_radius, gap]| {
                ((x - u).square() + (y - v).square() + (z - w).square() + SMOOTHING).sqrt()
                    - (radius + other_radius)
                    - gap
            },
        );
    }
    // Lengths are in the units of the first shape. A pin does not share the copies' scale.
    let view = first.view_of(second);
    let scale = first.scale;
    let ratio = second.scale / scale;
    let near = (gap.most + first.sweep + second.sweep) / scale;
    for own in &first.shape.parts {
        for other in &second.shape.parts {
            let other_centre = view.apply(ratio * other.centre);
            let other_radius = ratio * other.radius;
            if own.centre.distance(other_centre) > own.radius + other_radius + near {
                continue;
            }
            let apart = part_separation([first, second], [own, other], near);
            if apart.gap > near {
                continue;
            }
            // Midway between the parts, over the middle of the smaller.
            let level = first.shape.rounded(&own.polytope.vertices).support(apart.normal) + apart.gap / 2.0;
            let (centre, radius) =
                if own.radius < other_radius { (own.centre, own.radius) } else { (other_centre, other_radius) };
            let anchor = first.at_start(centre + (level - apart.normal.dot(centre)) * apart.normal);
            let swing = SWING + 2.0 * subproblem.move_limit;
            let advance = first.sweep.max(second.sweep) + swing * scale * radius / SQRT_2;
            let plane = Plane::free(subproblem, anchor, first.motion.turn * apart.normal, swing, advance);
            plane.hold(subproblem, first, &own.polytope.vertices, gap.half());
            plane.reversed().hold(subproblem, second, &other.polytope.vertices, gap.half());
        }
    }
}

/// Of a part of each body, in the frame and the units of the first shape.
pub fn part_separation([first, second]: [&Body; 2], [own, other]: [&Part; 2], reach: f64) -> Separation {
    let view = first.view_of(second);
    let ratio = second.scale / first.scale;
    let scaled = other.scaled(ratio);
    if first.shape.smooth.or(second.shape.smooth).is_none() {
        return separation(&own.polytope, &scaled, &view, reach);
    }
    let other = Convex { points: &scaled.vertices, rounding: ratio * second.shape.rounding };
    first.shape.rounded(&own.polytope.vertices).separation(&other, &view, reach)
}
