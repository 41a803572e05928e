//! Keeps two copies within a greatest distance, through a point inside the nearest part of each.

use std::array::from_fn;

use phipack_geometry::DVec3;
use phipack_geometry::spatial::Polytope;

use super::body::{Body, height};
use super::planes::part_separation;
use super::shape::Part;
use crate::nlp::{Jet, Term};
use crate::polish::subproblem::{SHORTEST_TETHER, Subproblem};

/// The slopes of the normals at which a polytope touches the smooth solid around it.
const TILTS: [f64; 2] = [0.1, 2.0];

pub fn keep_near(subproblem: &mut Subproblem, [first, second]: [&Body; 2], most: f64) {
    let pairs = first.shape.parts.iter().flat_map(|own| second.shape.parts.iter().map(move |other| [own, other]));
    let measured = pairs.map(|parts| (part_separation([first, second], parts, f64::INFINITY), parts));
    let Some((apart, [own, other])) = measured.min_by(|a, b| a.0.gap.total_cmp(&b.0.gap)) else { return };
    if first.scale * apart.gap + first.sweep + second.sweep < most {
        return;
    }
    let is_plain = |body: &Body| body.shape.is_sphere() || (body.shape.parts.len() == 1 && body.shape.smooth.is_none());
    subproblem.is_exact &= is_plain(first) && is_plain(second);
    let roundings: f64 =
        [first, second].iter().filter(|body| body.shape.is_sphere()).map(|body| body.shape.rounding.x).sum();
    let towards = first.motion.turn * apart.normal;
    let here = point_in(subproblem, first, &within(first, own, towards), towards);
    let there = point_in(subproblem, second, &within(second, other, -towards), -towards);
    if most + roundings > SHORTEST_TETHER {
        let terms = from_fn(|slot| [here, there, [subproblem.scale; 3]][slot / 3][slot % 3]);
        let weight = 0.5 / (most + roundings);
        return subproblem.program.require(terms, move |[x, y, z, u, v, w, scale]| {
            ((scale * roundings + most).square() - (x - u).square() - (y - v).square() - (z - w).square()) * weight
        });
    }
    // Copies that must touch are held in a cube inside the ball of their greatest distance.
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        subproblem.program.require([here[axis], there[axis]], move |[a, b]| (a - b) * sign + most / 3.0_f64.sqrt());
    }
}

/// A sphere's centre, the part itself, or a polytope in a smooth one that reaches as far along `direction`.
fn within(body: &Body, part: &Part, direction: DVec3) -> Polytope {
    if body.shape.is_sphere() || body.shape.smooth.is_none() {
        return part.polytope.clone();
    }
    let normal = body.motion.unturn(direction);
    let (along, across) = normal.any_orthonormal_pair();
    let tilts = [along, across, -along, -across].into_iter().flat_map(|side| TILTS.map(|slope| normal + slope * side));
    let solid = body.shape.rounded(&part.polytope.vertices);
    let points: Vec<DVec3> = [normal, -normal].into_iter().chain(tilts).map(|normal| solid.farthest(normal)).collect();
    Polytope::hull(&points).unwrap_or_else(|| part.polytope.clone())
}

/// A point that stays inside the part, and starts at its farthest vertex along `direction`.
fn point_in(subproblem: &mut Subproblem, body: &Body, part: &Polytope, direction: DVec3) -> [Term; 3] {
    if part.faces.is_empty() {
        return from_fn(|axis| body.terms[axis]);
    }
    let vertices = part.vertices.iter().map(|vertex| body.at_start(*vertex));
    let start = vertices.max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction))).unwrap_or_default();
    let point: [Term; 3] = from_fn(|axis| subproblem.program.free(start[axis]));
    // At scale 1 and at the origin, the "height" of a normal is just its turned component.
    let mut terms: [Term; 14] = body.terms_with(&[&point[..], &body.terms[..3], &[subproblem.scale]].concat());
    terms[..3].fill(Term::Fixed(0.0));
    terms[6] = Term::Fixed(1.0);
    for face in &part.faces {
        let normal = body.motion.turn * face.plane.normal;
        let offset = face.plane.offset;
        subproblem.program.require(terms, move |jets: [Jet<14>; 14]| {
            let along = |axis: usize| height(&jets, normal, DVec3::AXES[axis]) * (jets[7 + axis] - jets[10 + axis]);
            jets[13] * offset - along(0) - along(1) - along(2)
        });
    }
    point
}
