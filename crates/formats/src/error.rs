//! What is wrong with a file, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file that cannot be used. It prints as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct Error {
    pub path: PathBuf,
    /// The line and the column, counting from 1.
    pub place: Option<(usize, usize)>,
    pub cause: String,
}

impl Error {
    pub(crate) fn new(path: &Path, cause: impl fmt::Display) -> Self {
        Self { path: path.to_owned(), place: None, cause: cause.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.path.display())?;
        if let Some((line, column)) = self.place {
            write!(formatter, ":{line}:{column}")?;
        }
        write!(formatter, ": {}", self.cause)
    }
}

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

/// The end of a message about a word that is not among the `known`: the likely one, or else all of them.
pub(crate) fn suggestion(word: &str, known: &[&str]) -> String {
    let word: String = word.trim().to_lowercase().chars().take(100).collect();
    let likeness = |known: &str| strsim::normalized_damerau_levenshtein(&word, &known.to_lowercase());
    let best = known.iter().max_by(|first, second| likeness(first).total_cmp(&likeness(second)));
    match best {
        Some(best) if likeness(best) >= 0.6 => format!("did you mean {best:?}?"),
        _ if known.len() > 20 => format!("expected one of {}, ...", known[..20].join(", ")),
        _ => format!("expected one of {}", known.join(", ")),
    }
}

/// A length for a message, to three digits.
pub(crate) fn rough(length: f64) -> f64 {
    format!("{length:.2e}").parse().unwrap_or(length)
}
