//! Keeps a body inside a sphere, or inside the side of a cylinder.

use phipack_geometry::DVec3;

use super::body::{Body, height};
use crate::container::RoundWall;
use crate::nlp::Jet;
use crate::polish::subproblem::Subproblem;

pub fn keep_inside(subproblem: &mut Subproblem, body: &Body, RoundWall { axes, size }: RoundWall) {
    let radius = subproblem.sizes[size];
    let rounding = body.shape.rounding;
    let wall = body.wall;
    let room = subproblem.layout.sizes[size] - wall - body.scale * rounding;
    let travel = body.sweep + subproblem.size_limit;
    if room < travel {
        subproblem.program.require([radius, subproblem.scale], move |[radius, scale]| radius - scale * rounding - wall);
    }
    for vertex in &body.shape.hull {
        let start = body.at_start(*vertex);
        if room - if axes == 3 { start.length() } else { start.truncate().length() } > travel {
            continue;
        }
        // Squares, because the distance has no derivative on the axis.
        let weight = 0.5 / room.max(travel);
        let arm = body.motion.turn * *vertex;
        subproblem.program.require(body.terms_with(&[radius]), move |jets: [Jet<8>; 8]| {
            let allowed = (jets[7] - jets[6] * rounding - wall).square();
            DVec3::AXES[..axes].iter().fold(allowed, |left, axis| left - height(&jets, arm, *axis).square()) * weight
        });
    }
}
