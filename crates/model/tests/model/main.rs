//! The check and validation of problems.

mod check;
mod pinned;
mod removal;
mod solids;
mod stock;
mod validate;

use phipack_geometry::planar::{Outline, Ring};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{
    Container, ContainerShape, Item, Layout, Objective, Placement, Pose, Problem, Rotation, Violation,
};

const DISC: Shape = Shape::Circle { radius: 1.0 };

/// Checks a layout whose poses are in the order of the problem's copies.
fn check(problem: &Problem, layout: &Layout) -> Result<f64, Vec<Violation>> {
    let placements = problem.placements(layout.placements.iter().map(|placement| placement.pose));
    phipack_model::check(problem, &Layout { placements, ..layout.clone() }.into())
}

fn at(item: usize, x: f64, y: f64) -> Placement {
    Placement::new(item, Pose::Planar { position: DVec2::new(x, y), degrees: 0.0 })
}

fn polygon(points: &[[f64; 2]]) -> Ring {
    Ring::polygon(points.iter().map(|&point| DVec2::from(point)))
}

/// With a corner at the origin.
fn rectangle(width: f64, height: f64) -> Shape {
    Shape::Outline(Outline::new(polygon(&[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]), vec![]).unwrap())
}

/// Items named a, b, ... in a strip of this height.
fn strip(height: f64, items: &[(Shape, usize)]) -> Problem {
    let item = |((shape, count), name): (&(Shape, usize), char)| Item {
        name: name.into(),
        shape: shape.clone(),
        count: *count,
        rotation: Rotation::Free,
        wall: 0.0,
        mirror: false,
        demand: Default::default(),
    };
    Problem {
        name: "test".into(),
        container: Container::new(ContainerShape::Rectangle, vec![None, Some(height)]),
        objective: Objective::Size,
        max_scale: None,
        clearance: 0.0,
        items: items.iter().zip('a'..).map(item).collect(),
        distances: Vec::new(),
        stock: Vec::new(),
        separable: false,
    }
}
