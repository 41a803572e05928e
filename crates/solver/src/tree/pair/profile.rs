//! One item of the pair, about its middle: the signed distance to it, and polygons inside its hull.

use std::cell::OnceCell;

use phipack_geometry::planar::{Edge, Feature, Hull, Motion, Outline, Ring};
use phipack_geometry::{DVec2, Shape};

/// The polygons inside the hull miss it by 1/4, 1/16 and so on, this many times.
const POLYGONS: usize = 16;
/// The deepest point is looked for on a grid of this many points each way.
const GRID: i32 = 15;
/// The reach is measured on a polygon this near the hull, and rounded up by twice as much.
const REACH_TOLERANCE: f64 = 1e-4;

pub struct Profile {
    pub sides: Vec<Side>,
    /// The centre and radius of a large circle inside.
    pub core: (DVec2, f64),
    /// The item with its wall clearance lies within this distance of the origin.
    pub reach: f64,
    /// From the item's own coordinates to the profile's.
    pub motion: Motion,
    outline: Outline,
    wall: f64,
    polygons: [OnceCell<Vec<DVec2>>; POLYGONS],
}

pub struct Side {
    pub edge: Edge,
    pub length: f64,
    /// Positive where the side is convex.
    pub curvature: f64,
    /// The directions of travel at the start and the end.
    tangents: [DVec2; 2],
    /// At the start and the end, the sum of the outward normals of the two sides that meet there.
    outward: [DVec2; 2],
    /// The index of the side that starts where this one ends.
    pub next: usize,
}

/// The boundary as seen from a point.
#[derive(Clone, Copy, Default)]
pub struct Nearest {
    /// Negative inside.
    pub distance: f64,
    pub side: usize,
    /// The gradient of the distance.
    pub normal: DVec2,
    /// The distance to the side's line or circle grows by at most half this times the square of a move, beyond its
    /// gradient.
    pub bend: f64,
    /// No other side comes nearer than this. It is 0 where a corner is the nearest point.
    pub room: f64,
}

impl Profile {
    /// `None` unless the shape is made of lines and circular arcs. Lengths come out divided by `unit`.
    pub fn new(shape: &Shape, wall: f64, unit: f64) -> Option<Self> {
        let outline = outline(shape)?;
        let (low, high) = outline.outer.bounds();
        let motion = Motion::new(-low.midpoint(high) / unit, 0.0, unit.recip());
        let outline = outline.moved(&motion);
        let wall = wall / unit;
        let mut sides = Vec::new();
        for ring in outline.rings() {
            let first = sides.len();
            sides.extend((0..ring.0.len()).map(|index| Side::new(ring, index, first)));
        }
        let distances = inner_polygon(&outline.outer, wall, REACH_TOLERANCE).into_iter().map(DVec2::length);
        let reach = distances.fold(0.0, f64::max) + 2.0 * REACH_TOLERANCE;
        let mut profile =
            Self { sides, core: (DVec2::ZERO, 0.0), reach, motion, outline, wall, polygons: Default::default() };
        let cell = |index: i32| DVec2::new(f64::from(index % GRID - GRID / 2), f64::from(index / GRID - GRID / 2));
        let grid = (0..GRID * GRID).map(|index| cell(index) * (high - low) / unit / f64::from(GRID));
        let corner = (profile.sides[0].edge.start, 0.0);
        profile.core =
            grid.map(|at| (at, -profile.nearest(at).distance)).fold(corner, |a, b| if b.1 > a.1 { b } else { a });
        Some(profile)
    }

    /// A convex polygon inside the hull of the item and its wall clearance, within about `tolerance` of it.
    pub fn polygon(&self, tolerance: f64) -> &[DVec2] {
        let index = ((-tolerance.log2() / 2.0) as usize).min(POLYGONS - 1);
        self.polygons[index]
            .get_or_init(|| inner_polygon(&self.outline.outer, self.wall, 0.25_f64.powi(index as i32 + 1)))
    }

    /// The exact hull of the moved item and its wall clearance.
    pub fn hull(&self, motion: &Motion) -> Hull {
        let features = self
            .outline
            .outer
            .edges()
            .flat_map(|edge| Feature::of_arc(edge).into_iter().chain([Feature::Corner(edge.start)]));
        Hull::of(features.map(|feature| Hull::of_feature(&feature, motion, self.wall * motion.scale)).collect())
    }

    pub fn nearest(&self, point: DVec2) -> Nearest {
        let mut best = Nearest { distance: f64::INFINITY, ..Nearest::default() };
        let mut second = f64::INFINITY;
        let mut outside = f64::INFINITY;
        for (index, side) in self.sides.iter().enumerate() {
            let seen = side.seen_from(point);
            if seen.distance >= 0.0 {
                outside = outside.min(seen.distance);
            }
            second = second.min(seen.distance.abs().max(best.distance.abs()));
            if seen.distance.abs() < best.distance.abs() {
                best = Nearest { side: index, ..seen };
            }
        }
        // Beside a cusp, sides that face both ways are equally near. Outside is the answer that prunes nothing.
        if best.distance < 0.0 && outside < 1e-12 - best.distance {
            return Nearest { distance: outside, normal: -best.normal, room: 0.0, ..best };
        }
        Nearest { room: best.room.min(second), ..best }
    }
}

impl Side {
    fn new(ring: &Ring, index: usize, first: usize) -> Self {
        let edge = ring.edge(index);
        let count = ring.0.len();
        let tangents = [edge.tangent_at(0.0), edge.tangent_at(1.0)];
        let (before, after) = (ring.edge((index + count - 1) % count), ring.edge((index + 1) % count));
        let outward =
            [before.tangent_at(1.0) + tangents[0], tangents[1] + after.tangent_at(0.0)].map(|sum| -sum.perp());
        let length = edge.length();
        Self { edge, length, curvature: edge.sweep() / length, tangents, outward, next: first + (index + 1) % count }
    }

    fn seen_from(&self, point: DVec2) -> Nearest {
        let (from_start, from_end) = (point - self.edge.start, point - self.edge.end);
        let (past_start, short_of_end) =
            (from_start.dot(self.tangents[0]) >= 0.0, from_end.dot(self.tangents[1]) <= 0.0);
        let is_beside =
            if self.edge.bulge.abs() > 1.0 { past_start || short_of_end } else { past_start && short_of_end };
        if is_beside {
            // This form needs no centre, so it is as precise for a flat arc as for a line.
            let outward = -self.tangents[0].perp();
            let radial = outward + self.curvature * from_start;
            let stretch = radial.length().max(1e-300);
            let distance = (outward + radial).dot(from_start) / (1.0 + stretch);
            let bend = self.curvature.max(0.0) / stretch;
            return Nearest { distance, side: 0, normal: radial / stretch, bend, room: f64::INFINITY };
        }
        let end = usize::from(from_end.length_squared() < from_start.length_squared());
        let away = [from_start, from_end][end];
        let length = away.length();
        let distance = if away.dot(self.outward[end]) < -1e-6 * length { -length } else { length };
        Nearest { distance, normal: away * distance.recip().clamp(-1e300, 1e300), ..Nearest::default() }
    }
}

pub fn outline(shape: &Shape) -> Option<Outline> {
    let disc = |radius: f64| Some(Outline { outer: Ring::circle(DVec2::ZERO, radius), holes: Vec::new() });
    match shape {
        Shape::Outline(outline) => Some(outline.clone()),
        Shape::Circle { radius } => disc(*radius),
        Shape::Ellipse { a, b } if a == b => disc(*a),
        _ => None,
    }
}

/// Points of the grown ring's hull, with one more added wherever it lies over `tolerance` beyond their polygon.
fn inner_polygon(ring: &Ring, wall: f64, tolerance: f64) -> Vec<DVec2> {
    let arcs: Vec<Feature> = ring.edges().filter_map(Feature::of_arc).collect();
    let support = |normal: DVec2| {
        let points = ring.0.iter().map(|vertex| vertex.point).chain(arcs.iter().map(|arc| arc.support(normal).point));
        points.max_by(|a, b| normal.dot(*a).total_cmp(&normal.dot(*b))).unwrap_or_default() + wall * normal
    };
    let mut corners = vec![support(DVec2::X)];
    let mut ahead = [DVec2::X, DVec2::NEG_Y, DVec2::NEG_X, DVec2::Y].map(support).to_vec();
    while let Some(&next) = ahead.last() {
        let here = corners[corners.len() - 1];
        match (here - next).perp().try_normalize().map(|normal| (normal, support(normal))) {
            Some((normal, point)) if normal.dot(point - here) > tolerance => ahead.push(point),
            Some(_) => corners.extend(ahead.pop()),
            None => drop(ahead.pop()),
        }
    }
    corners.pop();
    corners
}
