//! Keeps a body inside a sphere, or inside the side of a cylinder.

use phipack_geometry::DVec3;

use super::body::{Body, height};
use crate::nlp::Jet;
use crate::polish::round::Round;

/// The wall is round about the first `axes` axes, and its radius is the container's first size.
pub fn keep_inside(round: &mut Round, body: &Body, axes: usize) {
    let (radius, rounding, wall) = (round.sizes[0], body.kind.rounding, body.wall);
    let room = round.layout.sizes[0] - wall - body.scale * rounding;
    let travel = body.sweep + round.size_reach();
    if room < travel {
        round.program.require([radius, round.scale], move |[radius, scale]| radius - scale * rounding - wall);
    }
    for vertex in &body.kind.hull {
        let start = body.at_start(*vertex);
        if room - if axes == 3 { start.length() } else { start.truncate().length() } > travel {
            continue;
        }
        // Squares, because the distance has no derivative on the axis.
        let (arm, weight) = (body.motion.turn * *vertex, 0.5 / room.max(travel));
        round.program.require(body.terms_with(&[radius]), move |jets: [Jet<8>; 8]| {
            let allowed = (jets[7] - jets[6] * rounding - wall).square();
            DVec3::AXES[..axes].iter().fold(allowed, |left, axis| left - height(&jets, arm, *axis).square()) * weight
        });
    }
}
