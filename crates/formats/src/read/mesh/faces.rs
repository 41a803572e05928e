//! What the reader of a mesh fills in.

use phipack_geometry::DVec3;

use crate::read::fault::Fault;

const MOST_CORNERS: usize = 2_000;

/// Faces as a file lists them: each is a ring of indices of vertices.
#[derive(Default)]
pub(super) struct Faces {
    pub vertices: Vec<DVec3>,
    pub rings: Vec<Vec<usize>>,
}

impl Faces {
    pub fn add_vertex<'a>(&mut self, words: &mut impl Iterator<Item = &'a str>, offset: usize) -> Result<(), Fault> {
        // Some programs write the decimal comma of their country.
        let mut number = || words.next()?.replace(',', ".").parse::<f64>().ok().filter(|value| value.is_finite());
        let vertex = (|| Some(DVec3::new(number()?, number()?, number()?)))();
        self.vertices.push(vertex.ok_or_else(|| Fault::at(offset, "a vertex needs three finite numbers"))?);
        Ok(())
    }

    pub fn add_ring(&mut self, ring: Vec<usize>, offset: usize) -> Result<(), Fault> {
        if !(3..=MOST_CORNERS).contains(&ring.len()) {
            return Err(Fault::at(offset, format!("a face needs 3 to {MOST_CORNERS} corners, not {}", ring.len())));
        }
        self.rings.push(ring);
        Ok(())
    }
}
