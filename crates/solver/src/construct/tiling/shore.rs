//! The boundary of what is still free of a polygon, as loose sides that have the free region on their left.

use std::f64::consts::{PI, TAU};

use phipack_geometry::planar::Ring;
use phipack_geometry::{DVec2, SortByNumber};

/// Points, lengths and radians that differ by less are the same.
pub const NEAR: f64 = 1e-9;
/// A point this far behind a side stands for what lies beyond it.
const BEHIND: f64 = 1e-6;

type Side = [DVec2; 2];

pub struct Shore {
    sides: Vec<Side>,
}

/// A convex corner of the free region.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: DVec2,
    /// Of the side that leaves it.
    pub direction: DVec2,
    pub length: f64,
    pub angle: f64,
}

impl Shore {
    pub fn new(ring: &Ring) -> Self {
        Self { sides: ring.edges().map(|edge| [edge.start, edge.end]).collect() }
    }

    pub fn len(&self) -> usize {
        self.sides.len()
    }

    pub fn is_empty(&self) -> bool {
        self.sides.is_empty()
    }

    /// The sharpest first.
    pub fn corners(&self) -> Vec<Corner> {
        let corner = |&[point, end]: &Side| {
            let arriving = self.sides.iter().filter(|[_, end]| end.abs_diff_eq(point, NEAR));
            let angle = arriving.map(|[start, _]| opening(end - point, start - point)).fold(TAU, f64::min);
            let (direction, length) = (end - point).normalize_and_length();
            Corner { point, direction, length, angle }
        };
        let mut corners: Vec<Corner> = self.sides.iter().map(corner).filter(|it| it.angle < PI - NEAR).collect();
        corners.sort_by_number(|corner| corner.angle);
        corners
    }

    /// Whether it surely runs through the polygon. What this misses can never leave an empty shore.
    pub fn cuts(&self, polygon: &[DVec2]) -> bool {
        let low = polygon.iter().copied().fold(DVec2::INFINITY, DVec2::min) + NEAR;
        let high = polygon.iter().copied().fold(DVec2::NEG_INFINITY, DVec2::max) - NEAR;
        let near = self.sides.iter().filter(|[from, to]| (from.max(*to).cmpgt(low) & from.min(*to).cmplt(high)).all());
        near.copied().any(|side @ [from, to]| {
            let beyond = from.midpoint(to) - BEHIND * (to - from).perp();
            let is_right_of = |[start, end]: &Side| {
                (start.y > beyond.y) != (end.y > beyond.y)
                    && ((end - start).perp_dot(beyond - start) > 0.0) == (end.y > start.y)
            };
            sides_of(polygon).any(|edge| straddles(edge, side) && straddles(side, edge))
                || sides_of(polygon).filter(is_right_of).count() % 2 == 1
        })
    }

    /// What is left after a counter-clockwise polygon is taken away: sides that run against each other cancel.
    pub fn without(&self, polygon: &[DVec2]) -> Self {
        let mut sides = self.sides.clone();
        let mut added: Vec<Side> = sides_of(polygon).map(|[from, to]| [to, from]).collect();
        polygon.iter().for_each(|point| split(&mut sides, *point));
        self.sides.iter().for_each(|[point, _]| split(&mut added, *point));
        for [from, to] in added {
            match sides.iter().position(|[start, end]| start.abs_diff_eq(to, NEAR) && end.abs_diff_eq(from, NEAR)) {
                Some(opposite) => _ = sides.swap_remove(opposite),
                None => sides.push([from, to]),
            }
        }
        Self { sides }
    }
}

/// The counter-clockwise angle from one direction to another, from 0 to a full turn.
pub fn opening(from: DVec2, to: DVec2) -> f64 {
    from.perp_dot(to).atan2(from.dot(to)).rem_euclid(TAU)
}

fn sides_of(polygon: &[DVec2]) -> impl Iterator<Item = Side> {
    polygon.windows(2).map(|ends| [ends[0], ends[1]]).chain([[polygon[polygon.len() - 1], polygon[0]]])
}

/// Whether the ends lie clearly on both sides of the line.
fn straddles(ends: Side, [from, to]: Side) -> bool {
    let [first, second] = ends.map(|end| (to - from).perp_dot(end - from));
    first.min(second) < -NEAR && first.max(second) > NEAR
}

/// Splits the sides that the point lies within.
fn split(sides: &mut Vec<Side>, point: DVec2) {
    for index in 0..sides.len() {
        let [from, to] = sides[index];
        let along = to - from;
        if along.perp_dot(point - from).abs() < NEAR && along.dot(point - from).min(along.dot(to - point)) > NEAR {
            sides[index][1] = point;
            sides.push([point, to]);
        }
    }
}
