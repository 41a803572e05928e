//! A simple cover of an item's shape, with its holes filled.

use std::f64::consts::{PI, TAU};

use phipack_geometry::planar::Ring;
use phipack_geometry::{DVec2, DVec3, Shape};

/// Arcs become chords that stray by this share of the ring's perimeter.
const FLATNESS: f64 = 2e-4;
const ELLIPSE_SIDES: usize = 48;
/// Arcs whose centres are this near are of one circle.
const SAME_CENTRE: f64 = 1e-11;

pub struct Envelope {
    pub surface: Surface,
    /// Points whose convex hull is that of the surface. In the plane they are its corners, in order.
    pub corners: Vec<DVec3>,
    /// The shape lies within this distance of what the surface encloses.
    pub rounding: f64,
    /// A ball that holds the shape.
    pub centre: DVec3,
    pub radius: f64,
    pub content: f64,
    /// The half axes of an ellipse.
    pub half_axes: Option<DVec2>,
    pub dimension: usize,
}

pub enum Surface {
    /// The centre of a circle or a sphere.
    Point,
    Polygon(Vec<DVec3>),
    /// Convex polygons in space.
    Faces(Vec<Vec<DVec3>>),
}

impl Envelope {
    pub fn new(shape: &Shape) -> Self {
        let (surface, corners, rounding) = match shape {
            Shape::Circle { radius } | Shape::Sphere { radius } => (Surface::Point, vec![DVec3::ZERO], *radius),
            Shape::Ellipse { a, b } if a == b => (Surface::Point, vec![DVec3::ZERO], *a),
            Shape::Ellipse { a, b } => {
                let step = TAU / ELLIPSE_SIDES as f64;
                let half_axes = DVec2::new(*a, *b) / (step / 2.0).cos();
                let corner = |side: usize| half_axes * DVec2::from_angle(step * (side as f64 + 0.5));
                polygon((0..ELLIPSE_SIDES).map(corner).collect(), 0.0)
            }
            Shape::Outline(outline) => match circle_of(&outline.outer) {
                Some((centre, radius)) => (Surface::Point, vec![centre.extend(0.0)], radius),
                None => {
                    let (points, stray) = flattened(&outline.outer);
                    polygon(points, stray)
                }
            },
            Shape::Solid(solid) => {
                let faces = solid.parts().iter().flat_map(|part| {
                    part.faces.iter().map(|face| face.corners.iter().map(|corner| part.vertices[*corner]).collect())
                });
                let vertices = solid.parts().iter().flat_map(|part| part.vertices.iter().copied());
                (Surface::Faces(faces.collect()), vertices.collect(), 0.0)
            }
        };
        let (low, high) = bounds(corners.iter().copied());
        let farthest = |from: DVec3| corners.iter().map(|corner| corner.distance(from)).fold(0.0, f64::max);
        let middle = low.midpoint(high);
        let centre = if farthest(middle) < farthest(DVec3::ZERO) { middle } else { DVec3::ZERO };
        Self {
            radius: farthest(centre) + rounding,
            content: if let Shape::Outline(outline) = shape { outline.outer.area() } else { shape.content() },
            half_axes: if let Shape::Ellipse { a, b } = shape { Some(DVec2::new(*a, *b)) } else { None },
            dimension: shape.dimension(),
            surface,
            corners,
            rounding,
            centre,
        }
    }

    /// The share of a ball of this radius that it would fill.
    pub fn share_of_ball(&self, radius: f64) -> f64 {
        self.content / if self.dimension == 2 { PI * radius * radius } else { 4.0 / 3.0 * PI * radius.powi(3) }
    }

    /// How many edges or faces it has.
    pub fn detail(&self) -> usize {
        match &self.surface {
            Surface::Point => 1,
            Surface::Polygon(points) => points.len(),
            Surface::Faces(faces) => faces.len(),
        }
    }
}

fn polygon(points: Vec<DVec2>, rounding: f64) -> (Surface, Vec<DVec3>, f64) {
    let in_space = |points: &[DVec2]| points.iter().map(|point| point.extend(0.0)).collect();
    (Surface::Polygon(in_space(&points)), in_space(&convex_hull(points)), rounding)
}

/// The corners of a polygon along the ring, and how far it strays from it.
pub fn flattened(ring: &Ring) -> (Vec<DVec2>, f64) {
    if ring.0.iter().all(|vertex| vertex.bulge == 0.0) {
        return (ring.0.iter().map(|vertex| vertex.point).collect(), 0.0);
    }
    let stray = FLATNESS * ring.perimeter();
    (ring.flattened(stray), stray)
}

/// The centre and the radius, if the ring is a circle.
pub fn circle_of(ring: &Ring) -> Option<(DVec2, f64)> {
    let first = ring.edge(0).arc()?;
    let is_on_it = |centre: DVec2| centre.distance(first.centre) < SAME_CENTRE;
    ring.edges().all(|edge| edge.arc().is_some_and(|arc| is_on_it(arc.centre))).then_some((first.centre, first.radius))
}

/// The lowest and the highest corner of the box around the points.
pub fn bounds(points: impl Iterator<Item = DVec3>) -> (DVec3, DVec3) {
    points.fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |(low, high), point| (low.min(point), high.max(point)))
}

/// The counter-clockwise corners of the points' convex hull (Andrew's monotone chain).
pub fn convex_hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull: Vec<DVec2> = Vec::new();
    for _ in 0..2 {
        let floor = hull.len();
        for &point in &points {
            while matches!(hull[floor..], [.., a, b] if (b - a).perp_dot(point - b) <= 0.0) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}

/// Replaces `inside` with the part of a convex polygon between `low` and `high` along an axis.
pub fn clip(polygon: &[DVec3], axis: usize, low: f64, high: f64, inside: &mut Vec<DVec3>) {
    inside.clear();
    let Some(mut from) = polygon.last() else { return };
    for to in polygon {
        for level in if from[axis] < to[axis] { [low, high] } else { [high, low] } {
            if (from[axis] - level) * (to[axis] - level) < 0.0 {
                inside.push(from.lerp(*to, (level - from[axis]) / (to[axis] - from[axis])));
            }
        }
        if (low..=high).contains(&to[axis]) {
            inside.push(*to);
        }
        from = to;
    }
}
