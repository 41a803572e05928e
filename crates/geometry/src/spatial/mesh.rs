//! Surfaces made of triangles.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::{PI, TAU};

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::{Bounds, Polytope};

/// The factor by which the grid of [`Mesh::simplified`] is coarsened until few enough triangles are left.
const CELL_GROWTH: f64 = 1.25;

/// A surface of triangles, each counter-clockwise from outside.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mesh {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// One closed shell for each polytope.
    pub fn of_polytopes(polytopes: &[Polytope]) -> Self {
        let mut mesh = Self::default();
        for polytope in polytopes {
            let first = mesh.vertices.len();
            mesh.vertices.extend(&polytope.vertices);
            for face in &polytope.faces {
                let fan = face.corners[1..].windows(2).map(|edge| [face.corners[0], edge[0], edge[1]]);
                mesh.triangles.extend(fan.map(|triangle| triangle.map(|corner| (first + corner) as u32)));
            }
        }
        mesh
    }

    /// A ball about the origin, with its vertices on the sphere and `4 * rings * (rings - 1)` triangles.
    pub fn ball(radius: f64, rings: u32) -> Self {
        let around = 2 * rings;
        let mut vertices = vec![radius * DVec3::Z, -radius * DVec3::Z];
        for (ring, step) in (1..rings).flat_map(|ring| (0..around).map(move |step| (ring, step))) {
            let (out, up) = (PI * f64::from(ring) / f64::from(rings)).sin_cos();
            let (sine, cosine) = (TAU * f64::from(step) / f64::from(around)).sin_cos();
            vertices.push(radius * DVec3::new(out * cosine, out * sine, up));
        }
        let at = |ring: u32, step: u32| match ring {
            0 => 0,
            _ if ring == rings => 1,
            _ => 2 + (ring - 1) * around + step % around,
        };
        let quads = (0..rings).flat_map(|ring| (0..around).map(move |step| (ring, step)));
        let triangles = quads.flat_map(|(ring, step)| {
            let [a, b, c, d] = [at(ring, step), at(ring + 1, step), at(ring + 1, step + 1), at(ring, step + 1)];
            [[a, b, c], [a, c, d]]
        });
        Self { vertices, triangles: triangles.filter(is_proper).collect() }
    }

    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].map(|corner| self.vertices[corner as usize])
    }

    /// The corners of every triangle.
    pub fn facets(&self) -> impl Iterator<Item = [DVec3; 3]> {
        (0..self.triangles.len()).map(|triangle| self.corners(triangle))
    }

    pub(super) fn area(&self, triangle: usize) -> f64 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a).length() / 2.0
    }

    /// These triangles, with the vertices that they use.
    pub(super) fn subset(&self, triangles: &[usize]) -> Self {
        let mut vertices = Vec::new();
        let mut numbers: HashMap<u32, u32> = HashMap::new();
        let mut renumbered = |corner: u32| {
            *numbers.entry(corner).or_insert_with(|| {
                vertices.push(self.vertices[corner as usize]);
                vertices.len() as u32 - 1
            })
        };
        let triangles = triangles.iter().map(|triangle| self.triangles[*triangle].map(&mut renumbered)).collect();
        Self { vertices, triangles }
    }

    /// Whether both have the same triangles, however these and their vertices are numbered.
    pub fn has_same_facets(&self, other: &Self) -> bool {
        self.has_same(other, least_first)
    }

    /// Likewise, whichever way the triangles look.
    pub(super) fn has_same_unturned_facets(&self, other: &Self) -> bool {
        self.has_same(other, |[a, b, c]| least_first([a, b, c]).min(least_first([a, c, b])))
    }

    fn has_same(&self, other: &Self, key: fn([[u64; 3]; 3]) -> [[u64; 3]; 3]) -> bool {
        // Adding zero makes -0 and 0 the same.
        let bits = |corner: DVec3| (corner + 0.0).to_array().map(f64::to_bits);
        let facets = |mesh: &Self| mesh.facets().map(|facet| key(facet.map(bits))).collect::<BTreeSet<_>>();
        self == other || facets(self) == facets(other)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.vertices.iter().copied())
    }

    /// The volume that a closed mesh encloses.
    pub fn volume(&self) -> f64 {
        let origin = self.vertices.first().copied().unwrap_or_default();
        self.facets().map(|[a, b, c]| (a - origin).cross(b - origin).dot(c - origin)).sum::<f64>() / 6.0
    }

    /// A likeness of at most `limit` triangles, for pictures: the vertices in each cell of a grid become one.
    pub fn simplified(&self, limit: usize) -> Self {
        let bounds = self.bounds();
        let mut cell = bounds.size().max_element() / (limit as f64 + 1.0).sqrt();
        let mut mesh = self.clone();
        while mesh.triangles.len() > limit {
            let mut clusters: HashMap<[i64; 3], u32> = HashMap::new();
            let mut sums: Vec<(DVec3, f64)> = Vec::new();
            let mut cluster_of = |vertex: &DVec3| {
                let key = ((*vertex - bounds.low) / cell).as_i64vec3().to_array();
                let cluster = *clusters.entry(key).or_insert(sums.len() as u32);
                sums.resize(clusters.len(), (DVec3::ZERO, 0.0));
                let (sum, count) = &mut sums[cluster as usize];
                (*sum, *count) = (*sum + *vertex, *count + 1.0);
                cluster
            };
            let moved: Vec<u32> = self.vertices.iter().map(&mut cluster_of).collect();
            let triangles = self.triangles.iter().map(|triangle| triangle.map(|corner| moved[corner as usize]));
            let triangles: BTreeSet<[u32; 3]> = triangles.filter(is_proper).map(least_first).collect();
            let vertices = sums.iter().map(|(sum, count)| *sum / *count).collect();
            mesh = Self { vertices, triangles: triangles.into_iter().collect() };
            cell *= CELL_GROWTH;
        }
        mesh
    }
}

fn is_proper(&[a, b, c]: &[u32; 3]) -> bool {
    a != b && b != c && c != a
}

/// The same triangle, begun at its least corner.
pub(super) fn least_first<T: Copy + Ord>([a, b, c]: [T; 3]) -> [T; 3] {
    [a, b, c].min([b, c, a]).min([c, a, b])
}
