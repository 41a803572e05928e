//! The plane that best separates two convex solids.

use glam::DVec3;

use super::{Motion, Polytope};

/// GJK ends after this many steps, or once its bounds on the distance agree to `CONVERGED`.
const MOST_STEPS: usize = 128;
/// As a share of the size of the two solids together.
const CONVERGED: f64 = 1e-13;
/// Across a gap of less than this share of that size, GJK's direction is not accurate.
const LEAST_GAP: f64 = 1e-6;
/// A face whose slope against a plane has a squared sine below this lies in it.
const LEVEL_SINE_SQUARED: f64 = 1e-18;
/// A triangle with a corner whose squared sine is below this has no normal.
const FLAT_SINE_SQUARED: f64 = 1e-24;

/// The second solid lies `gap` beyond the first along the unit `normal`, and along no direction farther. The gap is
/// their distance, or minus their penetration depth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Separation {
    pub gap: f64,
    pub normal: DVec3,
}

/// The separation of `first` and of `second` after `motion`, in the frame of `first`. Where the gap is over `reach`,
/// the result may be any direction that shows this.
pub fn separation(first: &Polytope, second: &Polytope, motion: &Motion, reach: f64) -> Separation {
    apart(&first.vertices, &second.vertices, motion, reach).unwrap_or_else(|| touching(first, second, motion))
}

/// The separation of the hulls of two sets of points, by GJK (Gilbert, Johnson and Keerthi, 1988): a simplex in their
/// Minkowski difference closes in on the origin. `None` where they overlap, or are too close for an accurate direction.
pub(super) fn apart(first: &[DVec3], second: &[DVec3], motion: &Motion, reach: f64) -> Option<Separation> {
    let mut nearest = motion.apply(second[0]) - first[0];
    let mut simplex = Simplex { points: [nearest; 4], count: 1 };
    let mut size = nearest.length();
    let mut best = Separation { gap: f64::NEG_INFINITY, normal: DVec3::Z };
    for _ in 0..MOST_STEPS {
        let normal = nearest.try_normalize()?;
        let distance = nearest.length();
        let point = lowest_difference(first, second, motion, normal);
        if point.dot(normal) > best.gap {
            best = Separation { gap: point.dot(normal), normal };
        }
        size = size.max(point.length());
        if best.gap > reach.max(0.0) || (best.gap > 0.0 && distance - best.gap <= CONVERGED * size) {
            return Some(best);
        }
        simplex.points[simplex.count] = point;
        simplex.count += 1;
        (nearest, simplex) = simplex.nearest();
        if simplex.count == 4 || nearest.length() >= distance {
            break;
        }
    }
    (best.gap > LEAST_GAP * size).then_some(best)
}

/// The point of the Minkowski difference `second - first` that is lowest along `direction`.
fn lowest_difference(first: &[DVec3], second: &[DVec3], motion: &Motion, direction: DVec3) -> DVec3 {
    let highest = |points: &[DVec3], along: DVec3| {
        points.iter().fold(points[0], |best, point| if point.dot(along) > best.dot(along) { *point } else { best })
    };
    motion.apply(highest(second, -motion.unturn(direction))) - highest(first, direction)
}

/// The separating axis test: the best of the face normals and of the directions across two edges. It is exact for
/// solids that meet.
pub(super) fn touching(first: &Polytope, second: &Polytope, motion: &Motion) -> Separation {
    let mut best = Separation { gap: f64::NEG_INFINITY, normal: DVec3::Z };
    let mut consider = |normal: DVec3| {
        let gap = lowest_difference(&first.vertices, &second.vertices, motion, normal).dot(normal);
        if gap > best.gap {
            best = Separation { gap, normal };
        }
    };
    consider(DVec3::Z);
    first.faces.iter().for_each(|face| consider(face.plane.normal));
    second.faces.iter().for_each(|face| consider(-(motion.turn * face.plane.normal)));
    for other in &second.edges {
        let other_along = motion.turn * (second.vertices[other.ends[1]] - second.vertices[other.ends[0]]);
        let other_wings = other.wings.map(|wing| -(motion.turn * wing));
        for edge in &first.edges {
            let across = (first.vertices[edge.ends[1]] - first.vertices[edge.ends[0]]).cross(other_along);
            // The edges can only touch across a plane from which all four faces fall away.
            let slopes = [edge.wings[0], edge.wings[1], other_wings[0], other_wings[1]].map(|wing| wing.dot(across));
            for sign in [1.0, -1.0] {
                if slopes
                    .iter()
                    .all(|slope| sign * slope <= 0.0 || slope * slope < LEVEL_SINE_SQUARED * across.length_squared())
                    && let Some(normal) = across.try_normalize()
                {
                    consider(sign * normal);
                }
            }
        }
    }
    best
}

#[derive(Clone, Copy)]
struct Simplex {
    points: [DVec3; 4],
    count: usize,
}

impl Simplex {
    /// The point nearest to the origin, and the face that holds it. That face has the newest point, which is last.
    fn nearest(&self) -> (DVec3, Self) {
        if let Some(foot) = self.foot() {
            return (foot, *self);
        }
        let without = |dropped: usize| {
            let mut face = Self { points: self.points, count: self.count - 1 };
            face.points.copy_within(dropped + 1.., dropped);
            face.nearest()
        };
        let nearer =
            |a: (DVec3, Self), b: (DVec3, Self)| if b.0.length_squared() < a.0.length_squared() { b } else { a };
        (1..self.count - 1).map(without).fold(without(0), nearer)
    }

    /// The foot of the perpendicular from the origin, if it falls inside.
    fn foot(&self) -> Option<DVec3> {
        let [a, b, c, d] = self.points;
        match self.count {
            1 => Some(a),
            2 => (a.dot(b - a) < 0.0 && b.dot(b - a) > 0.0).then(|| a.reject_from(b - a).reject_from(b - a)),
            3 => {
                let normal = (b - a).cross(c - a);
                let inside =
                    [(a, b), (b, c), (c, a)].iter().all(|(from, to)| from.cross(*to - *from).dot(normal) > 0.0);
                let flat = normal.length_squared() < FLAT_SINE_SQUARED * a.distance_squared(b) * a.distance_squared(c);
                (inside && !flat).then(|| a.project_onto(normal))
            }
            _ => {
                let volumes = [b.cross(c).dot(d), c.cross(a).dot(d), a.cross(b).dot(d), b.cross(a).dot(c)];
                let inside = volumes.iter().all(|volume| *volume > 0.0) || volumes.iter().all(|volume| *volume < 0.0);
                inside.then_some(DVec3::ZERO)
            }
        }
    }
}
