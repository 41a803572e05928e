//! PLY, text and binary. Only the places of the vertices and the corners of the faces are used.

use std::path::Path;
use std::str::SplitWhitespace;

use super::faces::{Faces, number};
use crate::error::Error;
use crate::read::fault::Fault;
use crate::read::text::{decode, offset_in};
use crate::wording::excerpt;

const END_OF_HEADER: &str = "end_header";
const AXES: [&str; 3] = ["x", "y", "z"];
const CORNER_LISTS: [&str; 2] = ["vertex_indices", "vertex_index"];

/// A type of number: its size in bytes, and how to read that many, the least significant first.
#[derive(Clone, Copy)]
struct Scalar(usize, fn([u8; 8]) -> f64);

struct Property {
    name: String,
    /// For a list, the type of its length.
    length: Option<Scalar>,
    value: Scalar,
}

struct Element {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

enum Body<'a> {
    Text { text: &'a str, words: SplitWhitespace<'a>, offset: usize },
    Binary { rest: &'a [u8], is_big_endian: bool },
}

pub(super) fn read(bytes: &[u8], path: &Path) -> Result<Faces, Error> {
    if let Some((header, body)) = binary(bytes) {
        let elements = elements(&header).map_err(|fault| fault.locate(path, &header))?;
        return faces(&elements, body).map_err(|fault| Error::new(path, fault.cause));
    }
    let (text, _) = decode(bytes, path, None)?;
    let parse = || {
        let is_last = |line: &&str| line.trim().eq_ignore_ascii_case(END_OF_HEADER);
        let last =
            text.lines().find(is_last).ok_or(Fault::at(0, format!("this is not PLY: it has no {END_OF_HEADER}")))?;
        let (header, rest) = text.split_at(offset_in(&text, last) + last.len());
        faces(&elements(header)?, Body::Text { text: &text, words: rest.split_whitespace(), offset: header.len() })
    };
    parse().map_err(|fault| fault.locate(path, &text))
}

/// The header and the rest, if the header says that this is binary.
fn binary(bytes: &[u8]) -> Option<(String, Body<'_>)> {
    let mut lines = bytes.split_inclusive(|byte| *byte == b'\n');
    let last = lines.find(|line| line.trim_ascii() == END_OF_HEADER.as_bytes())?;
    let (header, rest) = bytes.split_at(last.as_ptr_range().end.addr() - bytes.as_ptr().addr());
    let header = String::from_utf8_lossy(header).into_owned();
    let format = header.lines().find_map(|line| line.trim().strip_prefix("format"))?.trim().strip_prefix("binary_")?;
    let is_big_endian = format.starts_with("big");
    Some((header, Body::Binary { rest, is_big_endian }))
}

fn elements(header: &str) -> Result<Vec<Element>, Fault> {
    let mut elements: Vec<Element> = Vec::new();
    for line in header.lines() {
        let unclear = || Fault::at(offset_in(header, line), format!("the line {:?} is not understood", excerpt(line)));
        let lowered = line.to_lowercase();
        let (length, value, name) = match lowered.split_whitespace().collect::<Vec<_>>()[..] {
            ["element", name, count] => {
                let count = count.parse().map_err(|_| unclear())?;
                elements.push(Element { name: name.into(), count, properties: Vec::new() });
                continue;
            }
            ["property", "list", length, value, name] => (Some(scalar(length).ok_or_else(unclear)?), value, name),
            ["property", value, name] => (None, value, name),
            ["element" | "property", ..] => return Err(unclear()),
            _ => continue,
        };
        let property = Property { name: name.into(), length, value: scalar(value).ok_or_else(unclear)? };
        elements.last_mut().ok_or_else(unclear)?.properties.push(property);
    }
    Ok(elements)
}

fn scalar(name: &str) -> Option<Scalar> {
    let unsigned = |bytes| u64::from_le_bytes(bytes) as f64;
    Some(match name {
        "char" | "int8" => Scalar(1, |bytes| f64::from(bytes[0] as i8)),
        "short" | "int16" => Scalar(2, |bytes| f64::from(u64::from_le_bytes(bytes) as i16)),
        "int" | "int32" => Scalar(4, |bytes| f64::from(u64::from_le_bytes(bytes) as i32)),
        "int64" => Scalar(8, |bytes| i64::from_le_bytes(bytes) as f64),
        "uchar" | "uint8" => Scalar(1, unsigned),
        "ushort" | "uint16" => Scalar(2, unsigned),
        "uint" | "uint32" => Scalar(4, unsigned),
        "uint64" => Scalar(8, unsigned),
        "float" | "float32" => Scalar(4, |bytes| f64::from(f32::from_bits(u64::from_le_bytes(bytes) as u32))),
        "double" | "float64" => Scalar(8, f64::from_le_bytes),
        _ => return None,
    })
}

fn faces(elements: &[Element], mut body: Body<'_>) -> Result<Faces, Fault> {
    let mut faces = Faces::default();
    for Element { name, count, properties } in elements.iter().filter(|element| !element.properties.is_empty()) {
        for index in 0..*count {
            let within = |fault: Fault| fault.within(format!("{} {} of {count}", excerpt(name), index + 1));
            let (place, ring) = row(properties, &mut body).map_err(within)?;
            match name.as_str() {
                "vertex" => faces.add_vertex(place, body.offset()).map_err(within)?,
                "face" => faces.add_ring(ring, body.offset()).map_err(within)?,
                _ => {}
            }
            body.end_row();
        }
    }
    if matches!(body, Body::Text { .. }) && body.next(Scalar(0, f64::from_le_bytes)).is_ok() {
        return Err(Fault::at(body.offset(), "the file holds more numbers than its header promises"));
    }
    Ok(faces)
}

/// The coordinates and the corners, as far as the element has them.
fn row(properties: &[Property], body: &mut Body<'_>) -> Result<([Option<f64>; 3], Vec<usize>), Fault> {
    let mut place = [None; 3];
    let mut ring = Vec::new();
    for Property { name, length, value } in properties {
        if let Some(length) = *length {
            let is_ring = CORNER_LISTS.contains(&name.as_str());
            for _ in 0..body.whole(length)? {
                if is_ring { ring.push(body.whole(*value)?) } else { _ = body.next(*value)? }
            }
        } else {
            let value = body.next(*value)?;
            AXES.iter().position(|axis| axis == name).into_iter().for_each(|axis| place[axis] = Some(value));
        }
    }
    Ok((place, ring))
}

impl Body<'_> {
    /// Of the last word that was read.
    fn offset(&self) -> usize {
        if let Self::Text { offset, .. } = self { *offset } else { 0 }
    }

    /// Some programs put more on a line than their header says.
    fn end_row(&mut self) {
        if let Self::Text { text, words, offset } = self {
            *words = text[*offset..].split_once('\n').map_or("", |(_, rest)| rest).split_whitespace();
        }
    }

    fn next(&mut self, Scalar(size, read): Scalar) -> Result<f64, Fault> {
        const CUT_SHORT: &str = "the file ends too early";
        match self {
            Self::Text { text, words, offset } => {
                let word = words.next().ok_or_else(|| Fault::at(*offset, CUT_SHORT))?;
                *offset = offset_in(text, word);
                number(word).ok_or_else(|| Fault::at(*offset, format!("{:?} is not a number", excerpt(word))))
            }
            Self::Binary { rest, is_big_endian } => {
                let mut bytes = [0; 8];
                bytes[..size].copy_from_slice(rest.split_off(..size).ok_or_else(|| Fault::at(0, CUT_SHORT))?);
                if *is_big_endian {
                    bytes[..size].reverse();
                }
                Ok(read(bytes))
            }
        }
    }

    fn whole(&mut self, scalar: Scalar) -> Result<usize, Fault> {
        match self.next(scalar)? {
            value if value >= 0.0 && value.fract() == 0.0 => Ok(value as usize),
            value => Err(Fault::at(self.offset(), format!("{value} should be a whole number, 0 or more"))),
        }
    }
}
