//! Distances to an ellipse, by way of its support function.

use glam::DVec2;

use super::region::{PRECISION, Region};
use super::stroke::Stroke;
use crate::bounds::Bounds;
use crate::planar::Motion;

/// Halvings of a range of directions. The error in a distance is the square of what is left of the angle.
const HALVINGS: usize = 36;
/// The depth of a clear overlap is measured only to this share of itself.
const DEPTH_PRECISION: f64 = 1e-4;

/// An ellipse or a circle in its place.
#[derive(Clone, Copy, Debug)]
pub struct Oval {
    frame: Motion,
    half_axes: DVec2,
}

impl Oval {
    pub fn new(a: f64, b: f64, motion: &Motion) -> Self {
        Self { frame: Motion { scale: 1.0, ..*motion }, half_axes: DVec2::new(a, b) * motion.scale }
    }

    pub fn bounds(&self) -> Bounds<2> {
        let half = DVec2::new(self.support(DVec2::X).x, self.support(DVec2::Y).y);
        Bounds { low: (self.frame.position - half).into(), high: (self.frame.position + half).into() }
    }

    fn radius(&self) -> Option<f64> {
        (self.half_axes.x == self.half_axes.y).then_some(self.half_axes.x)
    }

    /// From the centre to the point that lies farthest along `direction`.
    fn support(&self, direction: DVec2) -> DVec2 {
        self.frame.turn.rotate(self.half_axes * (self.half_axes * self.frame.unturn(direction)).normalize())
    }

    /// The widest empty band between the two, by bisection over its direction.
    pub(super) fn gap(&self, other: &Self, reach: f64) -> f64 {
        let offset = other.frame.position - self.frame.position;
        if let (Some(ours), Some(theirs)) = (self.radius(), other.radius()) {
            return offset.length() - ours - theirs;
        }
        let axis = offset.normalize_or(self.frame.turn);
        let (mut right, mut left) = (-axis.perp(), axis.perp());
        let mut direction = axis;
        let mut widest = f64::NEG_INFINITY;
        for _ in 0..HALVINGS {
            let across = offset - self.support(direction) - other.support(direction);
            let width = direction.dot(across);
            widest = widest.max(width);
            if widest >= reach {
                break;
            }
            // The width has one peak where it is positive. Elsewhere it may have several, but divided by the cosine
            // to the axis it is concave, and that slope leads to the positive part if there is one.
            let slope = if width > 0.0 { direction } else { axis }.perp_dot(across);
            *(if slope > 0.0 { &mut right } else { &mut left }) = direction;
            direction = (right + left).normalize();
        }
        widest
    }

    /// The distance to `point`, negative inside, and the outward normal at the nearest point of the ellipse.
    fn signed_distance(&self, point: DVec2) -> (f64, DVec2) {
        let local = self.frame.undo(point);
        let (mut low, mut high) = (DVec2::X, DVec2::Y);
        let mut normal = DVec2::X;
        let mut across = DVec2::ZERO;
        for _ in 0..HALVINGS {
            normal = (low + high).normalize();
            across = local.abs() - self.half_axes * (self.half_axes * normal).normalize();
            *(if normal.perp_dot(across) > 0.0 { &mut low } else { &mut high }) = normal;
        }
        (normal.dot(across), self.frame.turn.rotate(normal.copysign(local)))
    }

    pub(super) fn gap_to_region(&self, region: &Region, reach: f64, tolerance: f64) -> f64 {
        let inner = self.half_axes.min_element();
        let centre = region.signed_distance(self.frame.position, reach + inner);
        if self.radius().is_some() || centre <= 0.0 {
            return centre - inner;
        }
        let mut least = reach.min(centre - inner);
        region.tree.near(&self.bounds(), least.max(0.0), |index| {
            let stroke = &region.strokes[index];
            self.approach(stroke, [0.0, stroke.last], PRECISION * tolerance, &mut least);
            least.max(0.0)
        });
        least
    }

    /// Lowers `least` to the signed distance of a stretch of the stroke, by branch and bound.
    fn approach(&self, stroke: &Stroke, [from, to]: [f64; 2], precision: f64, least: &mut f64) {
        let place = from.midpoint(to);
        let middle = stroke.point(place);
        let (distance, normal) = self.signed_distance(middle);
        *least = least.min(distance);
        // The signed distance is convex, so its tangent plane bounds it from below.
        let extremes = stroke.places_across(normal).filter(|&place| from < place && place < to).chain([from, to]);
        let drop = extremes.map(|place| normal.dot(middle - stroke.point(place))).fold(0.0, f64::max);
        if distance - drop < *least - precision.max(-*least * DEPTH_PRECISION) && from < place && place < to {
            let mut halves = [[from, place], [place, to]];
            if stroke.normal(middle).perp_dot(normal) > 0.0 {
                halves.reverse();
            }
            halves.into_iter().for_each(|half| self.approach(stroke, half, precision, least));
        }
    }
}
