//! The outline of a pinned body, as circles meet it.

use glam::Vec2;
use phipack_geometry::Shape;

use crate::search::bodies::contacts::Sink;
use crate::search::bodies::interface::Measures;
use crate::search::bodies::sketched::Sketched;
use crate::search::numeric::edge::Edge;
use crate::search::numeric::field::DistanceField;
use crate::search::numeric::pose::{Pose, in_plane};

/// How far the edges may stray from the shape, where an average item has area 1.
const TOLERANCE: f64 = 5e-4;
/// The field has to tell only inside from outside.
const BAND: f32 = 0.01;

pub struct Rim {
    pub measures: Measures,
    /// Each edge, with the direction of the one before it.
    edges: Vec<(Edge, Vec2)>,
    field: DistanceField,
}

/// Where a rim lies, and the factor on its size.
#[derive(Clone)]
pub struct PinnedRim {
    position: Vec2,
    heading: Vec2,
    growth: f32,
}

impl PinnedRim {
    pub fn new(pose: &Pose, growth: f32) -> Self {
        Self { position: pose.position.truncate(), heading: pose.heading(), growth }
    }

    fn to_own(&self, point: Vec2) -> Vec2 {
        Vec2::new(self.heading.x, -self.heading.y).rotate(point - self.position) / self.growth
    }
}

impl Rim {
    /// `None` unless the shape is flat.
    pub fn new(shape: &Shape) -> Option<Self> {
        let sketch = shape.sketch(TOLERANCE)?;
        let mut edges = Vec::new();
        for ring in &sketch.rings {
            let edge = |start: usize| Edge::new([ring[start % ring.len()], ring[(start + 1) % ring.len()]]);
            edges.extend((0..ring.len()).map(|before| (edge(before + 1), edge(before).direction)));
        }
        let outline = Sketched::new(shape, &sketch, Vec::new());
        Some(Self { measures: outline.measures, edges, field: DistanceField::new(&outline.edges, BAND) })
    }

    pub fn covers(&self, pinned: &PinnedRim, point: Vec2) -> bool {
        self.field.covers(pinned.to_own(point))
    }

    /// The summed squared depths of a circle at every edge and corner that it faces. The sink gets the rim's contacts.
    pub fn overlap<S: Sink>(&self, pinned: &PinnedRim, centre: Vec2, radius: f32, sink: &mut S) -> f32 {
        let own_centre = pinned.to_own(centre);
        let own_radius = radius / pinned.growth;
        if self.field.lower_bound(own_centre) >= own_radius {
            return 0.0;
        }
        let mut energy = 0.0;
        let mut touch = |distance: f32, away: Vec2| {
            let depth = radius - pinned.growth * distance;
            let normal = pinned.heading.rotate(away);
            energy += depth * depth;
            sink.add(depth, in_plane(normal), in_plane(centre - pinned.growth * distance * normal));
        };
        if self.field.covers(own_centre) {
            let (distance, away) = self.field.distance(own_centre);
            touch(distance, away);
            return energy;
        }
        for (edge, before) in &self.edges {
            let offset = own_centre - edge.start;
            let along = edge.direction.dot(offset);
            let across = offset.perp_dot(edge.direction);
            if (0.0..edge.length).contains(&along) && (0.0..own_radius).contains(&across) {
                touch(across, -edge.direction.perp());
            } else if along < 0.0
                && before.dot(offset) >= 0.0
                && before.perp_dot(edge.direction) > 0.0
                && offset.length_squared() < own_radius * own_radius
            {
                touch(offset.length(), offset.normalize_or_zero());
            }
        }
        energy
    }
}
