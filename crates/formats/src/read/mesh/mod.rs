//! Solids from STL and OBJ files. The readers are our own because the usual crates round to single precision.

mod faces;
mod obj;
mod stl;

use std::path::Path;

use phipack_geometry::spatial::Solid;

use self::faces::Faces;
use super::text::{extension, read_bytes};
use crate::error::Error;

const MOST_TRIANGLES: usize = 2_000_000;

type Reader = fn(&[u8], &Path) -> Result<Faces, Error>;

/// By the file's extension.
const READERS: [(&str, Reader); 2] = [("stl", stl::read), ("obj", obj::read)];

fn reader(path: &Path) -> Option<Reader> {
    READERS.iter().find(|entry| entry.0 == extension(path)).map(|entry| entry.1)
}

pub(super) fn is_mesh(path: &Path) -> bool {
    reader(path).is_some()
}

pub(super) fn read_solid(path: &Path) -> Result<Solid, Error> {
    let read = reader(path).ok_or_else(|| Error::new(path, "this is not a mesh"))?;
    let faces = read(&read_bytes(path)?, path)?;
    let triangles: usize = faces.rings.iter().map(|ring| ring.len() - 2).sum();
    match triangles {
        0 => Err(Error::new(path, "the file has no faces")),
        1..=MOST_TRIANGLES => Solid::from_faces(&faces.vertices, &faces.rings).map_err(|cause| Error::new(path, cause)),
        _ => Err(Error::new(path, format!("the mesh has {triangles} triangles; the limit is {MOST_TRIANGLES}"))),
    }
}
