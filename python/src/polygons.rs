//! The shapes of a 2D layout with straight edges alone, where they lie in their container.

use phipack_geometry::planar::{Motion, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Layout, Problem};

/// The outer ring, then the holes.
pub type Polygon = Vec<Vec<[f64; 2]>>;

/// Tolerances, as shares of the root of a ring's area. The limits keep a ring from collapsing, or filling the memory.
const USUAL: f64 = 1e-4;
const FINEST: f64 = 1e-9;
const COARSEST: f64 = 1e-2;

pub fn copies(problem: &Problem, layout: &Layout, tolerance: Option<f64>) -> Vec<Polygon> {
    let tolerance = tolerance.map(|tolerance| tolerance / layout.scale);
    let copies = layout.placements.iter().map(|placement| {
        let shape = placement.shape(&problem.items[placement.item].shape);
        polygon(&shape, &placement.pose.motion(layout.scale), tolerance)
    });
    copies.collect()
}

/// The container, and its obstacles.
pub fn room(problem: &Problem, layout: &Layout, tolerance: Option<f64>) -> (Polygon, Vec<Polygon>) {
    let at_rest = Motion::new(DVec2::ZERO, 0.0, 1.0);
    let container = polygon(&Shape::Outline(layout.outline(problem)), &at_rest, tolerance);
    let obstacles = layout.container(problem).obstacles.iter();
    (container, obstacles.map(|obstacle| polygon(&obstacle.shape, &obstacle.pose.motion(1.0), tolerance)).collect())
}

fn polygon(shape: &Shape, motion: &Motion, tolerance: Option<f64>) -> Polygon {
    let rings = match shape {
        Shape::Circle { radius } => vec![ellipse(DVec2::splat(*radius), tolerance)],
        Shape::Ellipse { a, b } => vec![ellipse(DVec2::new(*a, *b), tolerance)],
        Shape::Outline(outline) => outline.rings().map(|ring| corners(ring, tolerance)).collect(),
        Shape::Sphere { .. } | Shape::Solid(_) => Vec::new(),
    };
    rings.iter().map(|ring| ring.iter().map(|&point| motion.apply(point).to_array()).collect()).collect()
}

fn ellipse(half_axes: DVec2, tolerance: Option<f64>) -> Vec<DVec2> {
    let tolerance = tolerance.map(|tolerance| tolerance / half_axes.max_element());
    corners(&Ring::circle(DVec2::ZERO, 1.0), tolerance).into_iter().map(|point| point * half_axes).collect()
}

fn corners(ring: &Ring, tolerance: Option<f64>) -> Vec<DVec2> {
    let size = ring.area().abs().sqrt();
    let share = tolerance.map_or(USUAL, |tolerance| (tolerance / size).clamp(FINEST, COARSEST));
    ring.flattened(share * size)
}
