//! One line or circular arc of a boundary.

use std::f64::consts::TAU;

use glam::DVec2;

/// Below this sweep, `sweep - sin(sweep)` loses its digits and a series takes its place.
const SERIES_SWEEP: f64 = 1e-3;

/// A line (`bulge` 0) or an arc, whose bulge is tan(sweep / 4), positive counter-clockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub start: DVec2,
    pub end: DVec2,
    pub bulge: f64,
}

/// A circular arc by its centre. Angles are radians; a negative sweep runs clockwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub centre: DVec2,
    pub radius: f64,
    pub from: f64,
    pub sweep: f64,
}

impl Edge {
    /// The signed angle through which the edge turns.
    pub fn sweep(&self) -> f64 {
        4.0 * self.bulge.atan()
    }

    /// `None` for a line.
    pub fn arc(&self) -> Option<Arc> {
        (self.bulge != 0.0).then(|| {
            let chord = self.end - self.start;
            let to_centre = chord / 2.0 + chord.perp() * (1.0 - self.bulge * self.bulge) / (4.0 * self.bulge);
            let from = (-to_centre).to_angle();
            Arc { centre: self.start + to_centre, radius: to_centre.length(), from, sweep: self.sweep() }
        })
    }

    /// The greatest distance between the edge and its chord.
    pub fn sagitta(&self) -> f64 {
        (self.bulge * self.start.distance(self.end) / 2.0).abs()
    }

    pub fn length(&self) -> f64 {
        let chord = self.start.distance(self.end);
        let half = self.sweep() / 2.0;
        if self.bulge == 0.0 { chord } else { chord * half / half.sin() }
    }

    /// The point at `fraction` of the length. It avoids the centre, which is imprecise on a flat arc.
    pub fn point_at(&self, fraction: f64) -> DVec2 {
        let chord = self.end - self.start;
        let half = self.sweep() / 2.0;
        if self.bulge == 0.0 {
            return self.start + fraction * chord;
        }
        self.start + DVec2::from_angle((fraction - 1.0) * half).rotate(chord) * ((fraction * half).sin() / half.sin())
    }

    /// The unit direction of travel at `fraction` of the length.
    pub fn tangent_at(&self, fraction: f64) -> DVec2 {
        DVec2::from_angle((fraction - 0.5) * self.sweep()).rotate((self.end - self.start).normalize_or_zero())
    }

    /// The edge cut into `count` equal ones.
    pub fn split(self, count: usize) -> impl Iterator<Item = Edge> {
        let bulge = (self.bulge.atan() / count as f64).tan();
        let at = move |index: usize| match index {
            0 => self.start,
            _ if index == count => self.end,
            _ => self.point_at(index as f64 / count as f64),
        };
        (0..count).map(move |index| Edge { start: at(index), end: at(index + 1), bulge })
    }

    /// The signed area between the edge and its chord.
    pub fn segment_area(&self) -> f64 {
        let sweep = self.sweep();
        let chord_squared = self.start.distance_squared(self.end);
        if sweep.abs() < SERIES_SWEEP {
            return chord_squared * sweep / 12.0 * (1.0 + sweep * sweep / 30.0);
        }
        chord_squared * (sweep - sweep.sin()) / (8.0 * (sweep / 2.0).sin().powi(2))
    }

    /// The point of the edge that lies farthest along the unit `direction`.
    pub fn support_point(&self, direction: DVec2) -> DVec2 {
        match self.arc() {
            Some(arc) if arc.spans(direction) => arc.centre + arc.radius * direction,
            _ if direction.dot(self.start) > direction.dot(self.end) => self.start,
            _ => self.end,
        }
    }
}

impl Arc {
    /// Whether the ray from the centre along `direction` meets the arc.
    pub fn spans(&self, direction: DVec2) -> bool {
        ((direction.to_angle() - self.from) * self.sweep.signum()).rem_euclid(TAU) <= self.sweep.abs()
    }
}
