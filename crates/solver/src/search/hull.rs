//! The pull of a hull container on the items that span it.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3A};

use super::bodies::Bodies;
use super::cast::Cast;
use super::loads::{Loads, Push, Sink};
use super::pose::in_plane;

/// Curved bodies are sampled in this many directions.
const DIRECTIONS: usize = 24;

/// Replaces `hull` with the counter-clockwise corners of the points' convex hull (Andrew's monotone chain).
pub fn convex_hull(points: &mut [(Vec2, u32)], hull: &mut Vec<(Vec2, u32)>) {
    points.sort_unstable_by(|(a, _), (b, _)| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    hull.clear();
    let mut chain = |points: &mut dyn Iterator<Item = &(Vec2, u32)>| {
        let floor = hull.len();
        for point in points {
            while matches!(hull[floor..], [.., (a, _), (b, _)] if (b - a).perp_dot(point.0 - b) <= 0.0) {
                hull.pop();
            }
            hull.push(*point);
        }
        hull.pop();
    };
    chain(&mut points.iter());
    chain(&mut points.iter().rev());
}

/// What a polygon's size is measured by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gauge {
    /// The area once the polygon is grown by this much.
    Area(f32),
    /// The area of a circle with the same perimeter, so that the pressure means the same.
    Perimeter(f32),
}

impl Gauge {
    /// The size of a counter-clockwise polygon. `pull` gets its gradient by each corner.
    pub fn measure(self, corners: &[Vec2], mut pull: impl FnMut(usize, Vec2)) -> f64 {
        let at = |index: usize| corners[index % corners.len()];
        let (mut area, mut perimeter) = (0.0, 0.0);
        for index in 0..corners.len() {
            area += at(index).as_dvec2().perp_dot(at(index + 1).as_dvec2()) / 2.0;
            perimeter += f64::from(at(index).distance(at(index + 1)));
        }
        let (size, by_area, by_perimeter) = match self {
            Self::Area(wall) => (area + f64::from(wall) * perimeter + f64::from(PI * wall * wall), 1.0, wall),
            Self::Perimeter(wall) => {
                let grown = perimeter + f64::from(TAU * wall);
                (grown * grown / f64::from(2.0 * TAU), 0.0, grown as f32 / TAU)
            }
        };
        for (index, &corner) in corners.iter().enumerate() {
            let (before, after) = (at(index + corners.len() - 1), at(index + 1));
            let bend = (corner - before).normalize_or_zero() + (corner - after).normalize_or_zero();
            pull(index, by_area * (before - after).perp() / 2.0 + by_perimeter * bend);
        }
        size
    }
}

/// Buffers for wrapping the items.
#[derive(Default)]
pub struct Wrap {
    directions: Vec<Vec3A>,
    points: Vec<(Vec2, u32)>,
    hull: Vec<(Vec2, u32)>,
}

impl Wrap {
    /// Replaces `corners` with those of the items' convex hull.
    pub fn corners<B: Bodies>(&mut self, bodies: &B, cast: &Cast, corners: &mut Vec<Vec2>) {
        if self.directions.is_empty() {
            let count = if B::CURVED { DIRECTIONS } else { 1 };
            self.directions.extend((0..count).map(|step| in_plane(Vec2::from_angle(TAU * step as f32 / count as f32))));
        }
        self.points.clear();
        for item in 0..cast.len() {
            for &direction in &self.directions {
                bodies.tips(item, direction, |tip, radius| {
                    self.points.push(((tip + radius * direction).truncate(), item as u32))
                });
            }
        }
        convex_hull(&mut self.points, &mut self.hull);
        corners.clear();
        corners.extend(self.hull.iter().map(|(corner, _)| corner));
    }

    /// Passes the pull on a corner to the item that it belongs to.
    pub fn pull(&self, corner: usize, pull: Vec2, turns: usize, loads: &mut Loads) {
        let (point, item) = self.hull[corner];
        let mut push = Push::new(loads.poses[item as usize].position, turns);
        push.add(1.0, in_plane(pull), in_plane(point));
        loads.push(item as usize, 1.0, &push);
    }
}
