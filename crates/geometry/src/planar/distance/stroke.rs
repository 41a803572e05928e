//! A line or a short arc, in a form that stays exact however flat the arc is.

use std::f64::consts::FRAC_PI_2;

use glam::DVec2;

use crate::bounds::Bounds;
use crate::planar::Edge;

/// A cut within this share of an edge's end would leave a stroke too short to have a direction.
const END_MARGIN: f64 = 1e-7;

/// A piece of an edge that is monotone in x and in y, so that its ends span its bounding box.
///
/// It is held by its curvature, never by its centre. A place on it is `2 tan(turn / 2) / curvature`, which for a line
/// is the distance from the start, and which makes every question below a quadratic equation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub start: DVec2,
    pub end: DVec2,
    /// The unit direction at the start.
    heading: DVec2,
    /// Positive where the stroke turns left.
    pub curvature: f64,
    /// The place of the end.
    pub last: f64,
}

impl Stroke {
    /// Cuts the edge where it runs along an axis.
    pub fn cut(edge: Edge, mut keep: impl FnMut(Self)) {
        let mut add = |start: DVec2, end: DVec2, sweep: f64| {
            let chord = end - start;
            let length = start.distance(end);
            if length > 0.0 {
                let (sine, cosine) = if sweep == 0.0 { (0.0, 1.0) } else { (sweep / 2.0).sin_cos() };
                let heading = DVec2::new(cosine, -sine).rotate(chord / length);
                keep(Self { start, end, heading, curvature: 2.0 * sine / length, last: length / cosine });
            }
        };
        if edge.bulge == 0.0 {
            return add(edge.start, edge.end, 0.0);
        }
        let sweep = edge.sweep();
        let first = (-edge.tangent_at(0.0).to_angle() * sweep.signum()).rem_euclid(FRAC_PI_2);
        let (mut start, mut done) = (edge.start, 0.0);
        for fraction in (0..4).map(|quarter| (first + f64::from(quarter) * FRAC_PI_2) / sweep.abs()) {
            if fraction > END_MARGIN && fraction < 1.0 - END_MARGIN {
                let end = edge.point_at(fraction);
                add(start, end, (fraction - done) * sweep);
                (start, done) = (end, fraction);
            }
        }
        add(start, edge.end, (1.0 - done) * sweep);
    }

    pub fn bounds(&self) -> Bounds<2> {
        Bounds { low: self.start.min(self.end).into(), high: self.start.max(self.end).into() }
    }

    pub fn point(&self, place: f64) -> DVec2 {
        let slope = self.curvature * place / 2.0;
        self.start + self.heading.rotate(DVec2::new(1.0, slope)) * (place / (1.0 + slope * slope))
    }

    /// The gradient of [`Self::level`]. On the stroke it is the unit normal on the left; elsewhere its length is the
    /// distance from the centre over the radius.
    pub fn normal(&self, point: DVec2) -> DVec2 {
        self.heading.perp() - self.curvature * (point - self.start)
    }

    /// Zero on the stroke's line or circle, and positive on its left.
    fn level(&self, point: DVec2) -> f64 {
        let offset = point - self.start;
        self.heading.perp_dot(offset) - self.curvature * offset.length_squared() / 2.0
    }

    pub fn distance(&self, point: DVec2) -> f64 {
        let abreast =
            self.heading.dot(point - self.start) > 0.0 && self.normal(self.end).perp_dot(point - self.end) > 0.0;
        if abreast {
            2.0 * self.level(point).abs() / (1.0 + self.normal(point).length())
        } else {
            point.distance_squared(self.start).min(point.distance_squared(self.end)).sqrt()
        }
    }

    /// Whether the stroke crosses the ray from `point` towards growing x. Its lower end counts, its upper does not.
    pub fn crosses_ray(&self, point: DVec2) -> bool {
        let rising = self.end.y > point.y;
        if (self.start.y > point.y) == rising || point.x > self.start.x.max(self.end.x) {
            return false;
        }
        point.x < self.start.x.min(self.end.x) || (self.level(point) > 0.0) == rising
    }

    /// The places between the ends where the stroke runs square to `direction`.
    pub fn places_across(&self, direction: DVec2) -> impl Iterator<Item = f64> + use<> {
        self.level_extremes(direction, 0.0)
    }

    /// The places between the ends where the distance to `point` is least or greatest.
    pub fn places_facing(&self, point: DVec2) -> impl Iterator<Item = f64> + use<> {
        self.level_extremes(point - self.start, 1.0)
    }

    /// The places between the ends where the stroke meets the line or circle of `other`.
    pub fn places_meeting(&self, other: &Self) -> impl Iterator<Item = f64> + use<> {
        let level = other.level(self.start);
        let gradient = other.normal(self.start);
        let bend = self.curvature;
        let square = level * bend * bend / 4.0 + (self.heading.perp_dot(gradient) * bend - other.curvature) / 2.0;
        self.roots(square, self.heading.dot(gradient), level)
    }

    /// Every place between the ends where the distance to `other` can be least or greatest.
    pub fn places_against(&self, other: &Self) -> impl Iterator<Item = f64> + use<> {
        let parallel = self.level_extremes(other.normal(self.start), other.curvature);
        let ends = self.places_facing(other.start).chain(self.places_facing(other.end));
        self.places_meeting(other).chain(parallel).chain(ends)
    }

    pub fn distance_to(&self, other: &Self) -> f64 {
        let points = self.places_against(other).map(|place| self.point(place)).chain([self.start, self.end]);
        points.map(|point| other.distance(point)).fold(f64::INFINITY, f64::min)
    }

    /// The extremes of `gradient . q - curvature |q|^2 / 2`, where `q` runs from the start to a point of the stroke.
    fn level_extremes(&self, gradient: DVec2, curvature: f64) -> impl Iterator<Item = f64> + use<> {
        let along = self.heading.dot(gradient);
        let bend = self.curvature;
        self.roots(-along * bend * bend / 4.0, self.heading.perp_dot(gradient) * bend - curvature, along)
    }

    /// The roots of a quadratic that lie between the ends, in the form that avoids cancellation. One that does not
    /// exist comes out infinite or NaN, and so out of range.
    fn roots(&self, square: f64, linear: f64, constant: f64) -> impl Iterator<Item = f64> + use<> {
        let half = -(linear + (linear * linear - 4.0 * square * constant).sqrt().copysign(linear)) / 2.0;
        let last = self.last;
        [half / square, constant / half].into_iter().filter(move |&place| place > 0.0 && place < last)
    }
}
