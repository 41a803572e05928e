//! Solids from STL and OBJ files. The readers are our own because the usual crates round to single precision.

mod obj;
mod stl;
#[cfg(test)]
mod tests;

use std::path::Path;

use phipack_geometry::DVec3;
use phipack_geometry::spatial::Solid;

use crate::Error;
use crate::error::Fault;
use crate::text::{decode, extension, read_bytes};

const MOST_TRIANGLES: usize = 2_000_000;
const MOST_CORNERS: usize = 2_000;

/// Faces as a file lists them: each is a ring of indices of vertices.
#[derive(Default)]
struct Faces {
    vertices: Vec<DVec3>,
    rings: Vec<Vec<usize>>,
}

/// Whether the path names a file that [`read_solid`] reads.
pub(crate) fn is_mesh(path: &Path) -> bool {
    matches!(extension(path).as_str(), "stl" | "obj")
}

pub(crate) fn read_solid(path: &Path) -> Result<Solid, Error> {
    let faces = read_faces(path)?;
    let triangles: usize = faces.rings.iter().map(|ring| ring.len() - 2).sum();
    match triangles {
        0 => Err(Error::new(path, "the file has no faces")),
        1..=MOST_TRIANGLES => Solid::from_faces(&faces.vertices, &faces.rings).map_err(|cause| Error::new(path, cause)),
        _ => Err(Error::new(path, format!("the mesh has {triangles} triangles; the limit is {MOST_TRIANGLES}"))),
    }
}

fn read_faces(path: &Path) -> Result<Faces, Error> {
    let is_obj = extension(path) == "obj";
    let bytes = read_bytes(path)?;
    let binary = if is_obj { None } else { stl::binary(&bytes).map_err(|cause| Error::new(path, cause))? };
    if let Some(faces) = binary {
        return Ok(faces);
    }
    let (text, _) = decode(&bytes, path, None)?;
    let faces = if is_obj { obj::parse(&text) } else { stl::parse(&text) };
    faces.map_err(|fault| fault.locate(path, &text))
}

impl Faces {
    fn add_vertex<'a>(&mut self, words: &mut impl Iterator<Item = &'a str>, offset: usize) -> Result<(), Fault> {
        // Some programs write the decimal comma of their country.
        let mut number = || words.next()?.replace(',', ".").parse::<f64>().ok().filter(|value| value.is_finite());
        let vertex = (|| Some(DVec3::new(number()?, number()?, number()?)))();
        self.vertices.push(vertex.ok_or_else(|| Fault::at(offset, "a vertex needs three finite numbers"))?);
        Ok(())
    }

    fn add_ring(&mut self, ring: Vec<usize>, offset: usize) -> Result<(), Fault> {
        if !(3..=MOST_CORNERS).contains(&ring.len()) {
            return Err(Fault::at(offset, format!("a face needs 3 to {MOST_CORNERS} corners, not {}", ring.len())));
        }
        self.rings.push(ring);
        Ok(())
    }
}
