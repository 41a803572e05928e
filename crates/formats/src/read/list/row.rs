//! One row of a list as an item.

use phipack_model::{Item, Rotation};

use super::columns::{Column, Header};
use super::number::Marks;
use crate::read::document::{Node, Table, Value};
use crate::read::options::Options;
use crate::read::problem::shape::SHAPES;

/// The sets of columns that can be filled in, each with its shape and that shape's keys in a problem file.
const FORMS: [(&[Column], &str, &[&str]); 10] = [
    (&[Column::Radius], "circle", &["radius"]),
    (&[Column::Diameter], "circle", &["radius"]),
    (&[Column::A, Column::B], "ellipse", &["a", "b"]),
    (&[Column::Width, Column::Height], "rectangle", &["width", "height"]),
    (&[Column::Length, Column::Width], "rectangle", &["width", "height"]),
    (&[Column::Length, Column::Height], "rectangle", &["width", "height"]),
    (&[Column::Radius], "sphere", &["radius"]),
    (&[Column::Diameter], "sphere", &["radius"]),
    (&[Column::Width, Column::Depth, Column::Height], "box", &["width", "depth", "height"]),
    (&[Column::Length, Column::Width, Column::Height], "box", &["width", "depth", "height"]),
];

pub(super) struct Row<'a> {
    pub header: &'a Header,
    pub cells: &'a [String],
    pub marks: Marks,
    /// From the list's unit to the problem's.
    pub factor: f64,
}

impl Row<'_> {
    /// `dimension` settles whether a radius is that of a circle or of a sphere.
    pub fn item(&self, index: usize, dimension: usize) -> Result<Item, String> {
        if self.cells.iter().skip(self.header.width()).any(|cell| !cell.is_empty()) {
            let advice = "is a decimal comma or a name with a comma in it not in quotes?";
            return Err(format!(
                "the row has {} cells, but the header {}; {advice}",
                self.cells.len(),
                self.header.width()
            ));
        }
        let name = self.cell(Column::Name).map_or_else(|| format!("item{}", index + 1), str::to_owned);
        let read = || {
            if matches!(name.trim_end_matches(':').to_lowercase().as_str(), "total" | "totals" | "subtotal" | "sum") {
                return Err("this looks like a row of sums; delete it, or give the item another name".into());
            }
            let rotation = self.cell(Column::Rotation).map_or(Ok(Rotation::Free), Options::parse_rotation)?;
            let shape = self.shape(dimension)?;
            Ok(Item { count: self.count()?, rotation, ..Item::new(name.clone(), shape) })
        };
        read().map_err(|cause: String| format!("item {name:?}: {cause}"))
    }

    fn cell(&self, column: Column) -> Option<&str> {
        self.header.cell(self.cells, column)
    }

    fn count(&self) -> Result<usize, String> {
        let Some(cell) = self.cell(Column::Count) else { return Ok(1) };
        if cell.len() > 4 && [",000", ".000"].iter().any(|ending| cell.ends_with(ending)) {
            return Err(format!("count: {cell:?} could mean thousands; write it with digits alone"));
        }
        let count = self.marks.read(cell).map_err(|cause| format!("count: {cause}"))?;
        if count >= 1.0 && count.fract() == 0.0 {
            Ok(count as usize)
        } else {
            Err(format!("count must be a positive whole number, not {cell:?}"))
        }
    }

    fn shape(&self, dimension: usize) -> Result<phipack_geometry::Shape, String> {
        let filled: Vec<_> = Column::LENGTHS.into_iter().filter(|&column| self.cell(column).is_some()).collect();
        let named = self.cell(Column::Shape).map(str::to_lowercase);
        let fitting = FORMS.iter().filter(|(columns, shape, _)| {
            let is_named =
                named.as_deref().is_none_or(|named| named == *shape || (named, *shape) == ("rect", "rectangle"));
            is_named && columns.len() == filled.len() && columns.iter().all(|column| filled.contains(column))
        });
        let Some((columns, shape, keys)) = fitting.min_by_key(|form| (form.1 == "sphere") != (dimension == 3)) else {
            let given: Vec<_> = filled.iter().map(|column| column.name()).collect();
            return Err(format!(
                "the sizes {given:?} make no {}; a circle or a sphere has a radius or a diameter, an ellipse a and b, a \
                 rectangle a width and a height, and a box a depth too",
                named.map_or("shape".into(), |named| format!("{named:?}")),
            ));
        };
        let mut entries = Vec::new();
        for (&column, &key) in columns.iter().zip(*keys) {
            let size = self
                .marks
                .read(self.cell(column).unwrap_or_default())
                .map_err(|cause| format!("{}: {cause}", column.name()))?;
            if size <= 0.0 {
                return Err(format!("{} must be a positive number, not {size}", column.name()));
            }
            let size = self.factor * if column == Column::Diameter { size / 2.0 } else { size };
            entries.push((key.to_owned(), Node { value: Value::Number(size), offset: 0 }));
        }
        let read =
            SHAPES.iter().find(|entry| entry.0 == *shape).and_then(|entry| entry.1.read).ok_or("unknown shape")?;
        read(Table { entries: &entries, offset: 0 }).map_err(|fault| fault.cause)
    }
}
