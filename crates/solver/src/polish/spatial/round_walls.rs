//! Keeps a body inside a sphere, or inside the side of a cylinder.

use phipack_geometry::DVec3;

use super::body::{Body, height};
use crate::container::RoundWall;
use crate::nlp::Jet;
use crate::polish::subproblem::Subproblem;

/// The steps that climb to a point of an ellipsoid that is farthest from the centre.
const CLIMBS: usize = 200;
/// Two such points are one if the cosine between their normals is above this.
const SAME_NORMAL: f64 = 0.9999;
/// A ball that stands in for an ellipsoid has at most this share of the wall's radius.
const WIDEST_BALL: f64 = 0.999;

pub fn keep_inside(subproblem: &mut Subproblem, body: &Body, wall: RoundWall) {
    for vertex in &body.shape.hull {
        match body.shape.rounding_radius() {
            Some(radius) => keep_ball_inside(subproblem, body, (*vertex, radius), wall),
            None => {
                subproblem.is_exact = false;
                let balls = osculating_balls(body, *vertex, wall);
                balls.into_iter().for_each(|ball| keep_ball_inside(subproblem, body, ball, wall));
            }
        }
    }
}

/// The ball is given by its centre and its radius, in the body's own frame.
fn keep_ball_inside(subproblem: &mut Subproblem, body: &Body, (centre, rounding): (DVec3, f64), round: RoundWall) {
    let radius = subproblem.sizes[round.size];
    let wall = body.wall;
    let room = subproblem.layout.sizes[round.size] - wall - body.scale * rounding;
    let travel = body.sweep + subproblem.size_limit;
    if room - (body.at_start(centre) * round.mask()).length() > travel {
        return;
    }
    if room < travel {
        subproblem.program.require([radius, subproblem.scale], move |[radius, scale]| radius - scale * rounding - wall);
    }
    // Squares, because the distance has no derivative on the axis.
    let weight = 0.5 / room.max(travel);
    let arm = body.motion.turn * centre;
    subproblem.program.require(body.terms_with(&[radius]), move |jets: [Jet<8>; 8]| {
        let allowed = (jets[7] - jets[6] * rounding - wall).square();
        DVec3::AXES[..round.axes].iter().fold(allowed, |left, axis| left - height(&jets, arm, *axis).square()) * weight
    });
}

/// For each point at which the ellipsoid about `vertex` is locally nearest to the wall, the least ball that touches it
/// there and holds its surroundings. It is exact at the step's start, and on the safe side near that.
fn osculating_balls(body: &Body, vertex: DVec3, wall: RoundWall) -> Vec<(DVec3, f64)> {
    let ellipsoid = body.shape.rounded(std::slice::from_ref(&vertex));
    let outwards = |point: DVec3| body.motion.unturn(body.at_start(point) * wall.mask());
    let climb = |normal: DVec3, _| outwards(ellipsoid.farthest(normal)).normalize_or(normal);
    let mut normals: Vec<DVec3> = Vec::new();
    for axis in
        DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).filter(|axis| ellipsoid.bulge(*axis) != DVec3::ZERO)
    {
        let normal = (0..CLIMBS).fold(axis, climb);
        if normals.iter().all(|known| known.dot(normal) < SAME_NORMAL) {
            normals.push(normal);
        }
    }
    let ball = |normal: DVec3| {
        let point = ellipsoid.farthest(normal);
        let widest = WIDEST_BALL * outwards(point).length() / body.scale;
        let radius = curvature_radius(body.shape.rounding, normal).min(widest);
        (point - radius * normal, radius)
    };
    normals.into_iter().map(ball).collect()
}

/// The greater one of an ellipsoid where it has this normal: an eigenvalue of its support function's Hessian.
fn curvature_radius(half_axes: DVec3, normal: DVec3) -> f64 {
    let stretched = half_axes * normal;
    let (along, across) = normal.any_orthonormal_pair();
    let [along, across] = [along, across].map(|tangent| (half_axes * tangent).reject_from(stretched));
    let mean = along.length_squared().midpoint(across.length_squared());
    (mean + (along.length_squared() - mean).hypot(along.dot(across))) / stretched.length()
}
