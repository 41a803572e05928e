//! STL, binary and text. The normals in the file are not used.

use std::path::Path;

use phipack_geometry::DVec3;

use super::faces::{Faces, MOST_TRIANGLES, coordinates, too_many_triangles};
use crate::error::Error;
use crate::read::fault::Fault;
use crate::read::text::{decode, offset_in};

/// Bytes before the first triangle, and of each triangle.
const HEADER: usize = 84;
const RECORD: usize = 50;
/// Bytes that are looked at to tell text from a damaged binary file.
const SAMPLE: usize = 1000;

pub(super) fn read(bytes: &[u8], path: &Path) -> Result<Faces, Error> {
    if let Some(faces) = binary(bytes).map_err(|cause| Error::new(path, cause))? {
        return Ok(faces);
    }
    let (text, _) = decode(bytes, path, None)?;
    parse(&text).map_err(|fault| fault.locate(path, &text))
}

/// The faces, or `None` if the file is text. Many binary files also begin with "solid", so the length decides.
fn binary(bytes: &[u8]) -> Result<Option<Faces>, String> {
    let Some((header, records)) = bytes.split_first_chunk::<HEADER>() else { return Ok(None) };
    let count = u32::from_le_bytes([header[80], header[81], header[82], header[83]]) as usize;
    let held = records.len() / RECORD;
    if held != count {
        let has_zeros = bytes.iter().take(SAMPLE).any(|byte| *byte == 0);
        let letters: Vec<u8> =
            bytes.iter().take(SAMPLE).filter(|byte| **byte != 0).map(u8::to_ascii_lowercase).collect();
        if !has_zeros || letters.windows(6).any(|word| word == b"vertex") {
            return Ok(None);
        }
        if count > held {
            return Err(format!("the header promises {count} triangles, but the file holds {held}"));
        }
    }
    // Some programs leave the count at 0, and others add a remark after the last triangle.
    let count = if count == 0 || records.len() % RECORD == 0 { held } else { count };
    if count > MOST_TRIANGLES {
        return Err(too_many_triangles());
    }
    let mut faces = Faces::default();
    for record in &records.as_chunks::<RECORD>().0[..count] {
        let numbers = record.as_chunks::<4>().0;
        let vertex = |first: usize| [0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(numbers[first + axis])));
        faces.rings.push((faces.vertices.len()..).take(3).collect());
        faces.vertices.extend([3, 6, 9].map(vertex).map(DVec3::from));
    }
    Ok(Some(faces))
}

fn parse(text: &str) -> Result<Faces, Fault> {
    let mut faces = Faces::default();
    let mut first = 0;
    // A solid's name may be any word.
    let lines = text.split(['\n', '\r']).filter(|line| {
        let word = line.split_whitespace().next().unwrap_or_default();
        !word.eq_ignore_ascii_case("solid") && !word.eq_ignore_ascii_case("endsolid")
    });
    let mut words = lines.flat_map(str::split_whitespace);
    while let Some(word) = words.next() {
        if word.eq_ignore_ascii_case("vertex") {
            faces.add_vertex(coordinates(&mut words), offset_in(text, word))?;
        } else if word.eq_ignore_ascii_case("endloop") {
            faces.add_ring((first..faces.vertices.len()).collect(), offset_in(text, word))?;
            first = faces.vertices.len();
        }
    }
    if first < faces.vertices.len() {
        return Err(Fault::at(text.len(), "the file ends in the middle of a facet"));
    }
    Ok(faces)
}
