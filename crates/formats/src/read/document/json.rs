//! JSON into the tree. Raw values are slices of the text, which gives their places.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Node, Value};
use crate::read::fault::Fault;
use crate::read::text::offset_in;

const DEEPEST: usize = 16;

pub(super) fn parse(text: &str) -> Result<Node, Fault> {
    node(text, read(text, text)?, 0)
}

fn node(text: &str, raw: &RawValue, depth: usize) -> Result<Node, Fault> {
    let source = raw.get();
    let offset = offset_in(text, source);
    if depth > DEEPEST {
        return Err(Fault::at(offset, format!("lists and tables are nested more than {DEEPEST} deep, the limit")));
    }
    let child = |raw: &RawValue| node(text, raw, depth + 1);
    let value = match source.as_bytes().first() {
        Some(b'{') => {
            let entries = read::<Entries>(text, source)?.0.into_iter().map(|(key, raw)| Ok((key, child(raw)?)));
            Value::Table(entries.collect::<Result<_, Fault>>()?)
        }
        Some(b'[') => Value::List(read::<Vec<_>>(text, source)?.into_iter().map(child).collect::<Result<_, _>>()?),
        Some(b'"') => Value::Text(read(text, source)?),
        Some(&first @ (b't' | b'f')) => Value::Boolean(first == b't'),
        Some(b'n') => Value::Null,
        _ => Value::Number(source.parse().unwrap_or(f64::NAN)),
    };
    Ok(Node { value, offset })
}

fn read<'a, T: Deserialize<'a>>(text: &str, source: &'a str) -> Result<T, Fault> {
    serde_json::from_str(source).map_err(|error| {
        let line_start: usize = source.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = line_start + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = match source.get(at..).unwrap_or_default() {
            rest if ["NaN", "Infinity"].iter().any(|word| rest.starts_with(word)) => {
                "a number must be finite, not NaN or Infinity"
            }
            rest if rest.starts_with(['}', ']']) && source[..at].trim_end().ends_with(',') => {
                "no comma may stand before a closing bracket"
            }
            rest if rest.starts_with(['/', '#']) => "JSON has no comments, though TOML has",
            _ => message.rsplit_once(" at line ").map_or(message.as_str(), |parts| parts.0),
        };
        Fault::at(offset_in(text, source) + at, format!("not valid JSON: {cause}"))
    })
}

/// An object's entries. A map would lose a key that is given twice.
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
