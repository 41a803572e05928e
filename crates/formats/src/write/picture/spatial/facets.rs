//! The faces of an item, with the edges that are worth a line.

use std::collections::HashMap;

use phipack_geometry::spatial::{Mesh, Polygon, Polytope};
use phipack_geometry::{DMat3, DVec3, Shape};

/// An edge of a mesh gets a line where the cosine between its faces' normals is less than this.
const CREASE: f64 = 0.9;
/// No cosine is less than this.
const NO_CREASE: f64 = -1.0;
/// A point this near a crease, in the units of the picture, lies on it.
const ON_CREASE: f64 = 1e-6;

#[derive(Clone)]
pub(super) struct Facet {
    pub polygon: Polygon,
    /// Of the whole face, of which the polygon may be a piece.
    pub creases: Vec<[DVec3; 2]>,
}

/// At most about `limit` facets.
pub(super) fn of(shape: &Shape, limit: usize) -> Vec<Facet> {
    let Shape::Solid(solid) = shape else { return Vec::new() };
    let faces = || solid.parts().iter().flat_map(Polytope::polygons);
    match solid.mesh() {
        None if solid.smooth().is_none() && faces().count() <= limit => {
            faces().map(|polygon| Facet { creases: polygon.edges().collect(), polygon }).collect()
        }
        _ if solid.triangles().triangles.len() <= limit => of_mesh(&solid.triangles(), CREASE),
        // Simplifying makes creases that the solid does not have.
        _ => of_mesh(&solid.triangles().simplified(limit), NO_CREASE),
    }
}

fn of_mesh(mesh: &Mesh, crease: f64) -> Vec<Facet> {
    let sides = |[a, b, c]: [u32; 3]| [[a, b], [b, c], [c, a]];
    let polygons = mesh.triangles.iter().zip(mesh.facets());
    let polygons: Vec<_> =
        polygons.filter_map(|(indices, corners)| Some((*indices, Polygon::triangle(corners)?))).collect();
    let normals: HashMap<[u32; 2], DVec3> =
        polygons.iter().flat_map(|(indices, polygon)| sides(*indices).map(|side| (side, polygon.normal))).collect();
    let facet = |(indices, polygon): ([u32; 3], Polygon)| {
        let is_sharp =
            |[from, to]: &[u32; 2]| normals.get(&[*to, *from]).is_some_and(|n| n.dot(polygon.normal) < crease);
        let creases =
            sides(indices).into_iter().filter(is_sharp).map(|side| side.map(|end| mesh.vertices[end as usize]));
        Facet { creases: creases.collect(), polygon }
    };
    polygons.into_iter().map(facet).collect()
}

impl Facet {
    pub fn mapped(&self, place: impl Fn(DVec3) -> DVec3, turn: DMat3) -> Self {
        let corners = self.polygon.corners.iter().map(|corner| place(*corner)).collect();
        let creases = self.creases.iter().map(|crease| crease.map(&place)).collect();
        Self { polygon: Polygon { corners, normal: turn * self.polygon.normal }, creases }
    }

    /// The polygon's edges that lie along a crease.
    pub fn visible_creases(&self) -> impl Iterator<Item = [DVec3; 2]> {
        let on = |point: DVec3, [from, to]: [DVec3; 2]| (point - from).reject_from(to - from).length() < ON_CREASE;
        self.polygon
            .edges()
            .filter(move |edge| self.creases.iter().any(|line| on(edge[0], *line) && on(edge[1], *line)))
    }
}
