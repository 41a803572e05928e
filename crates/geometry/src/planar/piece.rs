//! A convex piece of a shape, and the line that best separates two of them.

use std::f64::consts::TAU;

use glam::DVec2;

use super::{Feature, Motion, Ring};

/// The convex hull of its features.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// Counter-clockwise; empty for a circle or an ellipse.
    pub boundary: Ring,
    pub features: Vec<Feature>,
    /// The outward unit normals of the straight edges.
    pub normals: Vec<DVec2>,
    /// With `radius`, a circle that holds the piece.
    pub centre: DVec2,
    pub radius: f64,
}

/// The direction in which two pieces lie farthest apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Separation {
    /// Points from the first piece to the second.
    pub normal: DVec2,
    /// Their distance, or minus their penetration depth.
    pub distance: f64,
    /// The extreme point of each piece along the normal.
    pub points: [DVec2; 2],
}

/// Directions tried besides the edge normals, so that one of them is near the best on curved pieces too.
const TRIAL_DIRECTIONS: usize = 16;
/// Halvings of the range about the best of them, which leave less than 1e-9 radians.
const HALVINGS: usize = 30;

impl Piece {
    /// The piece inside a convex, counter-clockwise ring.
    pub fn new(boundary: Ring) -> Self {
        let mut features = Vec::new();
        let mut normals = Vec::new();
        let mut before = boundary.edge(boundary.0.len() - 1);
        for edge in boundary.edges() {
            match Feature::of_arc(edge) {
                Some(arc) => features.push(arc),
                None => normals.extend((edge.start - edge.end).perp().try_normalize()),
            }
            // An arc's feature includes its ends.
            if edge.bulge == 0.0 && before.bulge == 0.0 {
                features.push(Feature::Corner(edge.start));
            }
            before = edge;
        }
        let (low, high) = boundary.bounds();
        let centre = low.midpoint(high);
        let reach = |feature: &Feature| {
            let (middle, radius) = feature.bounding_circle();
            middle.distance(centre) + radius
        };
        let radius = features.iter().map(reach).fold(0.0, f64::max).min(low.distance(centre));
        Self { boundary, features, normals, centre, radius }
    }

    /// An ellipse about the origin, or a circle if the half axes are equal.
    pub fn ellipse(a: f64, b: f64) -> Self {
        let features = vec![Feature::Ellipse { a, b }];
        Self { boundary: Ring::default(), features, normals: Vec::new(), centre: DVec2::ZERO, radius: a.max(b) }
    }

    /// The farthest point along the unit `direction`.
    pub fn support_point(&self, direction: DVec2) -> DVec2 {
        let points = self.features.iter().map(|feature| feature.support(direction).point);
        points.reduce(|best, point| if direction.dot(point - best) > 0.0 { point } else { best }).unwrap_or(self.centre)
    }

    /// How far the piece reaches along the unit `direction`.
    pub fn support(&self, direction: DVec2) -> f64 {
        direction.dot(self.support_point(direction))
    }

    /// The quasi-phi-function of two moved pieces, at the separating direction that makes it largest.
    /// Any direction whose distance exceeds `enough` may be returned instead.
    pub fn separation(&self, motion: &Motion, other: &Piece, other_motion: &Motion, enough: f64) -> Separation {
        let along = |normal: DVec2| {
            let first = motion.apply(self.support_point(motion.unturn(normal)));
            let second = other_motion.apply(other.support_point(other_motion.unturn(-normal)));
            Separation { normal, distance: normal.dot(second - first), points: [first, second] }
        };
        let towards = (other_motion.apply(other.centre) - motion.apply(self.centre)).normalize_or(DVec2::X);
        let trials = (self.normals.iter().map(|normal| motion.turn.rotate(*normal)))
            .chain(other.normals.iter().map(|normal| -other_motion.turn.rotate(*normal)))
            .chain(
                (1..TRIAL_DIRECTIONS)
                    .map(|k| DVec2::from_angle(TAU * k as f64 / TRIAL_DIRECTIONS as f64).rotate(towards)),
            );
        let mut best = along(towards);
        for trial in trials.map(along) {
            if best.distance > enough {
                return best;
            }
            if trial.distance > best.distance {
                best = trial;
            }
        }
        // Bisection on the sign of the slope, on either side of the best trial.
        let step = DVec2::from_angle(TAU / TRIAL_DIRECTIONS as f64);
        let (mut low, mut high) = (DVec2::new(step.x, -step.y).rotate(best.normal), step.rotate(best.normal));
        for _ in 0..HALVINGS {
            let middle = along((low + high).normalize());
            let rising = middle.normal.perp_dot(middle.points[1] - middle.points[0]) > 0.0;
            *(if rising { &mut low } else { &mut high }) = middle.normal;
            if middle.distance > best.distance {
                best = middle;
            }
        }
        best
    }
}
