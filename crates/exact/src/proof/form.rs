//! A shape as convex cells, taken from its numbers with no arithmetic.

use std::collections::HashMap;

use phipack_geometry::Shape;
use phipack_geometry::planar::Ring;
use phipack_geometry::spatial::{Mesh, Solid};

use super::number::{Dyadic, Vector};

/// All that is within `radius` of a cell, and with `is_boundary` all that the cells wind around.
#[derive(Default)]
pub struct Form {
    pub points: Vec<Vector>,
    /// Each is the convex hull of these points.
    pub cells: Vec<Vec<usize>>,
    pub radius: Dyadic,
    /// Whether the cells are the edges of a polygon or the triangles of a mesh.
    pub is_boundary: bool,
    /// A point of each connected set of cells.
    pub anchors: Vec<usize>,
    /// At least the distance from the origin to any of the points.
    pub arm: Dyadic,
}

impl Form {
    /// The error completes a sentence about the shape.
    pub fn of(shape: &Shape) -> Result<Self, &'static str> {
        match shape {
            Shape::Circle { radius } | Shape::Sphere { radius } => Ok(Self::rounded(vec![Vector::default()], *radius)),
            Shape::Ellipse { .. } => Err("is an ellipse"),
            Shape::Outline(outline) => Self::of_rings(outline.rings()),
            Shape::Solid(solid) => Self::of_solid(solid),
        }
    }

    pub fn of_rings<'a>(rings: impl IntoIterator<Item = &'a Ring>) -> Result<Self, &'static str> {
        let (mut points, mut cells) = (Vec::new(), Vec::new());
        for Ring(vertices) in rings {
            if vertices.iter().any(|vertex| vertex.bulge != 0.0) {
                return Err("has an arc");
            }
            let (first, count) = (points.len(), vertices.len());
            cells.extend((0..count).map(|index| vec![first + index, first + (index + 1) % count]));
            points.extend(vertices.iter().map(|vertex| Vector::new(vertex.point.extend(0.0))));
        }
        Ok(Self { is_boundary: true, ..Self::new(points, cells) })
    }

    fn of_solid(solid: &Solid) -> Result<Self, &'static str> {
        if let Some(mesh) = solid.mesh() {
            return Self::of_mesh(mesh);
        }
        if let Some(smooth) = solid.smooth() {
            let [a, b, c] = smooth.half_axes.to_array();
            let ends = [-smooth.half_length, smooth.half_length].map(|z| Vector::new([0.0, 0.0, z]));
            return if a == b && b == c {
                Ok(Self::rounded(ends.into(), a))
            } else {
                Err("is an ellipsoid or a cylinder")
            };
        }
        // These are the points as given. The solid's own hulls leave out any that seem to lie inside.
        let (mut points, mut cells) = (Vec::new(), Vec::new());
        for part in solid.data().parts {
            cells.push((points.len()..points.len() + part.len()).collect());
            points.extend(part.into_iter().map(Vector::new));
        }
        Ok(Self::new(points, cells))
    }

    fn of_mesh(mesh: &Mesh) -> Result<Self, &'static str> {
        // A winding number means something only if each edge is run as often forwards as backwards.
        let mut balance: HashMap<[u32; 2], i64> = HashMap::new();
        for (from, to) in mesh.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
            *balance.entry([from.min(to), from.max(to)]).or_default() += from.cmp(&to) as i64;
        }
        if balance.values().any(|&surplus| surplus != 0) {
            return Err("is a mesh that is not closed");
        }
        let points = mesh.vertices.iter().copied().map(Vector::new).collect();
        let cells = mesh.triangles.iter().map(|corners| corners.map(|corner| corner as usize).into()).collect();
        Ok(Self { is_boundary: true, ..Self::new(points, cells) })
    }

    fn rounded(core: Vec<Vector>, radius: f64) -> Self {
        let cell = (0..core.len()).collect();
        Self { radius: radius.into(), ..Self::new(core, vec![cell]) }
    }

    fn new(points: Vec<Vector>, cells: Vec<Vec<usize>>) -> Self {
        let arm = points.iter().map(Vector::norm).max().unwrap_or_default();
        Self { anchors: anchors(points.len(), &cells), points, cells, arm, ..Self::default() }
    }
}

/// By a flood through the cells from each point that none has reached yet.
fn anchors(points: usize, cells: &[Vec<usize>]) -> Vec<usize> {
    let mut unvisited = vec![Vec::new(); points];
    for cell in cells {
        for &point in cell {
            unvisited[point].push(cell[0]);
            unvisited[cell[0]].push(point);
        }
    }
    let is_new = |&start: &usize| {
        let mut pending = std::mem::take(&mut unvisited[start]);
        let is_new = !pending.is_empty();
        while let Some(point) = pending.pop() {
            pending.append(&mut unvisited[point]);
        }
        is_new
    };
    (0..points).filter(is_new).collect()
}
