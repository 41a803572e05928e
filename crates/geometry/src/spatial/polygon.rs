//! Planes, and flat convex polygons in space.

use glam::DVec3;

/// The points `p` with `normal . p = offset`. The unit normal points to the front.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub normal: DVec3,
    pub offset: f64,
}

impl Plane {
    pub fn through(point: DVec3, normal: DVec3) -> Self {
        Self { normal, offset: normal.dot(point) }
    }

    /// How far the point lies in front.
    pub fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    pub fn flipped(&self) -> Self {
        Self { normal: -self.normal, offset: -self.offset }
    }
}

/// A flat convex polygon. Its corners run counter-clockwise, seen from the front.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    pub corners: Vec<DVec3>,
    pub normal: DVec3,
}

impl Polygon {
    /// `None` where the triangle has no area.
    pub fn triangle([a, b, c]: [DVec3; 3]) -> Option<Self> {
        Some(Self { corners: vec![a, b, c], normal: (b - a).cross(c - a).try_normalize()? })
    }

    pub fn plane(&self) -> Plane {
        Plane::through(self.corners[0], self.normal)
    }

    pub fn edges(&self) -> impl Iterator<Item = [DVec3; 2]> {
        let count = self.corners.len();
        (0..count).map(move |index| [self.corners[index], self.corners[(index + 1) % count]])
    }

    pub fn area(&self) -> f64 {
        let first = self.corners[0];
        self.corners.windows(2).map(|edge| (edge[0] - first).cross(edge[1] - first).length()).sum::<f64>() / 2.0
    }

    /// The mean of the corners.
    pub fn centre(&self) -> DVec3 {
        self.corners.iter().sum::<DVec3>() / self.corners.len() as f64
    }

    /// The least and the greatest height of a corner over the plane.
    pub fn heights(&self, plane: &Plane) -> (f64, f64) {
        let heights = self.corners.iter().map(|corner| plane.height(*corner));
        heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), height| (low.min(height), high.max(height)))
    }

    /// The pieces behind and in front of the plane. Corners within `tolerance` count as lying on it, and a polygon
    /// in the plane goes to the side of its solid: behind, if it faces the same way as the plane.
    pub fn split(self, plane: &Plane, tolerance: f64) -> [Option<Self>; 2] {
        let (low, high) = self.heights(plane);
        match (low < -tolerance, high > tolerance) {
            (true, true) => [*plane, plane.flipped()].map(|side| Some(self.behind(&side, tolerance))),
            (true, false) => [Some(self), None],
            (false, false) if self.normal.dot(plane.normal) > 0.0 => [Some(self), None],
            (false, _) => [None, Some(self)],
        }
    }

    /// Clips as Sutherland and Hodgman (1974) do.
    fn behind(&self, plane: &Plane, tolerance: f64) -> Self {
        let mut corners = Vec::with_capacity(self.corners.len() + 1);
        for [here, next] in self.edges() {
            let (from, to) = (plane.height(here), plane.height(next));
            if from <= tolerance {
                corners.push(here);
            }
            if from.min(to) < -tolerance && from.max(to) > tolerance {
                corners.push(here.lerp(next, from / (from - to)));
            }
        }
        Self { corners, normal: self.normal }
    }
}
