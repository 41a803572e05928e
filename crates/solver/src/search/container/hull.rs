//! The pull of a hull container on the copies that span it.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3A};

use crate::search::bodies::Bodies;
use crate::search::bodies::contacts::{Loads, Push, Sink};
use crate::search::items::SoftItems;
use crate::search::numeric::convex_hull::convex_hull;
use crate::search::numeric::pose::in_plane;

/// Curved bodies are sampled in this many directions.
const DIRECTIONS: usize = 24;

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
            let before = at(index + corners.len() - 1);
            let after = at(index + 1);
            let bend = (corner - before).normalize_or_zero() + (corner - after).normalize_or_zero();
            pull(index, by_area * (before - after).perp() / 2.0 + by_perimeter * bend);
        }
        size
    }
}

/// Buffers for wrapping the copies.
#[derive(Default)]
pub struct Wrap {
    directions: Vec<Vec3A>,
    points: Vec<(Vec2, u32)>,
    hull: Vec<(Vec2, u32)>,
}

impl Wrap {
    /// Replaces `corners` with those of the copies' convex hull.
    pub fn corners<B: Bodies>(&mut self, bodies: &B, items: &SoftItems, corners: &mut Vec<Vec2>) {
        if self.directions.is_empty() {
            let count = if B::CURVED { DIRECTIONS } else { 1 };
            self.directions.extend((0..count).map(|step| in_plane(Vec2::from_angle(TAU * step as f32 / count as f32))));
        }
        self.points.clear();
        for copy in 0..items.copy_count() {
            for &direction in &self.directions {
                bodies.tips(copy, direction, |tip, radius| {
                    self.points.push(((tip + radius * direction).truncate(), copy as u32))
                });
            }
        }
        convex_hull(&mut self.points, &mut self.hull);
        corners.clear();
        corners.extend(self.hull.iter().map(|(corner, _)| corner));
    }

    /// Passes the pull on a corner to the copy that it belongs to.
    pub fn pull(&self, corner: usize, pull: Vec2, turns: usize, loads: &mut Loads) {
        let (point, copy) = self.hull[corner];
        let mut push = Push::new(loads.poses[copy as usize].position, turns);
        push.add(1.0, in_plane(pull), in_plane(point));
        loads.push(copy as usize, 1.0, &push);
    }
}
