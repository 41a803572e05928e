//! JSON and TOML as one tree that remembers where each value stands, so that every message can name its place.

mod json;
mod table;
mod toml;

use std::path::Path;

pub(crate) use self::table::Table;
use super::fault::Fault;
use super::text::extension;
use crate::wording::{excerpt, suggestion};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub value: Value,
    /// Bytes from the start of the text.
    pub offset: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Null,
    Boolean(bool),
    Number(f64),
    Text(String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

/// The syntax goes by the extension, and where that says nothing, by the first character.
pub(crate) fn parse(text: &str, path: &Path) -> Result<Node, Fault> {
    if text.trim().is_empty() {
        return Err(Fault { offset: None, cause: "the file is empty".into() });
    }
    match extension(path).as_str() {
        "json" => json::parse(text),
        "toml" => toml::parse(text),
        _ if text.trim_start().starts_with('{') => json::parse(text),
        _ => toml::parse(text),
    }
}

/// Each accessor takes the `name` by which a message calls the value.
impl Node {
    /// A word of a flag: a number if it reads as one, and otherwise text.
    pub fn of_word(text: &str) -> Self {
        Self { value: text.trim().parse().map_or_else(|_| Value::Text(text.trim().into()), Value::Number), offset: 0 }
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(self.offset, cause)
    }

    pub fn mismatch(&self, name: &str, expected: &str) -> Fault {
        let found = match &self.value {
            Value::Null => "null".into(),
            Value::Boolean(_) => "true or false".into(),
            Value::Number(number) => number.to_string(),
            Value::Text(text) => format!("the text {:?}", excerpt(text)),
            Value::List(list) => format!("a list of {}", list.len()),
            Value::Table(_) => "a table".into(),
        };
        self.fault(format!("{name} must be {expected}, not {found}"))
    }

    pub fn number(&self, name: &str) -> Result<f64, Fault> {
        match self.value {
            Value::Number(number) if number.is_finite() => Ok(number),
            Value::Number(_) => Err(self.mismatch(name, "a finite number")),
            _ => Err(self.mismatch(name, "a number")),
        }
    }

    pub fn positive(&self, name: &str) -> Result<f64, Fault> {
        let number = self.number(name)?;
        if number > 0.0 { Ok(number) } else { Err(self.mismatch(name, "a positive number")) }
    }

    pub fn whole(&self, name: &str) -> Result<usize, Fault> {
        match self.value {
            Value::Number(number) if number >= 0.0 && number.fract() == 0.0 => Ok(number as usize),
            _ => Err(self.mismatch(name, "a positive whole number")),
        }
    }

    pub fn boolean(&self, name: &str) -> Result<bool, Fault> {
        if let Value::Boolean(truth) = self.value { Ok(truth) } else { Err(self.mismatch(name, "true or false")) }
    }

    pub fn text(&self, name: &str) -> Result<&str, Fault> {
        if let Value::Text(text) = &self.value { Ok(text) } else { Err(self.mismatch(name, "text in quotes")) }
    }

    /// The entry of `choices` that this text names, in any letter case.
    pub fn choice<'a, T>(&self, name: &str, choices: &'a [(&str, T)]) -> Result<&'a T, Fault> {
        let word = self.text(name)?;
        let chosen = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(word.trim()));
        chosen.map(|choice| &choice.1).ok_or_else(|| {
            let known: Vec<_> = choices.iter().map(|choice| choice.0).collect();
            self.fault(format!("unknown {name} {word:?}; {}", suggestion(word, &known)))
        })
    }

    pub fn list(&self, name: &str) -> Result<&[Node], Fault> {
        if let Value::List(list) = &self.value { Ok(list) } else { Err(self.mismatch(name, "a list")) }
    }

    pub fn list_of<T>(&self, name: &str, each: impl FnMut(&Node) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        self.list(name)?.iter().map(each).collect()
    }

    pub fn numbers(&self, name: &str) -> Result<Vec<f64>, Fault> {
        self.list_of(name, |node| node.number("each entry").map_err(|fault| fault.within(name)))
    }

    /// A list of exactly `N` numbers.
    pub fn array<const N: usize>(&self, name: &str) -> Result<[f64; N], Fault> {
        self.numbers(name)?.try_into().map_err(|_| self.mismatch(name, &format!("a list of {N} numbers")))
    }

    pub fn table(&self, name: &str) -> Result<Table<'_>, Fault> {
        match &self.value {
            Value::Table(entries) => Ok(Table { entries, offset: self.offset }),
            _ => Err(self.mismatch(name, "a table of keys and values")),
        }
    }
}
