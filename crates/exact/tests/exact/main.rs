//! Hand-made packings that touch, overlap by one unit in the last place, or are just apart.

mod proof;
mod repair;

use phipack_exact::{Unproven, make_strict, prove};
use phipack_geometry::planar::{Outline, Ring};
use phipack_geometry::spatial::{Mesh, Solid};
use phipack_geometry::{DQuat, DVec2, DVec3, Shape};
use phipack_model::{Container, ContainerShape, Item, Layout, Pose, Problem, Solution, default_objective};

/// Some tens of units in the last place of the coordinates here.
const HAIR: f64 = 5e-14;
/// An overlap that the ordinary check lets pass.
const OVERLAP: f64 = 1e-10;
const DISC: Shape = Shape::Circle { radius: 1.0 };
const BALL: Shape = Shape::Sphere { radius: 1.0 };

struct Case {
    problem: Problem,
    layout: Layout,
}

impl Case {
    /// With every size free, and an item for each copy.
    fn new(shape: ContainerShape, sizes: &[f64], copies: &[(&Shape, Pose)]) -> Self {
        let container = Container::new(shape, vec![None; sizes.len()]);
        let items = copies.iter().zip('a'..).map(|((shape, _), name)| Item::new(name.into(), (*shape).clone()));
        let problem = Problem {
            name: String::new(),
            objective: default_objective(&container),
            container,
            stock: Vec::new(),
            max_scale: None,
            clearance: 0.0,
            items: items.collect(),
            distances: Vec::new(),
            separable: false,
        };
        let layout = Layout::new(sizes.into(), problem.placements(copies.iter().map(|copy| copy.1)));
        Self { problem, layout }
    }

    /// Far from any wall.
    fn open(copies: &[(&Shape, Pose)]) -> Self {
        let shape = if copies[0].0.dimension() == 2 { ContainerShape::Circle } else { ContainerShape::Sphere };
        Self::new(shape, &[20.0], copies)
    }

    fn is_strict(&self) -> bool {
        prove(&self.problem, &self.layout.clone().into()).is_ok()
    }

    fn repaired(&self) -> Result<Solution, Unproven> {
        assert!(!self.is_strict());
        make_strict(&self.problem, &self.layout.clone().into())
    }

    /// The repair comes to within a hair of the `best` value, on the side where packings are.
    #[track_caller]
    fn assert_repaired_to(&self, best: f64) {
        let value = self.repaired().unwrap().value(&self.problem);
        assert!(self.problem.objective.beats(best, value) && (value - best).abs() < 4.0 * HAIR, "{value}");
    }
}

fn at(x: f64, y: f64, degrees: f64) -> Pose {
    Pose::Planar { position: DVec2::new(x, y), degrees }
}

fn in_space(position: [f64; 3], rotation: DQuat) -> Pose {
    Pose::Spatial { position: position.into(), rotation }
}

fn unturned(position: [f64; 3]) -> Pose {
    in_space(position, DQuat::IDENTITY)
}

fn ring(points: &[[f64; 2]]) -> Ring {
    Ring::polygon(points.iter().copied().map(DVec2::from))
}

fn polygon(outer: Ring, holes: &[Ring]) -> Shape {
    Shape::Outline(Outline::new(outer, holes.into()).unwrap())
}

fn square(side: f64) -> Shape {
    polygon(Ring::rectangle(side, side), &[])
}

fn cube(side: f64) -> Shape {
    Shape::Solid(Solid::cuboid(DVec3::splat(side)).unwrap())
}

fn mesh_cube(side: f64) -> Shape {
    solid(&Mesh::of_polytopes(Solid::cuboid(DVec3::splat(side)).unwrap().parts()))
}

fn solid(mesh: &Mesh) -> Shape {
    let faces: Vec<_> = mesh.triangles.iter().map(|corners| corners.map(|corner| corner as usize).into()).collect();
    Shape::Solid(Solid::from_faces(&mesh.vertices, &faces).unwrap().0)
}
