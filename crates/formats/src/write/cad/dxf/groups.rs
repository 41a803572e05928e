//! The text of a DXF file.

use std::fmt::Display;

use phipack_geometry::DVec2;

/// Pairs of a group code and its value.
#[derive(Default)]
pub(super) struct Groups(pub String);

impl Groups {
    pub fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.0 += &format!("{code:>3}\r\n{value}\r\n");
        self
    }

    pub fn number(&mut self, code: u16, value: f64) -> &mut Self {
        self.put(code, format_args!("{value:?}"))
    }

    pub fn flat_point(&mut self, code: u16, point: DVec2) -> &mut Self {
        self.number(code, point.x).number(code + 10, point.y)
    }

    pub fn point(&mut self, code: u16, point: DVec2) -> &mut Self {
        self.flat_point(code, point).number(code + 20, 0.0)
    }

    /// A line to each sentence, since old programs take no more than 255 characters.
    pub fn comment(&mut self, text: &str) {
        text.split_inclusive(". ").for_each(|sentence| _ = self.put(999, sentence.trim_end()));
    }

    /// Starts a record, with its own handle and that of its owner.
    pub fn record(&mut self, kind: &str, handle: usize, owner: usize) -> &mut Self {
        self.put(0, kind).put(5, format_args!("{handle:X}")).put(330, format_args!("{owner:X}"))
    }
}
