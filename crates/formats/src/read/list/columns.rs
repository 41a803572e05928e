//! What the titles of a list's columns mean.

use crate::unit::Unit;
use crate::wording::LONGEST_WORD;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Name,
    Shape,
    Count,
    Rotation,
    Radius,
    Diameter,
    A,
    B,
    Width,
    Height,
    Depth,
    Length,
}

/// Titles in lower case, without spaces or punctuation. The first of a column is its name in messages.
const TITLES: [(Column, &[&str]); 12] = [
    (Column::Name, &["name", "item", "part", "label", "itemname", "partname"]),
    (Column::Shape, &["shape"]),
    (Column::Count, &["count", "quantity", "qty", "copies", "demand", "amount", "pieces", "pcs", "n"]),
    (Column::Rotation, &["rotation"]),
    (Column::Radius, &["radius", "r"]),
    (Column::Diameter, &["diameter", "dia", "ø"]),
    (Column::A, &["a", "rx"]),
    (Column::B, &["b", "ry"]),
    (Column::Width, &["width", "w"]),
    (Column::Height, &["height", "h"]),
    (Column::Depth, &["depth"]),
    (Column::Length, &["length", "l"]),
];

impl Column {
    pub const LENGTHS: [Self; 8] =
        [Self::Radius, Self::Diameter, Self::A, Self::B, Self::Width, Self::Height, Self::Depth, Self::Length];

    pub fn name(self) -> &'static str {
        TITLES[self as usize].1[0]
    }

    /// The column of a title, and the unit in one such as `Radius (mm)` or `radius_mm`. Brackets that hold no unit give
    /// an error in its place.
    fn of(title: &str) -> Option<(Self, Option<Result<Unit, String>>)> {
        let find =
            |word: &str| TITLES.iter().find(|entry| entry.1.contains(&plain(word).as_str())).map(|entry| entry.0);
        if let Some((word, remark)) = title.split_once(['(', '[']) {
            return Some((find(word)?, Some(remark.trim_end_matches([')', ']']).parse())));
        }
        find(title).map(|column| (column, None)).or_else(|| {
            let (word, unit) = title.rsplit_once([' ', '_', '/'])?;
            Some((find(word)?, Some(Ok(unit.parse().ok()?))))
        })
    }
}

pub(super) fn plain(title: &str) -> String {
    title.to_lowercase().chars().filter(|character| character.is_alphanumeric()).take(LONGEST_WORD).collect()
}

pub(super) struct Header {
    columns: Vec<Option<Column>>,
    pub delimiter: u8,
    pub unit: Option<Unit>,
    /// The titles of the columns that are not read.
    pub unknown: Vec<String>,
}

impl Header {
    /// How many of the cells are titles of columns; 0 unless one is that of a size, or nearly, and they outnumber the numbers.
    pub fn score(cells: &[String]) -> usize {
        let column = |title: &String| Column::of(title).map(|found| found.0).or(resembled(title).map(|found| found.0));
        let columns: Vec<_> = cells.iter().filter_map(column).collect();
        // A row of data may hold a title by chance, as a part called A does.
        let numbers = cells.iter().filter(|cell| cell.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite));
        if columns.iter().any(|column| Column::LENGTHS.contains(column)) && numbers.count() < columns.len() {
            columns.len()
        } else {
            0
        }
    }

    pub fn new(titles: &[String], delimiter: u8) -> Result<Self, String> {
        let mut header = Self { columns: Vec::new(), delimiter, unit: None, unknown: Vec::new() };
        for title in titles {
            let found = Column::of(title);
            match &found {
                Some((column, _)) if header.columns.contains(&Some(*column)) => {
                    return Err(format!("{title:?} is a second column for the {}", column.name()));
                }
                Some((column, Some(unit))) if Column::LENGTHS.contains(column) => {
                    let unit = unit.clone().map_err(|cause| format!("column {title:?}: {cause}"))?;
                    if let Some(other) = header.unit.replace(unit).filter(|&other| other != unit) {
                        return Err(format!("column {title:?} is in {unit}, but an earlier one is in {other}"));
                    }
                }
                None if !title.is_empty() => header.unknown.push(title.clone()),
                _ => {}
            }
            header.columns.push(found.map(|found| found.0));
        }
        for title in &header.unknown {
            if let Some((_, meant)) = resembled(title).filter(|found| !header.columns.contains(&Some(found.0))) {
                return Err(format!("unknown column {title:?}; did you mean {meant:?}?"));
            }
        }
        // Where no column is called a name or a shape, these stand in.
        for (column, stand_in) in [(Column::Name, "id"), (Column::Shape, "type")] {
            if let Some(index) = titles.iter().position(|title| plain(title) == stand_in)
                && !header.columns.contains(&Some(column))
            {
                header.columns[index] = Some(column);
                header.unknown.retain(|title| *title != titles[index]);
            }
        }
        Ok(header)
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// `None` where the cell is empty or the list has no such column.
    pub fn cell<'a>(&self, cells: &'a [String], column: Column) -> Option<&'a str> {
        cells.get(self.index(column)?).map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub fn index(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&other| other == Some(column))
    }
}

/// The title that this one misses by one slip of the finger.
fn resembled(title: &str) -> Option<(Column, &'static str)> {
    let title = plain(title);
    let mut known = TITLES.iter().flat_map(|(column, titles)| titles.iter().map(|title| (*column, *title)));
    known.find(|(_, known)| known.len() > 4 && title != "weight" && strsim::damerau_levenshtein(&title, known) == 1)
}
