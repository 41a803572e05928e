//! Arcs of ellipses.

use std::f64::consts::{FRAC_PI_2, TAU};

use phipack_geometry::DVec2;
use serde::{Deserialize, Serialize};

use super::bezier::Bezier;

/// A circular arc of more than this sweep is not held as one edge, whose bulge would be ill-conditioned.
pub(crate) const LONGEST_EDGE_SWEEP: f64 = 0.9 * TAU;
/// The rounding in a number of quarter turns.
const ROUNDING: f64 = 1e-9;

/// The points `centre + u cos t + v sin t`, for `t` from `from` to `from + sweep`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Elliptic {
    pub centre: DVec2,
    pub u: DVec2,
    pub v: DVec2,
    pub from: f64,
    pub sweep: f64,
}

impl Elliptic {
    pub fn whole(centre: DVec2, radii: DVec2) -> Self {
        Self { centre, u: radii.with_y(0.0), v: radii.with_x(0.0), from: 0.0, sweep: TAU }
    }

    fn offset(&self, parameter: f64) -> DVec2 {
        self.u * parameter.cos() + self.v * parameter.sin()
    }

    pub fn point(&self, fraction: f64) -> DVec2 {
        self.centre + self.offset(self.from + (fraction * self.sweep) % TAU)
    }

    /// The same arc with `u` the major half axis, and `v` the minor one on its left.
    pub fn principal(&self) -> Self {
        let shift = (2.0 * self.u.dot(self.v)).atan2(self.u.length_squared() - self.v.length_squared()) / 2.0;
        let (u, v) = (self.offset(shift), self.offset(shift + FRAC_PI_2));
        let sign = u.perp_dot(v).signum();
        Self { u, v: sign * v, from: sign * (self.from - shift), sweep: sign * self.sweep, ..*self }
    }

    /// The same arc as rational quadratic curves, each of at most a quarter turn.
    pub fn beziers(&self) -> Vec<Bezier> {
        let count = (self.sweep.abs() / FRAC_PI_2 - ROUNDING).ceil().max(1.0);
        let weight = (self.sweep / count / 2.0).cos();
        let span = |index: f64| {
            let corner = self.centre + self.offset(self.from + self.sweep * (index + 0.5) / count) / weight;
            Bezier::weighted([
                (self.point(index / count), 1.0),
                (corner, weight),
                (self.point((index + 1.0) / count), 1.0),
            ])
        };
        (0..count as usize).map(|index| span(index as f64)).collect()
    }
}
