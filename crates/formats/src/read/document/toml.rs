//! TOML into the tree.

use toml::de::{DeTable, DeValue};

use super::{Node, Value};
use crate::read::fault::Fault;

pub(super) fn parse(text: &str) -> Result<Node, Fault> {
    let root = DeTable::parse(text).map_err(|error| Fault {
        offset: error.span().map(|span| span.start),
        cause: format!("not valid TOML: {}", error.message()),
    })?;
    Ok(Node { value: table(root.get_ref()), offset: 0 })
}

fn table(table: &DeTable<'_>) -> Value {
    let entries = table.iter().map(|(key, entry)| {
        (key.get_ref().to_string(), Node { value: value(entry.get_ref()), offset: entry.span().start })
    });
    Value::Table(entries.collect())
}

fn value(value: &DeValue<'_>) -> Value {
    match value {
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Integer(whole) => Value::Number(
            i128::from_str_radix(whole.as_str(), whole.radix()).map_or(f64::INFINITY, |whole| whole as f64),
        ),
        DeValue::Float(number) => Value::Number(number.as_str().parse().unwrap_or(f64::NAN)),
        DeValue::Boolean(truth) => Value::Boolean(*truth),
        DeValue::Datetime(time) => Value::Text(time.to_string()),
        DeValue::Array(list) => Value::List(
            list.iter().map(|entry| Node { value: self::value(entry.get_ref()), offset: entry.span().start }).collect(),
        ),
        DeValue::Table(entries) => table(entries),
    }
}
