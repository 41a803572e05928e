//! Keeps two copies within a greatest distance, through a point on the boundary of each.

use std::f64::consts::TAU;

use phipack_geometry::planar::Edge;
use phipack_geometry::{DVec2, Shape};

use super::body::{Body, placed};
use crate::nlp::Jet;
use crate::polish::subproblem::{SHORTEST_TETHER, SMOOTHING, Subproblem};

/// About this many points of each boundary are tried as the start.
const SAMPLES: usize = 64;

/// A stretch of boundary, by one parameter.
#[derive(Clone, Copy)]
enum Curve {
    /// From 0 to 1.
    Edge(Edge),
    /// Once around from 0 to 1, and on.
    Ellipse(DVec2),
}

impl Curve {
    /// The point and its first two derivatives.
    fn at(self, along: f64) -> [DVec2; 3] {
        match self {
            Self::Edge(edge) => {
                let velocity = edge.tangent_at(along) * edge.length();
                [edge.point_at(along), velocity, velocity.perp() * edge.sweep()]
            }
            Self::Ellipse(axes) => {
                let heading = DVec2::from_angle(TAU * along);
                [axes * heading, TAU * axes * heading.perp(), -TAU * TAU * axes * heading]
            }
        }
    }

    fn point<const N: usize>(self, along: Jet<N>) -> [Jet<N>; 2] {
        let [point, velocity, bend] = self.at(along.value);
        [0, 1].map(|axis| along.through(point[axis], velocity[axis], bend[axis]))
    }
}

/// Points on the boundary of a body, each with its curve and parameter.
fn samples(body: &Body) -> Vec<(DVec2, Curve, f64)> {
    let curves: Vec<Curve> = match &body.item.shape {
        Shape::Outline(outline) => outline.rings().flat_map(|ring| ring.edges()).map(Curve::Edge).collect(),
        Shape::Ellipse { a, b } => vec![Curve::Ellipse(DVec2::new(*a, *b))],
        _ => body.circle().map(|radius| Curve::Ellipse(DVec2::splat(radius))).into_iter().collect(),
    };
    let each = SAMPLES.div_ceil(curves.len().max(1));
    let on = |curve: Curve| (0..each).map(move |step| (curve, (step as f64 + 0.5) / each as f64));
    curves
        .into_iter()
        .flat_map(on)
        .map(|(curve, along)| (body.motion.apply(curve.at(along)[0]), curve, along))
        .collect()
}

pub fn keep_near(subproblem: &mut Subproblem, [first, second]: [&Body; 2], most: f64) {
    if let Some((radius, other_radius)) = first.circle().zip(second.circle()) {
        return subproblem.program.require(first.terms_with(second), move |[x, y, _, other_x, other_y, _, scale]| {
            scale * (radius + other_radius) + most
                - ((x - other_x).square() + (y - other_y).square() + SMOOTHING).sqrt()
        });
    }
    let others = samples(second);
    let pairs = samples(first).into_iter().flat_map(|own| others.iter().map(move |other| (own, *other)));
    let Some((own, other)) =
        pairs.min_by(|(a, b), (c, d)| a.0.distance_squared(b.0).total_cmp(&c.0.distance_squared(d.0)))
    else {
        return;
    };
    if own.0.distance(other.0) + first.sweep + second.sweep < most {
        return;
    }
    subproblem.is_exact = false;
    let [along, other_along] = [own, other].map(|(_, curve, along)| match curve {
        Curve::Edge(_) => subproblem.program.variable(along, [0.0, 1.0]),
        Curve::Ellipse(_) => subproblem.program.variable(along, [along - 0.25, along + 0.25]),
    });
    let [x, y, angle, other_x, other_y, other_angle, scale] = first.terms_with(second);
    let terms = [x, y, angle, other_x, other_y, other_angle, scale, along, other_along];
    let offset = move |[x, y, angle, other_x, other_y, other_angle, scale, along, other_along]: [Jet<9>; 9]| {
        let here = placed([x, y, angle, scale], own.1.point(along));
        let there = placed([other_x, other_y, other_angle, scale], other.1.point(other_along));
        [there[0] - here[0], there[1] - here[1]]
    };
    if most > SHORTEST_TETHER {
        return subproblem.program.require(terms, move |jets| {
            let [x, y] = offset(jets);
            (-x.square() - y.square() + most * most) * (0.5 / most)
        });
    }
    // Copies that must touch are held in a square inside the circle of their greatest distance.
    for (axis, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
        subproblem.program.require(terms, move |jets| offset(jets)[axis] * sign + most / 2.0_f64.sqrt());
    }
}
