//! `--sheet` and `--chamber`, as entries of `stock`.

use std::path::Path;

use phipack_model::StockEntry;

use super::stock;
use crate::error::Error;
use crate::keywords::containers;
use crate::read::context::Context;
use crate::read::document::{Node, Table, Value};
use crate::read::options::StockFlag;
use crate::read::parts::has_parts;
use crate::read::text::stem;

/// The keys whose values stay text, even if they look like numbers.
const TEXTS: [&str; 2] = ["name", "path"];

impl StockFlag {
    /// Reads `2500x1250`, `remnant.dxf` or `circle:radius=300`. After a colon may follow a count, and `count=`, `cost=`
    /// and `name=`.
    pub fn sheet(text: &str) -> Result<Self, String> {
        Self::parse(text, "--sheet", "rectangle", &["width", "height"])
    }

    /// The same for `165x165x320` or `cylinder:radius=100,height=300`.
    pub fn chamber(text: &str) -> Result<Self, String> {
        Self::parse(text, "--chamber", "box", &["width", "depth", "height"])
    }

    fn parse(text: &str, flag: &str, usual_shape: &str, sizes: &[&str]) -> Result<Self, String> {
        let pair = |key: &str, value: &str| (key.trim().to_lowercase(), value.trim().to_owned());
        let (head, details) = split(text);
        let dimension = sizes.len();
        let lengths: Vec<&str> = head.split(['x', 'X', '×', '*']).collect();
        let is_length = |text: &&str| text.trim().parse().is_ok_and(|length: f64| length > 0.0 && length.is_finite());
        let is_shape = containers().iter().any(|entry| entry.0 == head && entry.1.dimension() == dimension);
        let is_drawing = dimension == 2 && has_parts(Path::new(head));
        let mut keys = if is_drawing {
            vec![pair("shape", "file"), pair("path", head)]
        } else if is_shape {
            vec![pair("shape", head)]
        } else if lengths.len() == dimension && lengths.iter().all(is_length) {
            let sizes = sizes.iter().zip(lengths).map(|(size, length)| pair(size, length));
            std::iter::once(pair("shape", usual_shape)).chain(sizes).collect()
        } else if dimension == 2 {
            return Err(
                "expected a width and a height such as 2500x1250, a DXF or SVG file, or circle:radius=300".into()
            );
        } else {
            return Err("expected three sizes such as 165x165x320, or cylinder:radius=100,height=300".into());
        };
        for detail in details.split([',', ':']).filter(|detail| !detail.trim().is_empty()) {
            let (key, value) = detail.split_once('=').unwrap_or(("count", detail));
            keys.push(pair(key, value));
        }
        let default_name = if is_drawing { stem(Path::new(head)) } else { head.trim().to_owned() };
        Ok(Self { written: format!("{flag} {text}"), dimension, default_name, keys })
    }
}

/// What stands before the details, and the details. A path may have colons of its own.
fn split(text: &str) -> (&str, &str) {
    let ends = text.match_indices(':').map(|(at, _)| at).chain([text.len()]);
    let after_file = ends.clone().find(|&end| has_parts(Path::new(&text[..end])));
    text.split_at(after_file.or(ends.min()).unwrap_or(text.len()))
}

pub(super) fn read_all(flags: &[StockFlag], context: &mut Context) -> Result<Vec<StockEntry>, Error> {
    let mut entries = Vec::new();
    for (index, flag) in flags.iter().enumerate() {
        let node = |(key, text): &(String, String)| {
            let is_text = TEXTS.contains(&key.as_str());
            (
                key.clone(),
                if is_text { Node { value: Value::Text(text.clone()), offset: 0 } } else { Node::of_word(text) },
            )
        };
        let nodes: Vec<_> = flag.keys.iter().map(node).collect();
        let entry = stock::read(Table { entries: &nodes, offset: 0 }, Path::new(""), context);
        let mut entry = entry.map_err(|fault| Error::new(Path::new(&flag.written), fault.cause))?;
        let namesakes = flags[..index].iter().filter(|earlier| earlier.default_name == flag.default_name).count();
        let suffix = if namesakes == 0 { String::new() } else { format!("-{}", namesakes + 1) };
        entry.name.get_or_insert(format!("{}{suffix}", flag.default_name));
        entries.push(entry);
    }
    Ok(entries)
}
