//! Lists of the best known value for each number of copies.

use std::collections::BTreeMap;
use std::path::Path;

use phipack_model::{MOST_COPIES, Objective, Problem};

use super::columns::plain;
use super::number::Marks;
use super::records::{DELIMITERS, MOST_TITLE_LINES, records};
use crate::error::Error;
use crate::keywords::objective_name;
use crate::read::fault::Fault;
use crate::read::text::{offset_in, read_text};

/// In lower case, without spaces or punctuation. Where a file has several, the earliest here is read.
const COPIES_TITLES: [&str; 4] = ["copies", "n", "count", "items"];
const VALUE_TITLES: [&str; 6] = ["best", "bestknown", "known", "record", "value", "knownvalue"];
/// What people write where no value is known.
const UNKNOWN: [&str; 9] = ["", "-", "–", "—", "?", "na", "n/a", "#n/a", "null"];

/// Where the numbers of a file are.
struct Columns {
    /// Of the line of titles, or else of the first row.
    start: usize,
    delimiter: u8,
    titles: Option<Vec<String>>,
    width: usize,
    copies: usize,
    value: usize,
}

/// Reads values of the problem's objective, by the number of copies.
pub fn read_known(path: &Path, problem: &Problem) -> Result<BTreeMap<usize, f64>, Error> {
    let text = read_text(path)?;
    let value_titles = value_titles(problem);
    let columns = Columns::find(&text, &value_titles).ok_or_else(|| {
        let (copies, values) = (COPIES_TITLES.join(", "), value_titles.join(", "));
        Error::new(path, format!("no line names a column of copies ({copies}) and one of values ({values})"))
    })?;
    let known = columns.read(&text).map_err(|fault| fault.locate(path, &text))?;
    if known.is_empty() { Err(Error::new(path, "it has no row with a value")) } else { Ok(known) }
}

/// The objective's own names come first.
fn value_titles(problem: &Problem) -> Vec<&'static str> {
    let sizes = problem.container.shape.size_names().iter().zip(&problem.container.sizes);
    let free = sizes.filter(|(_, size)| size.is_none() && problem.objective == Objective::Size).map(|(name, _)| *name);
    free.chain([objective_name(problem.objective)]).chain(VALUE_TITLES).collect()
}

impl Columns {
    fn find(text: &str, value_titles: &[&str]) -> Option<Self> {
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        let mut candidates = lines.take(MOST_TITLE_LINES).flat_map(|line| DELIMITERS.map(|mark| (line, mark)));
        let titled = candidates.clone().find_map(|(line, delimiter)| {
            let titles = records(line, delimiter).next()?.1;
            let copies = column(&titles, &COPIES_TITLES)?;
            let value = column(&titles, value_titles)?;
            let start = offset_in(text, line);
            // A comment may name the columns with another delimiter than the rows have.
            let mut rows = records(&text[start..], delimiter).filter(|(_, cells)| !cells[0].starts_with('#'));
            let splits_rows = rows.next().is_none_or(|(_, cells)| cells.len() > 1);
            splits_rows.then_some(Self { start, delimiter, width: titles.len(), titles: Some(titles), copies, value })
        });
        // Two columns need no titles, but titles that are not understood must not be passed over.
        let (first, _) = candidates.find(|(line, _)| !line.starts_with('#'))?;
        let is_row = |&delimiter: &u8| {
            let cells = records(first, delimiter).next().unwrap_or_default().1;
            matches!(&cells[..], [copies, _] if copies.parse::<usize>().is_ok())
        };
        titled.or_else(|| {
            let delimiter = DELIMITERS.into_iter().find(is_row)?;
            Some(Self { start: offset_in(text, first), delimiter, titles: None, width: 2, copies: 0, value: 1 })
        })
    }

    fn read(&self, text: &str) -> Result<BTreeMap<usize, f64>, Fault> {
        let is_row = |cells: &Vec<String>| {
            !(cells.iter().all(String::is_empty) || cells[0].starts_with('#') || Some(cells) == self.titles.as_ref())
        };
        let rows: Vec<_> = records(&text[self.start..], self.delimiter).filter(|(_, cells)| is_row(cells)).collect();
        let marks = Marks::of(rows.iter().map(|(_, cells)| self.value_cell(cells)), self.delimiter);
        let mut known = BTreeMap::new();
        for (offset, cells) in &rows {
            let at = |cause: String| Fault::at(self.start + offset, cause);
            let Some((copies, value)) = self.row(cells, marks).map_err(at)? else { continue };
            if let Some(earlier) = known.insert(copies, value).filter(|&earlier| earlier != value) {
                return Err(at(format!("{copies} copies have two values, {earlier} and {value}")));
            }
        }
        Ok(known)
    }

    /// `None` where no value is known.
    fn row(&self, cells: &[String], marks: Marks) -> Result<Option<(usize, f64)>, String> {
        if cells.iter().skip(self.width).any(|cell| !cell.is_empty()) {
            return Err(format!("the row has more than {} cells; a decimal comma needs quotes", self.width));
        }
        let value = self.value_cell(cells);
        let copies = cells.get(self.copies).map_or("", String::as_str);
        if UNKNOWN.contains(&value.to_lowercase().as_str()) {
            return Ok(None);
        }
        let is_count = |count: &f64| count.fract() == 0.0 && (1.0..=MOST_COPIES as f64).contains(count);
        let count = marks.read(copies).ok().filter(is_count).ok_or(format!("{copies:?} is not a number of copies"))?;
        match marks.read(value)? {
            value if value > 0.0 => Ok(Some((count as usize, value))),
            value => Err(format!("the value must be positive, not {value}")),
        }
    }

    /// Tables of records mark a value that is cut short with a plus.
    fn value_cell<'a>(&self, cells: &'a [String]) -> &'a str {
        cells.get(self.value).map_or("", |cell| cell.trim_end_matches('+'))
    }
}

/// A remark in brackets, such as a unit, is no part of a title.
fn column(titles: &[String], wanted: &[&str]) -> Option<usize> {
    let titles: Vec<String> =
        titles.iter().map(|title| plain(title.split(['(', '[']).next().unwrap_or(title))).collect();
    wanted.iter().find_map(|wanted| titles.iter().position(|title| title == wanted))
}
