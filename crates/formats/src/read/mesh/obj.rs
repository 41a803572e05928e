//! Wavefront OBJ. All its objects and groups together are one solid.

use std::path::Path;

use super::faces::{Faces, coordinates};
use crate::error::Error;
use crate::read::fault::Fault;
use crate::read::text::{decode, offset_in};

pub(super) fn read(bytes: &[u8], path: &Path) -> Result<Faces, Error> {
    let (text, _) = decode(bytes, path, None)?;
    parse(&text).map_err(|fault| fault.locate(path, &text))
}

fn parse(text: &str) -> Result<Faces, Fault> {
    let mut faces = Faces::default();
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
    let mut words: Vec<&str> = Vec::new();
    for line in lines.map(|line| line.split('#').next().unwrap_or_default().trim_end()).chain([""]) {
        words.extend(line.trim_end_matches('\\').split_whitespace());
        if line.ends_with('\\') || words.is_empty() {
            continue;
        }
        let offset = offset_in(text, words[0]);
        match words[0] {
            "v" => faces.add_vertex(coordinates(&mut words[1..].iter().copied()), offset)?,
            "f" => {
                let ring = words[1..].iter().map(|word| corner(word, faces.vertices.len(), offset_in(text, word)));
                faces.add_ring(ring.collect::<Result<_, _>>()?, offset)?;
            }
            "surf" => return Err(Fault::at(offset, "free-form surfaces are not read; export the solid as a mesh")),
            _ => {}
        }
        words.clear();
    }
    Ok(faces)
}

/// The vertex of a corner such as `7`, `7/2/5` or `-1`, when `known` vertices have been listed.
fn corner(word: &str, known: usize, offset: usize) -> Result<usize, Fault> {
    let index = match word.split('/').next().unwrap_or_default().parse::<isize>() {
        Ok(number @ 1..) => Some(number as usize - 1),
        Ok(number @ ..=-1) => known.checked_add_signed(number),
        _ => None,
    };
    index.ok_or_else(|| Fault::at(offset, "a corner of a face must be the number of a vertex, counting from 1"))
}
