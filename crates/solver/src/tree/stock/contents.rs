//! The least area or volume that a copy takes, and the most that a container has.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use phipack_geometry::spatial::{Bounds, Mesh};
use phipack_geometry::{DVec3, Shape, SortByNumber};
use phipack_model::{Container, Item, Layout, Obstacle, Placement, Problem, check_layout};

/// Of a container's obstacles, so many of the largest are counted.
const MOST_OBSTACLES: usize = 32;

/// At most the content of what lies deeper in the shape than `depth`. The check's tolerance lets the rest overlap.
pub fn core(shape: &Shape, depth: f64) -> f64 {
    let (content, surface) = match shape {
        Shape::Circle { radius } => (shape.content(), TAU * radius),
        Shape::Ellipse { a, b } => (shape.content(), TAU * a.max(*b)),
        Shape::Outline(outline) => (shape.content(), outline.rings().map(|ring| ring.perimeter()).sum()),
        Shape::Sphere { radius } => (shape.content(), 2.0 * TAU * radius * radius),
        // A convex solid has less surface than a box around it.
        Shape::Solid(solid) if solid.smooth().is_some() => {
            (solid.volume(), 2.0 * solid.bounds().size().length_squared())
        }
        Shape::Solid(solid) => {
            let area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).length() / 2.0;
            let sure = solid.mesh().map_or(f64::INFINITY, |mesh| mesh.volume() - doubtful_volume(mesh));
            (solid.volume().min(sure), solid.triangles().facets().map(area).sum())
        }
    };
    (content - depth * surface).max(f64::MIN_POSITIVE)
}

/// A mesh's volume counts twice what two of its shells share. That lies in the boxes around both.
fn doubtful_volume(mesh: &Mesh) -> f64 {
    let mut shell_of: Vec<usize> = (0..mesh.vertices.len()).collect();
    for triangle in &mesh.triangles {
        let [first, second, third] = triangle.map(|corner| root(&mut shell_of, corner as usize));
        shell_of[second] = first;
        shell_of[third] = first;
    }
    let mut shells: BTreeMap<usize, Vec<[DVec3; 3]>> = BTreeMap::new();
    for (triangle, facet) in mesh.triangles.iter().zip(mesh.facets()) {
        shells.entry(root(&mut shell_of, triangle[0] as usize)).or_default().push(facet);
    }
    let is_outer = |facets: &&Vec<[DVec3; 3]>| {
        let apex = facets[0][0];
        facets.iter().map(|[a, b, c]| (a - apex).dot((b - apex).cross(c - apex))).sum::<f64>() > 0.0
    };
    let boxes: Vec<Bounds> = shells.values().filter(is_outer).map(|facets| Bounds::around(facets.concat())).collect();
    let shared = |a: &Bounds, b: &Bounds| (a.high.min(b.high) - a.low.max(b.low)).max(DVec3::ZERO).element_product();
    (0..boxes.len()).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| shared(&boxes[a], &boxes[b])).sum()
}

/// The representative of a vertex's set, in a union-find forest with path halving.
fn root(parents: &mut [usize], mut vertex: usize) -> usize {
    while parents[vertex] != vertex {
        parents[vertex] = parents[parents[vertex]];
        vertex = parents[vertex];
    }
    vertex
}

/// At most the content that obstacles take from a kind of stock: that of some which lie inside it, and apart. The check
/// says which do, when they are put to it as copies.
pub fn blocked(problem: &Problem, kind: usize, depth: f64) -> f64 {
    let container = &problem.stock[kind].container;
    let mut obstacles: Vec<&Obstacle> = container.obstacles.iter().collect();
    obstacles.sort_by_number(|obstacle| -obstacle.shape.content());
    obstacles.truncate(MOST_OBSTACLES);
    let empty = Problem {
        container: Container { obstacles: Vec::new(), ..container.clone() },
        clearance: 0.0,
        items: obstacles.iter().map(|obstacle| Item::new(String::new(), obstacle.shape.clone())).collect(),
        distances: Vec::new(),
        ..problem.in_stock(kind)
    };
    let mut layout = Layout::new(container.fixed_sizes().unwrap_or_default(), Vec::new());
    for (item, obstacle) in obstacles.iter().enumerate() {
        layout.placements.push(Placement::new(item, obstacle.pose));
        if check_layout(&empty, &layout).is_err() {
            layout.placements.pop();
        }
    }
    layout.placements.iter().map(|placement| core(&obstacles[placement.item].shape, depth)).sum()
}
