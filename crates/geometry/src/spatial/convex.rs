//! Convex solids that are known by their support functions.

use glam::{DVec2, DVec3};

use super::separation::apart;
use super::{Motion, Separation};

/// The search for a normal takes at most so many rounds of so many cuts.
const MOST_ROUNDS: usize = 8;
const MOST_CUTS: usize = 200;
/// The slopes against the first guess that are searched. Later rounds search up to 1.
const STEEPEST: f64 = 1e4;
/// As a share of the size of the two solids together.
const CONVERGED: f64 = 1e-13;

/// The hull of some points, with an ellipsoid of the half axes `rounding` around each.
#[derive(Clone, Copy)]
pub struct Convex<'a> {
    pub points: &'a [DVec3],
    pub rounding: DVec3,
}

impl Convex<'_> {
    /// A point of it that lies farthest along the direction.
    pub fn farthest(&self, direction: DVec3) -> DVec3 {
        let higher =
            |best: DVec3, point: &DVec3| if point.dot(direction) > best.dot(direction) { *point } else { best };
        self.points.iter().fold(self.points[0], higher) + self.bulge(direction)
    }

    /// What the rounding adds to that point.
    pub fn bulge(&self, direction: DVec3) -> DVec3 {
        self.rounding * (self.rounding * direction).normalize_or_zero()
    }

    pub fn support(&self, direction: DVec3) -> f64 {
        self.farthest(direction).dot(direction)
    }

    /// Like [`separation`](super::separation). Of a deep overlap it may give more than the penetration depth.
    pub fn separation(&self, other: &Convex, motion: &Motion, reach: f64) -> Separation {
        self.by_cores(other, motion, reach).unwrap_or_else(|| self.by_cuts(other, motion, reach))
    }

    /// The same if they are clearly apart, which takes far less time to learn.
    pub fn clearance(&self, other: &Convex, motion: &Motion, reach: f64) -> Option<Separation> {
        let found = match self.radius().and(other.radius()) {
            Some(_) => self.by_cores(other, motion, reach)?,
            None => self.by_cuts(other, motion, reach),
        };
        (found.gap > 0.0).then_some(found)
    }

    /// That of its rounding, if that is a ball or nothing.
    fn radius(&self) -> Option<f64> {
        (self.rounding == DVec3::splat(self.rounding.x)).then_some(self.rounding.x)
    }

    fn by_cores(&self, other: &Convex, motion: &Motion, reach: f64) -> Option<Separation> {
        let radii = self.radius()? + other.radius()?;
        let cores = apart(self.points, other.points, motion, reach + radii)?;
        Some(Separation { gap: cores.gap - radii, ..cores })
    }

    /// The gap along a normal is concave in that normal, so its best tilt is found by Levin's centre-of-gravity
    /// method. Unlike GJK, that stays exact where curved solids touch. Each round starts from the last one's normal,
    /// as in Dinkelbach's method for ratios.
    fn by_cuts(&self, other: &Convex, motion: &Motion, reach: f64) -> Separation {
        let lowest = |normal: DVec3| motion.apply(other.farthest(-motion.unturn(normal))) - self.farthest(normal);
        let towards = (motion.apply(other.centre()) - self.centre()).normalize_or(DVec3::Z);
        let mut best = Separation { gap: lowest(towards).dot(towards), normal: towards };
        let noise = CONVERGED * lowest(towards).length().max(lowest(-towards).length());
        for round in 0..MOST_ROUNDS {
            let first = best;
            let (along, across) = first.normal.any_orthonormal_pair();
            let mut tilts = Tilts::within(if round == 0 { STEEPEST } else { 1.0 });
            for _ in 0..MOST_CUTS {
                if best.gap > reach {
                    return best;
                }
                let tilt = tilts.centre();
                let normal = (first.normal + tilt.x * along + tilt.y * across).normalize();
                let point = lowest(normal);
                if point.dot(normal) > best.gap {
                    best = Separation { gap: point.dot(normal), normal };
                }
                let rise = point - first.gap.max(0.0) * normal;
                if tilts.keep_uphill(tilt, DVec2::new(rise.dot(along), rise.dot(across))) <= noise {
                    break;
                }
            }
            if round > 0 && best.gap <= first.gap + noise {
                break;
            }
        }
        best
    }

    fn centre(&self) -> DVec3 {
        self.points.iter().sum::<DVec3>() / self.points.len() as f64
    }
}

/// The convex polygon of the tilts that may still be the best.
struct Tilts {
    corners: Vec<DVec2>,
    spare: Vec<DVec2>,
}

impl Tilts {
    fn within(slope: f64) -> Self {
        let corners = [[-slope, -slope], [slope, -slope], [slope, slope], [-slope, slope]];
        Self { corners: corners.map(DVec2::from).to_vec(), spare: Vec::new() }
    }

    fn centre(&self) -> DVec2 {
        let apex = self.corners[0];
        let (mut area, mut moment) = (0.0, DVec2::ZERO);
        for side in self.corners[1..].windows(2) {
            let triangle = (side[0] - apex).perp_dot(side[1] - apex).abs();
            area += triangle;
            moment += triangle * (side[0] + side[1] - 2.0 * apex) / 3.0;
        }
        if area > 0.0 { apex + moment / area } else { self.corners.iter().sum::<DVec2>() / self.corners.len() as f64 }
    }

    /// Drops what lies downhill from the point, and returns the most that the rest can gain on it.
    fn keep_uphill(&mut self, point: DVec2, slope: DVec2) -> f64 {
        let mut most = 0.0_f64;
        let mut from = self.corners[self.corners.len() - 1];
        self.spare.clear();
        for &to in &self.corners {
            let [before, after] = [from, to].map(|corner| slope.dot(corner - point));
            if before * after < 0.0 {
                self.spare.push(from.lerp(to, before / (before - after)));
            }
            if after >= 0.0 {
                self.spare.push(to);
            }
            most = most.max(after);
            from = to;
        }
        std::mem::swap(&mut self.corners, &mut self.spare);
        most
    }
}
