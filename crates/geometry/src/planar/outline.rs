//! Closed boundaries of lines and arcs.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{Edge, Motion};

/// A corner of a ring, with the bulge of the edge that starts there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vertex {
    pub point: DVec2,
    pub bulge: f64,
}

/// A closed chain of lines and arcs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ring(pub Vec<Vertex>);

/// A region of the plane. Its material lies left of every edge: the outer ring runs counter-clockwise, holes clockwise.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub outer: Ring,
    pub holes: Vec<Ring>,
}

impl Ring {
    /// A ring of straight edges.
    pub fn polygon(points: impl IntoIterator<Item = DVec2>) -> Self {
        Self(points.into_iter().map(|point| Vertex { point, bulge: 0.0 }).collect())
    }

    /// A counter-clockwise circle, as two half turns.
    pub fn circle(centre: DVec2, radius: f64) -> Self {
        Self([radius, -radius].map(|x| Vertex { point: centre + x * DVec2::X, bulge: 1.0 }).to_vec())
    }

    /// A counter-clockwise rectangle about the origin.
    pub fn rectangle(width: f64, height: f64) -> Self {
        let half = DVec2::new(width, height) / 2.0;
        Self::polygon([-half, half.with_y(-half.y), half, half.with_x(-half.x)])
    }

    /// A counter-clockwise arc about the origin, between two angles in degrees, and the chord that closes it.
    pub fn segment(radius: f64, from: f64, to: f64) -> Result<Self, &'static str> {
        let sweep = (to - from).rem_euclid(360.0);
        if sweep == 0.0 {
            return Err("from and to are the same direction; a whole disc is a circle");
        }
        let vertex = |degrees: f64, bulge| Vertex { point: radius * DVec2::from_angle(degrees.to_radians()), bulge };
        Ok(Self(vec![vertex(from, (sweep.to_radians() / 4.0).tan()), vertex(to, 0.0)]))
    }

    pub fn edge(&self, index: usize) -> Edge {
        let (here, next) = (self.0[index], self.0[(index + 1) % self.0.len()]);
        Edge { start: here.point, end: next.point, bulge: here.bulge }
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        (0..self.0.len()).map(|index| self.edge(index))
    }

    /// The enclosed area, negative where the ring runs clockwise.
    pub fn area(&self) -> f64 {
        // Measured from a vertex, so that a ring far from the origin keeps its digits.
        let origin = self.0.first().map_or(DVec2::ZERO, |vertex| vertex.point);
        self.edges().map(|edge| (edge.start - origin).perp_dot(edge.end - origin) / 2.0 + edge.segment_area()).sum()
    }

    pub fn perimeter(&self) -> f64 {
        self.edges().map(|edge| edge.length()).sum()
    }

    /// How far the ring reaches along the unit `direction`.
    pub fn support(&self, direction: DVec2) -> f64 {
        self.edges().map(|edge| direction.dot(edge.support_point(direction))).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The lowest and the highest corner of the bounding box.
    pub fn bounds(&self) -> (DVec2, DVec2) {
        let low = -DVec2::new(self.support(DVec2::NEG_X), self.support(DVec2::NEG_Y));
        (low, DVec2::new(self.support(DVec2::X), self.support(DVec2::Y)))
    }

    pub fn moved(&self, motion: &Motion) -> Self {
        Self(self.0.iter().map(|vertex| Vertex { point: motion.apply(vertex.point), bulge: vertex.bulge }).collect())
    }

    /// The same curve, run the other way.
    pub fn reversed(&self) -> Self {
        let edges = (0..self.0.len()).rev().map(|index| self.edge(index));
        Self(edges.map(|edge| Vertex { point: edge.end, bulge: 0.0 - edge.bulge }).collect())
    }

    /// The ring with its x negated, in the winding that it had.
    pub fn mirrored(&self) -> Self {
        let mirror =
            |vertex: &Vertex| Vertex { point: vertex.point.with_x(-vertex.point.x), bulge: 0.0 - vertex.bulge };
        Self(self.0.iter().map(mirror).collect()).reversed()
    }

    /// The corners of a polygon that stays within `tolerance` of the ring. They lie on the ring.
    pub fn flattened(&self, tolerance: f64) -> Vec<DVec2> {
        // A chord across the angle t strays r t^2 / 8 from its arc.
        let steps = |edge: &Edge| match edge.arc() {
            Some(arc) if edge.sagitta() > tolerance => (arc.sweep.abs() * (arc.radius / tolerance / 8.0).sqrt()).ceil(),
            _ => 1.0,
        };
        self.edges().flat_map(|edge| edge.split(steps(&edge) as usize)).map(|edge| edge.start).collect()
    }
}

impl Outline {
    /// The outer ring, then the holes.
    pub fn rings(&self) -> impl Iterator<Item = &Ring> + Clone {
        std::iter::once(&self.outer).chain(&self.holes)
    }

    pub fn area(&self) -> f64 {
        self.rings().map(Ring::area).sum()
    }

    pub fn mirrored(&self) -> Self {
        Self { outer: self.outer.mirrored(), holes: self.holes.iter().map(Ring::mirrored).collect() }
    }

    pub fn moved(&self, motion: &Motion) -> Self {
        Self { outer: self.outer.moved(motion), holes: self.holes.iter().map(|hole| hole.moved(motion)).collect() }
    }
}
