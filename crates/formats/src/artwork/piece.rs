//! The three kinds of curve that drawings are made of.

use std::f64::consts::{FRAC_PI_2, TAU};

use phipack_geometry::planar::Edge;
use phipack_geometry::{DAffine2, DVec2};
use serde::{Deserialize, Serialize};

use super::bezier::Bezier;
use super::elliptic::{Elliptic, LONGEST_EDGE_SWEEP};

/// The limits of a point's distance from the origin, and of a bulge.
const FARTHEST: f64 = 1e12;
const LARGEST_BULGE: f64 = 1e6;
/// An arc of at most this bulge stays an edge when it is stretched.
const FLAT_BULGE: f64 = 1e-7;
/// Half axes that differ by at most this share are those of a circle.
const ROUND: f64 = 1e-10;
/// The most steps in which one piece is followed.
const MOST_STEPS: f64 = 512.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Piece {
    /// A line or a circular arc: the only kind that the solver takes as it is.
    Edge {
        start: DVec2,
        end: DVec2,
        bulge: f64,
    },
    Elliptic(Elliptic),
    Bezier(Bezier),
}

impl From<Edge> for Piece {
    fn from(Edge { start, end, bulge }: Edge) -> Self {
        Self::Edge { start, end, bulge }
    }
}

impl Piece {
    pub fn line(start: DVec2, end: DVec2) -> Self {
        Self::Edge { start, end, bulge: 0.0 }
    }

    pub fn edge(&self) -> Option<Edge> {
        if let Self::Edge { start, end, bulge } = *self { Some(Edge { start, end, bulge }) } else { None }
    }

    pub fn ends(&self) -> [DVec2; 2] {
        match self {
            Self::Edge { start, end, .. } => [*start, *end],
            Self::Elliptic(arc) => [arc.point(0.0), arc.point(1.0)],
            Self::Bezier(bezier) => bezier.ends(),
        }
    }

    /// A point between the ends, the same in either direction.
    pub fn middle(&self) -> DVec2 {
        match self {
            &Self::Edge { start, end, bulge } => Edge { start, end, bulge }.point_at(0.5),
            Self::Elliptic(arc) => arc.point(0.5),
            Self::Bezier(bezier) => bezier.halves()[1].ends()[0],
        }
    }

    /// The point at a share of the parameter's range.
    pub fn point(&self, share: f64) -> DVec2 {
        match self {
            _ if share <= 0.0 || share >= 1.0 => self.ends()[usize::from(share > 0.0)],
            &Self::Edge { start, end, bulge } => Edge { start, end, bulge }.point_at(share),
            Self::Elliptic(arc) => arc.point(share),
            Self::Bezier(bezier) => bezier.split(share)[1].ends()[0],
        }
    }

    /// The stretch between two such shares.
    pub fn between(&self, from: f64, to: f64) -> Self {
        match self {
            _ if from <= 0.0 && to >= 1.0 => self.clone(),
            Self::Edge { bulge, .. } => {
                Self::Edge { start: self.point(from), end: self.point(to), bulge: (bulge.atan() * (to - from)).tan() }
            }
            Self::Elliptic(arc) => {
                Self::Elliptic(Elliptic { from: arc.from + from * arc.sweep, sweep: (to - from) * arc.sweep, ..*arc })
            }
            Self::Bezier(bezier) => {
                let [_, stretch] = bezier.split(to)[0].split(from / to);
                Self::Bezier(stretch)
            }
        }
    }

    /// How many equal steps of the parameter follow the piece to about `tolerance`.
    pub fn steps(&self, tolerance: f64) -> usize {
        // A chord strays an eighth of the second derivative from its curve.
        let bend = match self {
            &Self::Edge { start, end, bulge } => {
                let edge = Edge { start, end, bulge };
                edge.length() * edge.sweep().abs()
            }
            Self::Elliptic(arc) => arc.u.length().max(arc.v.length()) * arc.sweep.powi(2),
            Self::Bezier(bezier) => {
                let points: Vec<_> = bezier.points().collect();
                let differences = points.windows(3).map(|three| (three[0] - 2.0 * three[1] + three[2]).length());
                differences.fold(0.0, f64::max) * ((points.len() - 1) * (points.len() - 2)) as f64
            }
        };
        ((bend / tolerance / 8.0).sqrt().ceil().min(MOST_STEPS) as usize).max(1)
    }

    /// As [`Bezier::flatten`], for any piece.
    pub fn flatten(&self, tolerance: f64, cover: bool, corners: &mut Vec<DVec2>) {
        let conic = |edge: Edge| {
            let half_turn = edge.sweep() / 2.0;
            let corner = edge.start.midpoint(edge.end) - (edge.end - edge.start).perp() * half_turn.tan() / 2.0;
            Bezier::weighted([(edge.start, 1.0), (corner, half_turn.cos()), (edge.end, 1.0)])
        };
        let beziers = match self.edge() {
            Some(line) if line.bulge == 0.0 => return corners.push(line.start),
            Some(arc) => arc.split((arc.sweep().abs() / FRAC_PI_2).ceil() as usize).map(conic).collect(),
            None => self.beziers(),
        };
        beziers.iter().for_each(|bezier| bezier.flatten(tolerance, cover, corners));
    }

    pub fn reversed(&self) -> Self {
        match self {
            &Self::Edge { start, end, bulge } => Self::Edge { start: end, end: start, bulge: 0.0 - bulge },
            Self::Elliptic(arc) => Self::Elliptic(Elliptic { from: arc.from + arc.sweep, sweep: -arc.sweep, ..*arc }),
            Self::Bezier(bezier) => Self::Bezier(Bezier(bezier.0.iter().rev().copied().collect())),
        }
    }

    /// The same curve as Bézier curves; none for an edge.
    pub fn beziers(&self) -> Vec<Bezier> {
        match self {
            Self::Edge { .. } => Vec::new(),
            Self::Elliptic(arc) => arc.beziers(),
            Self::Bezier(bezier) => vec![bezier.clone()],
        }
    }

    pub fn is_in_range(&self) -> bool {
        match *self {
            Self::Edge { start, end, bulge } => is_in_range(start) && is_in_range(end) && bulge.abs() < LARGEST_BULGE,
            Self::Elliptic(arc) => {
                [arc.centre, arc.u, arc.v].into_iter().all(is_in_range)
                    && arc.from.is_finite()
                    && arc.sweep.abs() <= TAU
            }
            Self::Bezier(ref bezier) => bezier.0.len() > 1 && bezier.points().all(is_in_range),
        }
    }

    /// The image under `map`, as edges wherever it is a line or a circular arc.
    pub fn mapped(&self, map: &DAffine2) -> Vec<Self> {
        let (x, y) = (map.matrix2.x_axis, map.matrix2.y_axis);
        match self {
            &Self::Edge { start, end, bulge } => match (Edge { start, end, bulge }).arc() {
                Some(arc) if !is_round(x, y) && bulge.abs() > FLAT_BULGE && start != end => {
                    let circle = Elliptic::whole(arc.centre, DVec2::splat(arc.radius));
                    Self::Elliptic(Elliptic { from: arc.from, sweep: arc.sweep, ..circle }).mapped(map)
                }
                _ => {
                    let [start, end] = [start, end].map(|point| map.transform_point2(point));
                    vec![Self::Edge { start, end, bulge: bulge * x.perp_dot(y).signum() + 0.0 }]
                }
            },
            Self::Elliptic(arc) => {
                let [u, v] = [arc.u, arc.v].map(|axis| map.transform_vector2(axis));
                let arc = Elliptic { centre: map.transform_point2(arc.centre), u, v, ..*arc };
                if !is_round(u, v) {
                    return vec![Self::Elliptic(arc)];
                }
                let count = if arc.sweep.abs() > LONGEST_EDGE_SWEEP { 2.0 } else { 1.0 };
                let bulge = (arc.sweep / count / 4.0).tan() * u.perp_dot(v).signum();
                let edge = |index: f64| Self::Edge {
                    start: arc.point(index / count),
                    end: arc.point((index + 1.0) / count),
                    bulge,
                };
                (0..count as usize).map(|index| edge(index as f64)).collect()
            }
            Self::Bezier(bezier) => {
                let bezier = bezier.mapped(map);
                vec![bezier.as_edge().map_or(Self::Bezier(bezier), Self::from)]
            }
        }
    }
}

/// Whether two half axes are those of a circle.
fn is_round(u: DVec2, v: DVec2) -> bool {
    u.perp().distance(v).min(u.perp().distance(-v)) <= ROUND * u.length()
}

pub(super) fn is_in_range(point: DVec2) -> bool {
    point.length() <= FARTHEST
}
