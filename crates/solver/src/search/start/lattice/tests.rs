use glam::{DVec2, Mat3A};
use phipack_geometry::Shape;
use phipack_geometry::planar::{Outline, Ring};
use phipack_model::{ContainerShape, Objective, Problem, Rotation};
use rand::SeedableRng;

use super::cell::Cell;
use crate::frame::Frame;
use crate::search::bodies::{Family, with_bodies};
use crate::search::container::SoftContainer;
use crate::search::energy::Scene;
use crate::search::numeric::lanes::Instructions;
use crate::{Random, samples};

fn polygon(points: &[[f64; 2]]) -> Shape {
    Shape::Outline(Outline::new(Ring::polygon(points.iter().copied().map(DVec2::from)), Vec::new()).unwrap())
}

/// The density of the best of a few cells with this many copies of the problem's item, at a light pressure.
fn density(problem: &Problem, members: usize) -> f32 {
    let (frame, mut random) = (Frame::new(problem).unwrap(), Random::seed_from_u64(3));
    with_bodies!(&mut Family::new(&frame, Instructions::best()).unwrap(), bodies => {
        let mut scene = Scene::new(bodies, &frame, SoftContainer::with_pins(&frame, false), Instructions::best());
        let cells = (0..4).map(|_| Cell::dense(&mut scene, &vec![0; members], 30_000_000, &mut random));
        members as f32 / cells.map(|cell| Mat3A::determinant(&cell.edges)).fold(f32::MAX, f32::min)
    })
}

#[test]
fn cells_reach_the_known_densest_packings() {
    let flat = |shape: Shape| samples::problem(vec![shape], 10, ContainerShape::Square);
    let triangle = flat(polygon(&[[0.0, 0.0], [3.0, 0.0], [1.0, 2.0]]));
    let mut turned_by_halves = triangle.clone();
    turned_by_halves.items[0].rotation = Rotation::Listed(vec![0.0, 180.0]);
    let pentagon =
        flat(polygon(&[0.0, 72.0, 144.0, 216.0, 288.0].map(|at| DVec2::from_angle(f64::to_radians(at)).into())));
    let spheres = samples::problem(vec![Shape::Sphere { radius: 1.0 }], 10, ContainerShape::Cube);
    let cases = [
        (flat(Shape::Ellipse { a: 2.0, b: 1.0 }), 1, 0.9069),
        (triangle.clone(), 1, 2.0 / 3.0),
        (triangle, 2, 1.0),
        (turned_by_halves, 2, 1.0),
        (pentagon, 2, 0.9213),
        (Problem { objective: Objective::Volume, ..spheres }, 1, 0.7405),
    ];
    for (problem, members, known) in cases {
        // The pressure leaves shallow overlaps.
        let ratio = density(&problem, members) / known;
        assert!((1.0..1.012).contains(&ratio), "{ratio} times {known}");
    }
}
