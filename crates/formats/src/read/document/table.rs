//! The keys of one table.

use super::{Node, Value};
use crate::read::fault::Fault;
use crate::wording::suggestion;

#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    pub entries: &'a [(String, Node)],
    pub offset: usize,
}

impl<'a> Table<'a> {
    /// Refuses a key that is not `known`, or that stands twice.
    pub fn allow(self, known: &[&str]) -> Result<Self, Fault> {
        for (index, (key, node)) in self.entries.iter().enumerate() {
            if !known.contains(&key.as_str()) {
                return Err(node.fault(format!("unknown key {key:?}; {}", suggestion(key, known))));
            }
            if self.entries[..index].iter().any(|earlier| earlier.0 == *key) {
                return Err(node.fault(format!("the key {key:?} is given twice")));
            }
        }
        Ok(self)
    }

    /// A null counts as left out.
    pub fn get(&self, key: &str) -> Option<&'a Node> {
        self.entries.iter().find(|entry| entry.0 == key && !matches!(entry.1.value, Value::Null)).map(|entry| &entry.1)
    }

    pub fn need(&self, key: &str) -> Result<&'a Node, Fault> {
        self.get(key).ok_or_else(|| {
            let is_like =
                |other: &str| other != key && strsim::damerau_levenshtein(&other.trim().to_lowercase(), key) < 2;
            match self.entries.iter().find(|entry| key.len() > 3 && is_like(&entry.0)) {
                Some((other, node)) => node.fault(format!("unknown key {other:?}; did you mean {key:?}?")),
                None => Fault::at(self.offset, format!("the key {key:?} is missing")),
            }
        })
    }

    pub fn number(&self, key: &str) -> Result<f64, Fault> {
        self.need(key)?.number(key)
    }

    pub fn positive(&self, key: &str) -> Result<f64, Fault> {
        self.need(key)?.positive(key)
    }

    /// The value of a key that may be left out, by an accessor such as [`Node::number`].
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl Fn(&'a Node, &str) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        self.get(key).map(|node| read(node, key)).transpose()
    }
}
