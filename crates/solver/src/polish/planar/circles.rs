//! Keeps circles apart, and keeps features inside a circle: a round container, or a concave arc of another body.

use std::f64::consts::PI;

use phipack_geometry::DVec2;
use phipack_geometry::planar::{Arc, Edge, Feature};

use super::body::{Body, constant, placed};
use crate::container::RoundWall;
use crate::nlp::Jet;
use crate::polish::subproblem::{Gap, SMOOTHING, Subproblem};

/// An arc whose radius is within this share of the circle's is held by its ends alone.
const SAME_RADIUS: f64 = 1e-7;
/// No start overlaps by more than this. A tip that is farther behind an arc lies on the other side of its body.
const DEEPEST_START: f64 = 0.03;
/// With less room than this, a point is in contact with a circle.
const CONTACT: f64 = 1e-6;
/// A difference of squares is divided by a radius to make it a length, but by no smaller one than this.
const LEAST_RADIUS: f64 = 1e-3;
const BISECTIONS: usize = 40;

pub fn keep_apart(subproblem: &mut Subproblem, [first, second]: [&Body; 2], radii: (f64, f64), gap: Gap) {
    let [x, y, _, scale] = first.terms;
    let [other_x, other_y, _, other_scale] = second.terms;
    let terms = [x, y, other_x, other_y, scale.times(radii.0), other_scale.times(radii.1), gap.term];
    subproblem.program.require(terms, |[x, y, other_x, other_y, radius, other_radius, gap]| {
        ((x - other_x).square() + (y - other_y).square() + SMOOTHING).sqrt() - (radius + other_radius) - gap
    });
}

/// A part of a feature that can be the one farthest from a circle's centre.
#[derive(Clone, Copy)]
enum Extremity {
    /// A corner, or the whole circle of an arc.
    Disc(DVec2, f64),
    /// The half of an ellipse about the end of its long axis that has this parameter.
    HalfEllipse(DVec2, f64),
}

impl Extremity {
    fn of(feature: &Feature) -> Vec<Self> {
        match *feature {
            Feature::Corner(point) => vec![Self::Disc(point, 0.0)],
            Feature::Arc { edge, radius, middle, .. } => vec![Self::Disc(edge.point_at(0.5) - radius * middle, radius)],
            Feature::Ellipse { a, b } if a == b => vec![Self::Disc(DVec2::ZERO, a)],
            Feature::Ellipse { a, b } => [0.0, PI]
                .map(|end| Self::HalfEllipse(DVec2::new(a, b), end + if a > b { 0.0 } else { PI / 2.0 }))
                .into(),
        }
    }

    fn radius(self) -> f64 {
        if let Self::Disc(_, radius) = self { radius } else { 0.0 }
    }

    /// The squared distance from `centre` to the disc's centre, or to the half ellipse's farthest point.
    fn squared_distance<const N: usize>(self, pose: [Jet<N>; 4], centre: [Jet<N>; 2]) -> Jet<N> {
        let to = |own: [Jet<N>; 2]| {
            let [x, y] = placed(pose, own);
            [x - centre[0], y - centre[1]]
        };
        let (axes, end) = match self {
            Self::Disc(own, _) => {
                return to(constant(own)).map(Jet::square).into_iter().fold(Jet::constant(0.0), |a, b| a + b);
            }
            Self::HalfEllipse(axes, end) => (axes, end),
        };
        let [x, y, angle, scale] = pose.map(|jet| jet.value);
        let own_centre = DVec2::from_angle(-angle).rotate(DVec2::new(centre[0].value - x, centre[1].value - y)) / scale;
        let (heading, bend) = farthest_on_ellipse(axes, end, own_centre);
        let [x, y] = to(constant(axes * heading));
        let zero = Jet::constant(0.0);
        let [along_x, along_y] = placed([zero, zero, pose[2], pose[3]], constant(axes * heading.perp()));
        // The farthest point slides as the body moves, which adds to the second derivatives.
        let sliding =
            if bend > 1e-9 { (x * along_x + y * along_y).square() * (1.0 / (bend * scale * scale)) } else { zero };
        x.square() + y.square() + sliding
    }

    /// The point that is farthest from `centre` at the step's start.
    fn contact(self, body: &Body, centre: DVec2) -> DVec2 {
        let own_centre = body.motion.undo(centre);
        body.motion.apply(match self {
            Self::Disc(own, radius) => own + radius * (own - own_centre).normalize_or(DVec2::X),
            Self::HalfEllipse(axes, end) => axes * farthest_on_ellipse(axes, end, own_centre).0,
        })
    }

    /// About how far the extremity is inside the circle. Squares keep it smooth when the centres coincide,
    /// and `usual` is about the distance that they may be apart.
    fn room<const N: usize>(self, pose: [Jet<N>; 4], centre: [Jet<N>; 2], radius: Jet<N>, usual: f64) -> Jet<N> {
        let allowed = radius - pose[3] * self.radius();
        let square = allowed.square() * allowed.value.signum();
        (square - self.squared_distance(pose, centre)) * (0.5 / usual)
    }
}

/// The cosine and sine of the parameter, within a quarter turn of `end`, at which an ellipse is farthest from `from`.
/// With it comes minus half the second derivative of the squared distance, or 0 at the limit of that range.
fn farthest_on_ellipse(axes: DVec2, end: f64, from: DVec2) -> (DVec2, f64) {
    let slope = |heading: DVec2| (axes * heading - from).dot(axes * heading.perp());
    // It lies on the side of the long axis that is away from `from`, where the slope changes sign once.
    let side = if slope(DVec2::from_angle(end)) >= 0.0 { 1.0 } else { -1.0 };
    let mut rising = DVec2::from_angle(end);
    let limit = side * rising.perp();
    let mut falling = limit;
    for _ in 0..BISECTIONS {
        let middle = (rising + falling).normalize();
        *(if side * slope(middle) > 0.0 { &mut rising } else { &mut falling }) = middle;
    }
    let bend = (axes * rising - from).dot(axes * rising) - (axes * rising.perp()).length_squared();
    (rising, if falling == limit { 0.0 } else { bend })
}

/// Whether the feature reaches along `outward` with its arc, rather than with an end of that.
fn is_on_feature(feature: &Feature, body: &Body, outward: DVec2) -> bool {
    !matches!(*feature, Feature::Arc { middle, spread, .. } if body.motion.unturn(outward).dot(middle) < spread)
}

pub fn keep_inside(subproblem: &mut Subproblem, body: &Body, wall: RoundWall) {
    let size = subproblem.sizes[wall.size];
    let radius = subproblem.layout.sizes[wall.size];
    let near = body.sweep + subproblem.size_travel(wall.size);
    let gap = body.wall;
    if body.motion.position.length() + body.outer_reach() + body.wall + near < radius {
        return;
    }
    for feature in body.shape.exact.tips.iter().map(|tip| &tip.feature) {
        for extremity in Extremity::of(feature) {
            let contact = extremity.contact(body, DVec2::ZERO);
            let room = radius - contact.length() - gap;
            let allowed = radius - body.motion.scale * extremity.radius() - gap;
            let is_arc = matches!(feature, Feature::Arc { .. });
            subproblem.is_exact &= !is_arc;
            // The rest of an arc's circle is no part of the body, so it must not press on the wall.
            let is_phantom = !is_on_feature(feature, body, contact.normalize_or(DVec2::X)) && room < CONTACT;
            if room > near || is_phantom || (is_arc && allowed < SAME_RADIUS * radius) {
                continue;
            }
            let [x, y, angle, scale] = body.terms;
            let usual = allowed.max(LEAST_RADIUS);
            subproblem.program.require([x, y, angle, scale, size], move |[x, y, angle, scale, size]| {
                extremity.room([x, y, angle, scale], constant(DVec2::ZERO), size - gap, usual)
            });
        }
    }
}

/// Keeps the tips of `guest` inside the circles of those concave arcs of `host` that they face.
///
/// This is the branch of a max-min phi-function that holds at the step's start: the pieces under the arc's end
/// tangents keep everything else away, and the next step chooses again.
pub fn seat_in_hollows(subproblem: &mut Subproblem, host: &Body, guest: &Body, gap: Gap) {
    let near = gap.most + host.sweep + guest.sweep;
    let [x, y, angle, scale] = guest.terms;
    let [host_x, host_y, host_angle, host_scale] = host.terms;
    let terms = [x, y, angle, scale, host_x, host_y, host_angle, host_scale, gap.term];
    for index in host.boxes_near(&host.shape.hollow_tree, guest.motion.position, guest.outer_reach() + near) {
        let hollow = &host.shape.exact.hollows[index];
        let edge =
            Edge { start: host.motion.apply(hollow.start), end: host.motion.apply(hollow.end), bulge: hollow.bulge };
        let middle = edge.start.midpoint(edge.end);
        let half_chord = edge.start.distance(edge.end) / 2.0;
        let (Some(arc), Some(own)) = (edge.arc(), hollow.arc()) else { continue };
        if middle.distance(guest.motion.position) > half_chord + guest.outer_reach() + near {
            continue;
        }
        for tip in &guest.shape.exact.tips {
            for extremity in Extremity::of(&tip.feature) {
                let contact = extremity.contact(guest, arc.centre);
                let outward = (contact - arc.centre).normalize_or(DVec2::X);
                let allowed = arc.radius - guest.motion.scale * extremity.radius() - gap.start;
                let room = arc.radius - contact.distance(arc.centre) - gap.start;
                let is_disc = guest.circle().is_some();
                // A nearly concentric arc can touch anywhere, whatever its contact is now.
                let is_near =
                    contact.distance(middle) < half_chord + near || (extremity.radius() > 0.0 && allowed < 4.0 * near);
                if !is_near || room > near || allowed < SAME_RADIUS * arc.radius {
                    continue;
                }
                subproblem.is_exact = false;
                let is_facing = is_disc || guest.motion.unturn(outward).dot(tip.outward) >= 0.0;
                let is_real = arc.spans(outward)
                    && is_on_feature(&tip.feature, guest, outward)
                    && -room - gap.start < deepest(&arc, outward) + DEEPEST_START * host.motion.scale;
                // Beyond the arc's ends its circle is no boundary, so it applies only to a tip that is clear of it.
                if !is_facing || !(is_real || room > CONTACT) {
                    continue;
                }
                let usual = allowed.max(LEAST_RADIUS);
                subproblem.program.require(
                    terms,
                    move |[x, y, angle, scale, host_x, host_y, host_angle, host_scale, gap]| {
                        let centre = placed([host_x, host_y, host_angle, host_scale], constant(own.centre));
                        extremity.room([x, y, angle, scale], centre, host_scale * own.radius - gap, usual)
                    },
                );
            }
        }
    }
}

/// How thick the sliver between an arc and its end tangents is, in a direction within its span.
fn deepest(arc: &Arc, direction: DVec2) -> f64 {
    let nearest_end = [arc.from, arc.from + arc.sweep].map(|end| direction.dot(DVec2::from_angle(end)));
    arc.radius / nearest_end[0].max(nearest_end[1]) - arc.radius
}
