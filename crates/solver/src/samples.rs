//! Random shapes and problems for the property tests.

use std::f64::consts::TAU;

use phipack_geometry::planar::{Outline, Ring, Vertex};
use phipack_geometry::spatial::{Smooth, Solid};
use phipack_geometry::{DVec2, Shape};
use phipack_model::{Container, ContainerShape, Item, Objective, Problem, Rotation};
use rand::RngExt;

use crate::Random;

/// A circle, an ellipse, or an outline with convex and concave arcs and perhaps a hole. It is about 1 in radius.
pub fn shape(random: &mut Random) -> Shape {
    match random.random_range(0..6) {
        0 => Shape::Circle { radius: random.random_range(0.1..1.0) },
        1 => Shape::Ellipse { a: random.random_range(0.1..1.0), b: random.random_range(0.1..1.0) },
        _ => Shape::Outline(std::iter::repeat_with(|| outline(random)).flatten().next().unwrap()),
    }
}

fn outline(random: &mut Random) -> Option<Outline> {
    let mut ring = |size: f64| {
        let count = random.random_range(3..8);
        let vertex = |index: i32| {
            let angle = TAU * (f64::from(index) + random.random_range(0.0..0.7)) / f64::from(count);
            let bulge = if random.random() { 0.0 } else { random.random_range(-0.6..0.9) };
            Vertex { point: size * random.random_range(0.5..1.2) * DVec2::from_angle(angle), bulge }
        };
        Ring((0..count).map(vertex).collect())
    };
    let (outer, hole) = (ring(1.0), ring(0.4));
    Outline::new(outer, if random.random() { vec![hole] } else { Vec::new() }).ok()
}

/// `count` freely turning copies of each shape, in a container whose sizes are all free.
pub fn problem(shapes: Vec<Shape>, count: usize, container: ContainerShape) -> Problem {
    let item = |(index, shape)| Item {
        name: format!("item{index}"),
        shape,
        count,
        rotation: Rotation::Free,
        wall: 0.0,
        mirror: false,
        demand: Default::default(),
    };
    Problem {
        name: String::new(),
        container: Container {
            sizes: vec![None; container.size_names().len()],
            shape: container,
            obstacles: Vec::new(),
        },
        objective: Objective::Area,
        max_scale: None,
        clearance: 0.0,
        items: shapes.into_iter().enumerate().map(item).collect(),
        distances: Vec::new(),
        separable: false,
        stock: Vec::new(),
    }
}

/// One of each 2D container.
pub fn containers() -> [ContainerShape; 6] {
    let points = vec![DVec2::new(-1.0, -1.0), DVec2::new(-0.5, 1.5), DVec2::new(1.5, -0.5)];
    [
        ContainerShape::Rectangle,
        ContainerShape::Square,
        ContainerShape::Circle,
        ContainerShape::Polygon(phipack_model::Polygon::new(points).unwrap()),
        ContainerShape::Hull { vertices: None },
        ContainerShape::Hull { vertices: Some(4) },
    ]
}

/// One of each 3D container.
pub fn solid_containers() -> [ContainerShape; 4] {
    [ContainerShape::Box, ContainerShape::Cube, ContainerShape::Sphere, ContainerShape::Cylinder]
}

/// An ellipsoid, a cylinder or a capsule, in turn.
pub fn smooth(index: usize, random: &mut Random) -> Shape {
    let [a, b, c] = [(); 3].map(|()| random.random_range(0.2..0.8));
    let smooth = [Smooth::ellipsoid([a, b, c].into()), Smooth::cylinder(a, 2.0 * b), Smooth::capsule(a, b)][index % 3];
    Shape::Solid(Solid::from_smooth(smooth).unwrap())
}
