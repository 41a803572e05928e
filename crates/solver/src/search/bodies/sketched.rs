//! A 2D shape as the convex pieces of a polygon close to it.

use glam::{DVec2, Vec2, Vec3A};
use phipack_geometry::Shape;
use phipack_geometry::planar::Sketch;
use phipack_model::Item;

use super::interface::Measures;
use crate::search::numeric::convex_hull::convex_hull;
use crate::search::numeric::pose::in_plane;

/// How far a sketch may stray from its shape, where an average item has area 1.
const SKETCH_TOLERANCE: f64 = 0.003;
const FINE_TOLERANCE: f64 = 0.0002;
/// A sketch with more corners than this is made coarser, up to a point.
const MOST_CORNERS: usize = 32;
/// That point, and the same as a share of the square root of the shape's area.
const COARSEST: f64 = 0.008;
const COARSEST_SHARE: f64 = 0.02;
/// A sketch with more slack than this is coarse.
const COARSE_SLACK: f32 = 3e-4;
const MOST_PIECE_CORNERS: usize = 32;

#[derive(Clone)]
pub struct Sketched {
    pub measures: Measures,
    /// Counter-clockwise.
    pub pieces: Vec<Vec<DVec2>>,
    pub edges: Vec<[Vec2; 2]>,
    pub hull: Vec<Vec2>,
}

impl Sketched {
    /// One for each item; `None` unless all are flat.
    pub fn of_items(items: &[Item]) -> Option<Vec<Self>> {
        let sketched = |item: &Item| {
            let sketch = sketch(&item.shape)?;
            Some(Self::new(&item.shape, &sketch, sketch.pieces(MOST_PIECE_CORNERS)))
        };
        items.iter().map(sketched).collect()
    }

    /// Whether the true shapes need a last pass of their own.
    pub fn are_coarse(outlines: &[Self]) -> bool {
        outlines.iter().any(|outline| outline.measures.slack > COARSE_SLACK)
    }

    pub fn new(shape: &Shape, sketch: &Sketch, pieces: Vec<Vec<DVec2>>) -> Self {
        let rings = sketch.rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let edges: Vec<[Vec2; 2]> = rings.map(|(start, end)| [start.as_vec2(), end.as_vec2()]).collect();
        let mut corners: Vec<(Vec2, u32)> = edges.iter().map(|[start, _]| (*start, 0)).collect();
        let mut hull = Vec::new();
        convex_hull(&mut corners, &mut hull);
        let moment: f32 = edges.iter().map(|&[a, b]| a.perp_dot(b) * (a.dot(a) + a.dot(b) + b.dot(b)) / 12.0).sum();
        let measures = Measures {
            radius: (2.0 * moment.abs() / shape.content() as f32).sqrt(),
            reach: corners.iter().map(|(corner, _)| corner.length()).fold(0.0, f32::max),
            slack: sketch.slack as f32,
            is_ball: matches!(shape, Shape::Circle { .. }),
            cost: 300 + 150 * pieces.len() as u64 + 20 * edges.len() as u64,
        };
        Self { measures, pieces, edges, hull: hull.into_iter().map(|(corner, _)| corner).collect() }
    }

    /// Visits the corners of the hull, at this position and heading.
    #[inline(always)]
    pub fn tips(&self, position: Vec2, heading: Vec2, mut visit: impl FnMut(Vec3A, f32)) {
        self.hull.iter().for_each(|corner| visit(in_plane(position + heading.rotate(*corner)), 0.0));
    }
}

fn sketch(shape: &Shape) -> Option<Sketch> {
    let mut tolerance = SKETCH_TOLERANCE;
    let coarse = loop {
        let sketch = shape.sketch(tolerance)?;
        if sketch.corner_count() <= MOST_CORNERS || tolerance > COARSEST.min(COARSEST_SHARE * shape.content().sqrt()) {
            break sketch;
        }
        tolerance *= 1.3;
    };
    // What a sketch leaves out is paid for in room, which costs more than a few corners.
    let fine = shape.sketch(FINE_TOLERANCE)?;
    Some(if 2 * fine.corner_count() <= 3 * coarse.corner_count().min(MOST_CORNERS) { fine } else { coarse })
}
