//! A CSV list of drawings or meshes, with their quantities.

use std::path::Path;

use phipack_model::Item;

use super::columns::{Column, Header};
use super::records::{DELIMITERS, MOST_TITLE_LINES, records};
use crate::error::Error;
use crate::read::context::Context;
use crate::read::fault::Fault;
use crate::read::options::Options;
use crate::read::parts::{self, has_parts};
use crate::read::quantity::Quantity;
use crate::read::text::stem;

pub(super) struct FileList {
    /// Where each starts, and its cells.
    rows: Vec<(usize, Vec<String>)>,
    /// The line above the first row; empty if there is none.
    titles: Vec<String>,
    delimiter: u8,
    file_column: usize,
}

impl FileList {
    /// `None` unless one of the first lines names a file of parts.
    pub fn find(text: &str) -> Option<Self> {
        let lists = DELIMITERS.into_iter().filter_map(|delimiter| Self::with(text, delimiter));
        lists.max_by_key(|list| list.rows[0].1.len())
    }

    fn with(text: &str, delimiter: u8) -> Option<Self> {
        let is_row = |cells: &[String]| cells.iter().any(|cell| !cell.is_empty()) && !cells[0].starts_with('#');
        let mut lines = records(text, delimiter).filter(|(_, cells)| is_row(cells));
        let mut titles = Vec::new();
        for _ in 0..MOST_TITLE_LINES {
            let (offset, cells) = lines.next()?;
            if let Some(file_column) = cells.iter().position(|cell| has_parts(Path::new(cell))) {
                let rows = [(offset, cells)].into_iter().chain(lines).collect();
                return Some(Self { rows, titles, delimiter, file_column });
            }
            titles = cells;
        }
        None
    }

    /// The files are found from the folder of the list at `path`.
    pub fn read(&self, path: &Path, text: &str, context: &mut Context) -> Result<Vec<Item>, Error> {
        let header = Header::new(&self.titles, self.delimiter).map_err(|cause| Error::new(path, cause))?;
        let count_column = self.count_column(&header).map_err(|cause| Error::new(path, cause))?;
        let unread = self.titles.iter().enumerate().filter(|&(index, title)| {
            header.unknown.contains(title) && index != self.file_column && Some(index) != count_column
        });
        let unread: Vec<_> = unread.map(|(_, title)| title).collect();
        context.note(path, (!unread.is_empty()).then(|| format!("columns that are not read: {unread:?}")));

        let folder = path.parent().unwrap_or(Path::new(""));
        let mut items = Vec::new();
        for (offset, cells) in &self.rows {
            let row = self.row(&header, count_column, cells, folder, context);
            items.extend(row.map_err(|cause| Fault::at(*offset, cause).locate(path, text))?);
        }
        Ok(items)
    }

    /// The one with such a title, or else the only one besides the files.
    fn count_column(&self, header: &Header) -> Result<Option<usize>, &'static str> {
        let is_used =
            |index: usize| self.rows.iter().any(|(_, cells)| cells.get(index).is_some_and(|cell| !cell.is_empty()));
        let width = self.rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
        let titled = [Column::Name, Column::Rotation].map(|column| header.index(column));
        let is_other = |&index: &usize| index != self.file_column && !titled.contains(&Some(index)) && is_used(index);
        let others: Vec<usize> = (0..width).filter(is_other).collect();
        match (header.index(Column::Count), &others[..]) {
            (Some(index), _) => Ok(Some(index)),
            (None, []) => Ok(None),
            (None, &[index]) if self.titles.is_empty() => Ok(Some(index)),
            (None, _) => Err("it is not clear which column has the quantities; give it the title \"quantity\""),
        }
    }

    fn row(
        &self,
        header: &Header,
        count_column: Option<usize>,
        cells: &[String],
        folder: &Path,
        context: &mut Context,
    ) -> Result<Vec<Item>, String> {
        let cell = |index: Option<usize>| cells.get(index?).map(String::as_str).filter(|cell| !cell.is_empty());
        let written = cell(Some(self.file_column)).ok_or("the row names no file")?;
        let quantity = cell(count_column).map_or(Ok(Quantity::Times(1)), Quantity::parse)?;
        let rotation = header.cell(cells, Column::Rotation).map(Options::parse_rotation).transpose()?;
        let file = parts::find(folder, written);
        let own_name = cell(header.index(Column::Name).filter(|&index| index != self.file_column));
        let name = own_name.map_or_else(|| stem(&file), str::to_owned);
        let options = context.options.clone();
        let read = parts::read(&file, &name, &options, context);
        let mut items = context.unless_skipped(read).map_err(|error| error.to_string())?;
        for item in &mut items {
            quantity.apply(item);
            item.rotation = rotation.clone().unwrap_or_else(|| item.rotation.clone());
        }
        Ok(items)
    }
}
