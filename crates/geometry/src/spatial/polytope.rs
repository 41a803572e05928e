//! Convex solids with flat faces.

use std::collections::BTreeMap;

use glam::DVec3;

use super::hull::{self, sides};
use super::{Bounds, Plane, Polygon};

/// Neighbouring triangles whose normals differ by less than this are one face.
const COPLANAR: f64 = 1e-10;
/// A vertex within this share of the diagonal from a cutting plane lies on it.
const ON_PLANE: f64 = 1e-12;

/// A convex solid with flat faces.
#[derive(Clone, Debug, PartialEq)]
pub struct Polytope {
    pub vertices: Vec<DVec3>,
    pub faces: Vec<Face>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    /// Its front is the outside.
    pub plane: Plane,
    /// Indices of vertices, counter-clockwise from outside.
    pub corners: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    /// Indices of vertices.
    pub ends: [usize; 2],
    /// The unit vectors that lead from the edge, at a right angle, into its two faces.
    pub wings: [DVec3; 2],
}

impl Polytope {
    /// The convex hull, or `None` if the points lie in one plane.
    pub fn hull(points: &[DVec3]) -> Option<Self> {
        Self::inner_hull(points, usize::MAX)
    }

    /// The hull of at most `limit` of the points: those that stand out most.
    pub fn inner_hull(points: &[DVec3], limit: usize) -> Option<Self> {
        let triangles = hull::triangles(points, limit)?;
        let mut used = triangles.concat();
        used.sort_unstable();
        used.dedup();
        let renumber = |corner: usize| used.partition_point(|other| *other < corner);
        let triangles: Vec<[usize; 3]> = triangles.iter().map(|triangle| triangle.map(renumber)).collect();
        Some(Self::from_triangles(used.iter().map(|index| points[*index]).collect(), &triangles))
    }

    /// A polytope without extent, to measure distances from.
    pub fn point(point: DVec3) -> Self {
        Self::core(vec![point])
    }

    /// A point or a line, which has no faces.
    pub fn core(vertices: Vec<DVec3>) -> Self {
        Self { vertices, faces: Vec::new(), edges: Vec::new() }
    }

    /// A polytope without thickness.
    pub(super) fn triangle(corners: [DVec3; 3]) -> Self {
        Self::from_triangles(corners.to_vec(), &[[0, 1, 2], [0, 2, 1]])
    }

    fn from_triangles(vertices: Vec<DVec3>, triangles: &[[usize; 3]]) -> Self {
        let normal = |&[a, b, c]: &[usize; 3]| (vertices[b] - vertices[a]).cross(vertices[c] - vertices[a]);
        let normals: Vec<DVec3> = triangles.iter().map(|triangle| normal(triangle).normalize_or(DVec3::Z)).collect();
        let owners: BTreeMap<[usize; 2], usize> = triangles
            .iter()
            .enumerate()
            .flat_map(|(index, triangle)| sides(*triangle).map(|side| (side, index)))
            .collect();
        let mut polytope = Self { vertices, faces: Vec::new(), edges: Vec::new() };
        let mut face_of = vec![usize::MAX; triangles.len()];
        for first in 0..triangles.len() {
            if face_of[first] != usize::MAX {
                continue;
            }
            // Walk round the face. A side with a coplanar triangle beyond it is replaced by that one's other two sides.
            face_of[first] = first;
            let mut corners = Vec::new();
            let mut pending: Vec<[usize; 2]> = sides(triangles[first]).into_iter().rev().collect();
            while let Some([from, to]) = pending.pop() {
                let other = owners[&[to, from]];
                if face_of[other] == usize::MAX && normals[other].distance(normals[first]) < COPLANAR {
                    face_of[other] = first;
                    let apex = triangles[other].iter().sum::<usize>() - from - to;
                    pending.extend([[apex, to], [from, apex]]);
                    continue;
                }
                corners.push(from);
                if from < to {
                    let along = (polytope.vertices[to] - polytope.vertices[from]).normalize_or_zero();
                    let wings = [normals[first].cross(along), along.cross(normals[other])];
                    polytope.edges.push(Edge { ends: [from, to], wings });
                }
            }
            let plane = Plane { normal: normals[first], offset: polytope.support(normals[first]) };
            polytope.faces.push(Face { plane, corners });
        }
        polytope
    }

    /// How far the polytope reaches along `direction`.
    pub fn support(&self, direction: DVec3) -> f64 {
        self.vertices.iter().map(|vertex| vertex.dot(direction)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// How far the point is in front of the faces: the depth, negated, inside, and at most the distance outside.
    pub fn height(&self, point: DVec3) -> f64 {
        self.faces.iter().map(|face| face.plane.height(point)).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.vertices.iter().copied())
    }

    /// The mean of the vertices.
    pub fn centre(&self) -> DVec3 {
        self.vertices.iter().sum::<DVec3>() / self.vertices.len() as f64
    }

    pub fn polygons(&self) -> impl Iterator<Item = Polygon> {
        let corners = |face: &Face| face.corners.iter().map(|corner| self.vertices[*corner]).collect();
        self.faces.iter().map(move |face| Polygon { corners: corners(face), normal: face.plane.normal })
    }

    pub fn volume(&self) -> f64 {
        self.polygons().map(|polygon| -polygon.area() * polygon.plane().height(self.vertices[0]) / 3.0).sum()
    }

    /// What lies behind the plane, or `None` if that has no volume.
    pub fn behind(&self, plane: &Plane) -> Option<Self> {
        let on_plane = ON_PLANE * self.bounds().size().length();
        let kept = self.vertices.iter().copied().filter(|vertex| plane.height(*vertex) <= on_plane);
        Self::hull(&kept.chain(self.piercings(plane, on_plane)).collect::<Vec<_>>())
    }

    /// The corners of the polygon in which the plane meets it, in no order.
    pub(super) fn section(&self, plane: &Plane, tolerance: f64) -> impl Iterator<Item = DVec3> {
        let on_plane = self.vertices.iter().copied().filter(move |vertex| plane.height(*vertex).abs() <= tolerance);
        on_plane.chain(self.piercings(plane, tolerance))
    }

    /// Where edges go through the plane, from farther than `tolerance` on one side to the other.
    fn piercings(&self, plane: &Plane, tolerance: f64) -> impl Iterator<Item = DVec3> {
        self.edges.iter().filter_map(move |edge| {
            let [start, end] = edge.ends.map(|index| self.vertices[index]);
            let (from, to) = (plane.height(start), plane.height(end));
            (from.min(to) < -tolerance && from.max(to) > tolerance).then(|| start.lerp(end, from / (from - to)))
        })
    }
}
