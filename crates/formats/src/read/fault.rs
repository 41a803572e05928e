//! An error before its file is known.

use std::fmt;
use std::path::Path;

use crate::error::Error;

/// A message lists no more faults than this.
const MOST_LISTED: usize = 100;

/// An error in a text whose file is not known here.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    /// Bytes from the start of the text.
    pub offset: Option<usize>,
    pub cause: String,
}

impl Fault {
    pub fn at(offset: usize, cause: impl fmt::Display) -> Self {
        Self { offset: Some(offset), cause: cause.to_string() }
    }

    /// The first fault, if there is one, with the others after it.
    pub fn all(faults: Vec<Self>) -> Result<(), Self> {
        let mut faults = faults.into_iter().take(MOST_LISTED);
        let Some(mut first) = faults.next() else { return Ok(()) };
        first.cause.extend(faults.map(|fault| format!("\n{}", fault.cause)));
        Err(first)
    }

    /// Says what the fault is a part of.
    pub fn within(self, subject: impl fmt::Display) -> Self {
        Self { cause: format!("{subject}: {}", self.cause), ..self }
    }

    pub fn locate(self, path: &Path, text: &str) -> Error {
        let place = self.offset.map(|offset| {
            let before = &text[..text.floor_char_boundary(offset)];
            let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
            (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
        });
        Error { path: path.to_owned(), place, cause: self.cause }
    }
}
