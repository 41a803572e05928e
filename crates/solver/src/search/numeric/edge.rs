//! A straight edge in single precision, with the inside on its left.

use glam::{DVec2, Vec2};

/// Two edges are equally far from a point beyond their common corner, but only the one that faces the point tells its
/// side. Counting the way along an edge a little more picks that one.
pub const ALONG_BIAS: f32 = 1.002;

#[derive(Clone, Copy)]
pub struct Edge {
    pub start: Vec2,
    pub direction: Vec2,
    pub length: f32,
}

impl Edge {
    pub fn new([start, end]: [DVec2; 2]) -> Self {
        let (direction, length) = (end - start).normalize_and_length();
        Self { start: start.as_vec2(), direction: direction.as_vec2(), length: length as f32 }
    }

    pub fn squared_distance(&self, point: Vec2) -> f32 {
        let (along, across) = (self.direction.dot(point - self.start), self.direction.perp_dot(point - self.start));
        let beyond = (-along).max(along - self.length).max(0.0);
        across * across + ALONG_BIAS * beyond * beyond
    }

    /// The distance of a point for which this edge is the nearest, negative inside, and the direction in which it grows.
    pub fn signed_distance(&self, point: Vec2) -> (f32, Vec2) {
        let offset = point - self.start;
        let along = self.direction.dot(offset);
        let beyond = along - along.clamp(0.0, self.length);
        let across = offset.perp_dot(self.direction);
        let outward = -self.direction.perp();
        if beyond == 0.0 {
            return (across, outward);
        }
        let distance = (across * across + beyond * beyond).sqrt().copysign(across);
        (distance, (across * outward + beyond * self.direction) / distance)
    }
}
