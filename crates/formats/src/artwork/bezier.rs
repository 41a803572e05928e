//! Rational Bézier curves, which every spline and every elliptic arc is made of.

use phipack_geometry::planar::Edge;
use phipack_geometry::{DAffine2, DVec2, DVec3};
use serde::{Deserialize, Serialize};

/// Two or more control points, as (weight x, weight y, weight). The weights are positive, so the curve lies in the
/// convex hull of the points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bezier(pub Vec<DVec3>);

/// Halvings of one curve; 4,096 spans meet any sensible tolerance.
const HALVINGS: usize = 12;
/// Weights that differ by less than this share are equal.
const SAME_WEIGHT: f64 = 1e-12;
/// Less than this share of the chord is rounding.
const ROUNDING: f64 = 1e-10;
/// How near the middle weight of a quadratic curve must be to that of a circular arc.
const ARC_WEIGHT: f64 = 1e-9;

impl Bezier {
    pub fn weighted(points: impl IntoIterator<Item = (DVec2, f64)>) -> Self {
        Self(points.into_iter().map(|(point, weight)| point.extend(1.0) * weight).collect())
    }

    pub fn plain(points: impl IntoIterator<Item = DVec2>) -> Self {
        Self::weighted(points.into_iter().map(|point| (point, 1.0)))
    }

    pub fn points(&self) -> impl Iterator<Item = DVec2> {
        self.0.iter().map(|point| point.truncate() / point.z)
    }

    pub fn ends(&self) -> [DVec2; 2] {
        [self.0[0], self.0[self.0.len() - 1]].map(|point| point.truncate() / point.z)
    }

    /// Whether the weights play no part.
    pub fn is_polynomial(&self) -> bool {
        self.0.iter().all(|point| (point.z / self.0[0].z - 1.0).abs() < SAME_WEIGHT)
    }

    pub fn mapped(&self, map: &DAffine2) -> Self {
        Self::weighted(self.points().zip(&self.0).map(|(point, own)| (map.transform_point2(point), own.z)))
    }

    /// The curve before and after a value of its parameter, by de Casteljau's construction.
    pub fn split(&self, at: f64) -> [Self; 2] {
        self.split_by(|first, second| first.lerp(second, at))
    }

    pub fn halves(&self) -> [Self; 2] {
        self.split_by(DVec3::midpoint)
    }

    fn split_by(&self, between: impl Fn(DVec3, DVec3) -> DVec3) -> [Self; 2] {
        let mut front = Vec::with_capacity(self.0.len());
        let mut back = self.0.clone();
        for remaining in (0..back.len()).rev() {
            front.push(back[0]);
            (0..remaining).for_each(|index| back[index] = between(back[index], back[index + 1]));
        }
        [Self(front), Self(back)]
    }

    /// The line or circular arc that the curve is, if it is one.
    pub fn as_edge(&self) -> Option<Edge> {
        let [start, end] = self.ends();
        let rounding = ROUNDING * start.distance(end);
        if self.thickness() <= rounding {
            return Some(Edge { start, end, bulge: 0.0 });
        }
        let [first, middle, last] = self.0[..] else { return None };
        let corner = middle.truncate() / middle.z;
        let half_turn = (corner - start).perp_dot(end - start).atan2((corner - start).dot(end - start));
        let is_arc = (corner.distance(start) - corner.distance(end)).abs() <= rounding
            && (middle.z / (first.z * last.z).sqrt() - half_turn.cos()).abs() <= ARC_WEIGHT;
        is_arc.then(|| Edge { start, end, bulge: (half_turn / 2.0).tan() })
    }

    /// How far the control points lie from the chord.
    fn thickness(&self) -> f64 {
        let [start, end] = self.ends();
        let along =
            |point: DVec2| (point - start).dot(end - start) / start.distance_squared(end).max(f64::MIN_POSITIVE);
        self.points().map(|point| point.distance(start.lerp(end, along(point).clamp(0.0, 1.0)))).fold(0.0, f64::max)
    }

    /// Adds the corners, all but the last, of a polyline within `tolerance` of the curve. With `cover` the curve lies
    /// on the polyline's left; otherwise the corners lie on the curve.
    pub fn flatten(&self, tolerance: f64, cover: bool, corners: &mut Vec<DVec2>) {
        self.flatten_within(tolerance, cover, HALVINGS, corners);
    }

    fn flatten_within(&self, tolerance: f64, cover: bool, halvings: usize, corners: &mut Vec<DVec2>) {
        if halvings > 0 && self.thickness() > tolerance {
            return self.halves().iter().for_each(|half| half.flatten_within(tolerance, cover, halvings - 1, corners));
        }
        let [start, end] = self.ends();
        let mut hull = vec![start];
        if cover {
            // The right-hand side of the control points' convex hull, by Andrew's (1979) monotone chain.
            let mut outside: Vec<_> =
                self.points().filter(|&point| (end - start).perp_dot(point - start) < 0.0).collect();
            outside.sort_by(|&first, &second| {
                (end - start).dot(first - start).total_cmp(&(end - start).dot(second - start))
            });
            for point in outside.into_iter().chain([end]) {
                while matches!(hull[..], [.., before, corner] if (corner - before).perp_dot(point - corner) <= 0.0) {
                    hull.pop();
                }
                hull.push(point);
            }
            hull.pop();
        }
        corners.append(&mut hull);
    }
}
