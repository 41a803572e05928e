//! Solids from STL, OBJ, PLY and 3MF files. The readers are our own because the usual crates round to single precision.

mod faces;
mod obj;
mod ply;
mod stl;
mod three_mf;

use std::collections::HashSet;
use std::path::Path;

use phipack_geometry::Shape;
use phipack_geometry::spatial::{Mending, Solid, SolidError};
use phipack_model::Item;

use self::faces::{Build, Faces, Object};
use super::options::Options;
use super::text::{extension, read_bytes};
use crate::error::Error;
use crate::unit::Unit;
use crate::wording::{excerpt, rough};

/// Shells that have less than this share of the volume in common only touch.
const LEAST_OVERLAP: f64 = 1e-6;

type Reader = fn(&[u8], &Path, &Options) -> Result<Build, Error>;

/// By the file's extension.
const READERS: [(&str, Reader); 4] = [
    ("stl", |bytes, path, _| stl::read(bytes, path).map(Build::from)),
    ("obj", |bytes, path, _| obj::read(bytes, path).map(Build::from)),
    ("ply", |bytes, path, _| ply::read(bytes, path).map(Build::from)),
    ("3mf", three_mf::read),
];

/// The items of one file.
pub(super) struct Solids {
    pub items: Vec<Item>,
    pub unit: Option<Unit>,
    pub notes: Vec<String>,
}

fn reader(path: &Path) -> Option<Reader> {
    READERS.iter().find(|entry| entry.0 == extension(path)).map(|entry| entry.1)
}

pub(super) fn is_mesh(path: &Path) -> bool {
    reader(path).is_some()
}

/// One item is called `name`. Of several, each also has the name of its object, or a number.
pub(super) fn read(path: &Path, name: &str, options: &Options) -> Result<Solids, Error> {
    let read = reader(path).ok_or_else(|| Error::new(path, "this is not a mesh"))?;
    let Build { objects, unit: stated, notes } = read(&read_bytes(path)?, path, options)?;
    let unit = stated.map(|stated| options.unit.unwrap_or(stated));
    let factor = stated.zip(unit).map_or(1.0, |(from, to)| from.factor_to(to));
    let mut solids = Solids { items: Vec::new(), unit, notes };
    let mut names = HashSet::new();
    let mut faults = Vec::new();
    let is_single = objects.len() == 1;
    for (Object { name: own, faces, count }, number) in objects.into_iter().zip(1..) {
        let own = if own.is_empty() { number.to_string() } else { own };
        let subject = if is_single { String::new() } else { format!("object {:?}: ", excerpt(&own)) };
        let (bodies, notes) = match solids_of(faces, factor, options) {
            Ok(read) => read,
            Err(cause) => {
                faults.push(format!("{subject}{cause}"));
                continue;
            }
        };
        solids.notes.extend(notes.iter().map(|note| format!("{subject}{note}")));
        let is_whole = bodies.len() == 1;
        for (body, part) in bodies.into_iter().zip(1..) {
            let name = if is_single { name.to_owned() } else { format!("{name}-{own}") };
            let mut name = if is_whole { name } else { format!("{name}-{part}") };
            while !names.insert(name.clone()) {
                name += &format!("-{number}");
            }
            solids.items.push(Item { count, ..Item::new(name, Shape::Solid(body)) });
        }
    }
    if faults.is_empty() { Ok(solids) } else { Err(Error::new(path, faults.join("\n  "))) }
}

/// The solid, or its bodies if they are to be split, with notes.
fn solids_of(mut faces: Faces, factor: f64, options: &Options) -> Result<(Vec<Solid>, Vec<String>), String> {
    if faces.rings.is_empty() {
        let points = if faces.vertices.is_empty() { "" } else { ", only points; save it as a closed mesh" };
        return Err(format!("the file has no faces{points}"));
    }
    faces.vertices.iter_mut().for_each(|vertex| *vertex *= factor);
    let in_words = |error: SolidError| error.to_string();
    let (solid, mending) = Solid::from_faces(&faces.vertices, &faces.rings).map_err(in_words)?;
    let mut notes = notes_on(mending);
    if solid.triangles().volume() > solid.volume() * (1.0 + LEAST_OVERLAP) {
        notes.push("its shells overlap, and what they have in common counts once".into());
    }
    let bodies = solid.bodies().map_err(in_words)?;
    match bodies.len() {
        0 | 1 => Ok((vec![solid], notes)),
        _ if options.split_bodies => Ok((bodies, notes)),
        count => {
            notes.push(format!("its {count} loose bodies are packed as one; --split-bodies makes a part of each"));
            Ok((vec![solid], notes))
        }
    }
}

fn notes_on(Mending { crack, spare_triangles, holes, buried_ends, sheets }: Mending) -> Vec<String> {
    let counted = [
        (spare_triangles, "triangles left out, as they repeat others or lie inside the solid"),
        (holes, "holes in the surface that were filled"),
        (buried_ends, "open ends that lie in another shell, and were closed"),
        (sheets, "faces without thickness that were left out"),
    ];
    let counted = counted.into_iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{what}: {count}"));
    counted.chain((crack > 0.0).then(|| format!("cracks up to {} wide were closed", rough(crack)))).collect()
}
