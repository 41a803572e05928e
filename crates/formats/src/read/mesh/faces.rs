//! What the reader of a mesh fills in.

use phipack_geometry::DVec3;

use crate::read::fault::Fault;
use crate::unit::Unit;

pub(super) const MOST_TRIANGLES: usize = 2_000_000;
/// As many as the triangles have if they share none.
pub(super) const MOST_VERTICES: usize = 3 * MOST_TRIANGLES;
const MOST_CORNERS: usize = 2_000;

/// What a file of meshes holds.
#[derive(Default)]
pub(super) struct Build {
    pub objects: Vec<Object>,
    pub unit: Option<Unit>,
    pub notes: Vec<String>,
}

/// One rigid solid, and how often the file has it.
pub(super) struct Object {
    pub name: String,
    pub faces: Faces,
    pub count: usize,
}

/// Faces as a file lists them: each is a ring of indices of vertices.
#[derive(Default)]
pub(super) struct Faces {
    pub vertices: Vec<DVec3>,
    pub rings: Vec<Vec<usize>>,
    triangles: usize,
}

impl From<Faces> for Build {
    fn from(faces: Faces) -> Self {
        Self { objects: vec![Object { name: String::new(), faces, count: 1 }], ..Self::default() }
    }
}

impl Faces {
    pub fn add_vertex(&mut self, coordinates: [Option<f64>; 3], offset: usize) -> Result<(), Fault> {
        let [Some(x), Some(y), Some(z)] = coordinates.map(|number| number.filter(|number| number.is_finite())) else {
            return Err(Fault::at(offset, "a vertex needs three finite numbers"));
        };
        if self.vertices.len() == MOST_VERTICES {
            return Err(Fault::at(offset, format!("there are more than {MOST_VERTICES} vertices, the limit")));
        }
        self.vertices.push(DVec3::new(x, y, z));
        Ok(())
    }

    pub fn add_ring(&mut self, ring: Vec<usize>, offset: usize) -> Result<(), Fault> {
        if !(3..=MOST_CORNERS).contains(&ring.len()) {
            return Err(Fault::at(offset, format!("a face needs 3 to {MOST_CORNERS} corners, not {}", ring.len())));
        }
        self.triangles += ring.len() - 2;
        if self.triangles > MOST_TRIANGLES {
            return Err(Fault::at(offset, too_many_triangles()));
        }
        self.rings.push(ring);
        Ok(())
    }
}

pub(super) fn too_many_triangles() -> String {
    format!("there are more than {MOST_TRIANGLES} triangles, the limit")
}

/// Some programs write the decimal comma of their country.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.trim().replace(',', ".").parse()).ok()
}

/// The next three words as numbers.
pub(super) fn coordinates<'a>(words: &mut impl Iterator<Item = &'a str>) -> [Option<f64>; 3] {
    [(); 3].map(|()| words.next().and_then(number))
}
