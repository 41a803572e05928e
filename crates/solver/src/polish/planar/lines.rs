//! Keeps features behind a line: a wall, or the separating line whose angle and offset are the auxiliary variables of a
//! quasi-phi-function (Pankratov, Romanova and Subbota).

use std::f64::consts::PI;

use phipack_geometry::DVec2;
use phipack_geometry::planar::Feature;

use super::body::Body;
use crate::container::FlatWall;
use crate::nlp::Term;
use crate::polish::subproblem::{Gap, Subproblem};

/// A separating line turns by at most this many radians in a step, plus what the bodies can.
const SWING: f64 = 0.25;
/// Under a short move limit it turns by at most this many times that, so that few features can reach it.
const SWING_A_MOVE: f64 = 30.0;

/// The points `p` with `normal . (p - anchor) = factor * offset`. What is held stays on the side away from the normal.
#[derive(Clone, Copy)]
pub struct Line {
    pub angle: Term,
    pub offset: Term,
    pub anchor: DVec2,
    factor: f64,
    /// Added to the angle.
    flip: f64,
    /// At the step's start.
    normal: DVec2,
    level: f64,
    /// How far the line can turn, and how far it can come forward at the anchor.
    swing: f64,
    advance: f64,
}

impl Line {
    pub fn wall(subproblem: &Subproblem, FlatWall { normal, size, factor }: FlatWall) -> Self {
        let normal = normal.truncate();
        let offset = if factor == 0.0 { Term::Fixed(0.0) } else { subproblem.sizes[size] };
        Self {
            angle: Term::Fixed(normal.to_angle()),
            offset,
            anchor: DVec2::ZERO,
            factor,
            flip: 0.0,
            normal,
            level: factor * offset.at(&subproblem.program.start),
            swing: 0.0,
            advance: factor.abs() * subproblem.size_travel(size),
        }
    }

    /// A line through `anchor` that is free to turn by `swing` and to shift by `advance`.
    pub fn free(subproblem: &mut Subproblem, anchor: DVec2, normal: DVec2, swing: f64, advance: f64) -> Self {
        let angle = subproblem.near(normal.to_angle(), swing);
        Self {
            angle,
            offset: subproblem.program.free(0.0),
            anchor,
            factor: 1.0,
            flip: 0.0,
            normal,
            level: 0.0,
            swing,
            advance,
        }
    }

    /// The same line, holding what lies on its other side.
    fn reversed(self) -> Self {
        Self { factor: -self.factor, flip: PI, normal: -self.normal, ..self }
    }

    /// Keeps a body at its own distance from this wall.
    pub fn hold_body(&self, subproblem: &mut Subproblem, body: &Body) {
        let offset = body.motion.position - self.anchor;
        let lever = self.swing * (offset.length() + body.outer_reach());
        if self.level - self.normal.dot(offset) < body.outer_reach() + body.wall + self.advance + lever {
            self.hold(subproblem, body, body.shape.exact.tips.iter().map(|tip| &tip.feature), Gap::fixed(body.wall));
        }
    }

    /// Keeps those of a body's features that could reach the line at least `gap` behind it.
    fn hold<'a>(
        &self,
        subproblem: &mut Subproblem,
        body: &Body,
        features: impl Iterator<Item = &'a Feature>,
        gap: Gap,
    ) {
        for &feature in features {
            let tip = feature.moved_support(&body.motion, self.normal) - self.anchor;
            let lever = self.swing * (tip.length() + self.swing * feature.bounding_circle().1 * body.motion.scale);
            if self.level - self.normal.dot(tip) - gap.most > body.sweep + self.advance + lever {
                continue;
            }
            let [x, y, turn, scale] = body.terms;
            let Self { anchor, factor, flip, .. } = *self;
            subproblem.program.require(
                [x, y, turn, scale, self.angle, self.offset, gap.term],
                move |[x, y, turn, scale, angle, offset, gap]| {
                    let [cos, sin] = (angle + flip).heading();
                    let own_angle = angle + flip - turn;
                    let direction = DVec2::from_angle(own_angle.value);
                    let support = feature.support(direction);
                    let reach = direction.dot(support.point);
                    let reach = own_angle.through(reach, direction.perp_dot(support.point), support.radius - reach);
                    offset * factor - cos * (x - anchor.x) - sin * (y - anchor.y) - scale * reach - gap
                },
            );
        }
    }
}

/// Puts a line between every two convex pieces that could meet.
pub fn separate_pieces(subproblem: &mut Subproblem, first: &Body, second: &Body, gap: Gap) {
    let near = gap.most + first.sweep + second.sweep;
    let facing = |body: &Body<'_>, other: &Body| -> Vec<(usize, DVec2, f64)> {
        let reach = other.outer_reach() + near;
        let circle = |index: usize| {
            let piece = &body.shape.exact.pieces[index];
            (index, body.motion.apply(piece.centre), body.motion.scale * piece.radius)
        };
        let circles = body.boxes_near(&body.shape.piece_tree, other.motion.position, reach).into_iter().map(circle);
        circles.filter(|(_, centre, radius)| centre.distance(other.motion.position) < radius + reach).collect()
    };
    let others = facing(second, first);
    for (own, centre, radius) in facing(first, second) {
        for &(other, _, other_radius) in
            others.iter().filter(|other| centre.distance_squared(other.1) < (radius + other.2 + near).powi(2))
        {
            let own = &first.shape.exact.pieces[own];
            let other = &second.shape.exact.pieces[other];
            let apart = own.separation(&first.motion, other, &second.motion, near);
            if apart.distance > near {
                continue;
            }
            // Two edges may lie flush, so the line is anchored at the extreme point nearer to the smaller piece.
            let towards = apart.normal * apart.distance / 2.0;
            let anchor = if radius < other_radius { apart.points[0] + towards } else { apart.points[1] - towards };
            let line = Line::free(
                subproblem,
                anchor,
                apart.normal,
                SWING.min(SWING_A_MOVE * subproblem.move_limit) + 2.0 * subproblem.move_limit,
                first.sweep.max(second.sweep),
            );
            line.hold(subproblem, first, own.features.iter(), gap.half());
            line.reversed().hold(subproblem, second, other.features.iter(), gap.half());
        }
    }
}
