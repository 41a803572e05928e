//! CSV lists of simple shapes, of files or of known values, as spreadsheets save them.

mod columns;
mod files;
mod known;
mod number;
mod records;
mod row;

use std::path::Path;

use phipack_model::Item;

use self::columns::{Column, Header};
use self::files::FileList;
pub use self::known::read_known;
use self::number::Marks;
use self::records::{DELIMITERS, MOST_TITLE_LINES, records};
use self::row::Row;
use super::context::Context;
use super::fault::Fault;
use super::text::{extension, offset_in};
use crate::error::Error;

/// Bytes that are read of a line that may be the header.
const LONGEST_HEADER: usize = 65_536;

pub(crate) fn is_list(path: &Path) -> bool {
    matches!(extension(path).as_str(), "csv" | "tsv")
}

/// Items without a name are numbered on from the `earlier` ones.
pub(crate) fn read(path: &Path, earlier: usize, context: &mut Context) -> Result<Vec<Item>, Error> {
    let (text, _) = context.text(path)?;
    let (header, rows) = match table(&text) {
        Ok(table) => table,
        Err(fault) => {
            return FileList::find(&text).ok_or_else(|| fault.locate(path, &text))?.read(path, &text, context);
        }
    };
    let stated = context.options.source_unit.or(header.unit);
    let unit = context.options.unit.or(stated);
    context.agree_on(unit, path)?;
    if !header.unknown.is_empty() {
        context.note(path, [format!("columns that are not read: {:?}", header.unknown)]);
    }
    let lengths = rows.iter().flat_map(|row| Column::LENGTHS.iter().filter_map(|&column| header.cell(&row.1, column)));
    let marks = Marks::of(lengths, header.delimiter);
    let factor = stated.zip(unit).map_or(1.0, |(from, to)| from.factor_to(to));
    let dimension = context.options.dimension().unwrap_or(2);
    let item = |(index, (offset, cells)): (usize, &(usize, Vec<String>))| {
        let row = Row { header: &header, cells, marks, factor };
        row.item(earlier + index, dimension).map_err(|cause| Fault::at(*offset, cause).locate(path, &text))
    };
    rows.iter().enumerate().map(item).collect()
}

/// Each row with where it starts.
type Rows = Vec<(usize, Vec<String>)>;

fn table(text: &str) -> Result<(Header, Rows), Fault> {
    let lines = text.lines().filter(|line| !line.trim().is_empty()).take(MOST_TITLE_LINES);
    let starts = lines.map(|line| offset_in(text, line));
    // A line above the header may happen to name a size too, so the line that names the most columns wins.
    let candidates = starts.flat_map(|start| DELIMITERS.map(|delimiter| (start, delimiter)));
    let score = |&(start, delimiter): &(usize, u8)| {
        let head = &text[start..text.floor_char_boundary(start + LONGEST_HEADER)];
        records(head, delimiter).next().map_or(0, |(_, cells)| Header::score(&cells))
    };
    let best =
        candidates.map(|candidate| (score(&candidate), candidate)).min_by_key(|entry| std::cmp::Reverse(entry.0));
    let Some((1.., (start, delimiter))) = best else {
        let cause = "no line names the columns; a list needs radius or diameter, a and b, width and height, or a column of files";
        return Err(Fault { offset: None, cause: cause.into() });
    };
    let mut records = records(&text[start..], delimiter).map(|(offset, cells)| (start + offset, cells));
    let titles = records.next().unwrap_or_default().1;
    let header = Header::new(&titles, delimiter).map_err(|cause| Fault::at(start, cause))?;
    let is_remark = |cells: &[String]| cells[0].starts_with('#') && cells[1..].iter().all(String::is_empty);
    let rows =
        records.filter(|(_, cells)| !(cells.iter().all(String::is_empty) || is_remark(cells) || *cells == titles));
    let rows: Rows = rows.take(phipack_model::MOST_COPIES + 1).collect();
    Ok((header, rows))
}
