//! The same surface with two triangles at every edge, as 3MF requires.

use std::collections::{HashMap, HashSet};

use super::pairing::pairs;
use super::sets::Sets;
use super::side::Side;
use crate::spatial::Mesh;

/// Three rounds reach every side of a triangle. The limit is for surfaces that fold flat onto themselves.
const MOST_ROUNDS: usize = 8;

impl Mesh {
    /// The surface of a closed mesh, numbered so that it is manifold: shells that touch get vertices of their own.
    pub fn manifold(&self) -> Self {
        let mut mesh = self.with_a_vertex_for_each_fan();
        for _ in 0..MOST_ROUNDS {
            if !mesh.split_shared_edges() {
                break;
            }
        }
        mesh
    }

    fn with_a_vertex_for_each_fan(&self) -> Self {
        let corner = |side: &Side, vertex: u32| {
            3 * side.triangle + self.triangles[side.triangle].iter().take_while(|own| **own != vertex).count()
        };
        let mut fans = Sets::new(3 * self.triangles.len());
        for [first, second] in pairs(self) {
            first.edge.iter().for_each(|&end| fans.join(corner(&first, end), corner(&second, end)));
        }
        let mut mesh = Self { vertices: Vec::new(), triangles: self.triangles.clone() };
        for (number, fan) in (0..).zip(fans.into_groups()) {
            mesh.vertices.push(self.vertices[self.triangles.as_flattened()[fan[0]] as usize]);
            fan.iter().for_each(|&corner| mesh.triangles.as_flattened_mut()[corner] = number);
        }
        mesh
    }

    /// Where a shell touches itself along an edge, further pairs of triangles get a vertex in its middle. A triangle
    /// is split once in a call. Returns whether any was.
    fn split_shared_edges(&mut self) -> bool {
        let mut pairs_seen: HashMap<[u32; 2], usize> = HashMap::new();
        let mut split = HashSet::new();
        for pair in pairs(self) {
            let [from, to] = pair[0].edge;
            let seen = pairs_seen.entry([from, to]).or_default();
            *seen += 1;
            if *seen == 1 || pair.iter().any(|side| split.contains(&side.triangle)) {
                continue;
            }
            let middle = self.vertices.len() as u32;
            self.vertices.push(self.vertices[from as usize].midpoint(self.vertices[to as usize]));
            for Side { triangle, .. } in pair {
                let whole = self.triangles[triangle];
                let half = |end: u32| whole.map(|corner| if corner == end { middle } else { corner });
                self.triangles[triangle] = half(from);
                self.triangles.push(half(to));
                split.insert(triangle);
            }
        }
        !split.is_empty()
    }
}
