//! 2D drawings. The reader of a format puts curves on a `canvas`, and `assembly` makes parts of them. What was drawn
//! is kept as each part's artwork, for export.

mod assembly;
mod canvas;
mod dxf;
mod limits;
mod svg;

use std::path::Path;

use encoding_rs::Encoding;

use self::assembly::DrawnParts;
use self::canvas::Canvas;
use super::fault::Fault;
use super::options::Options;
use super::text::{self, extension};
use crate::error::Error;

struct Reader {
    extension: &'static str,
    /// The code page that the file names for itself.
    declared_encoding: fn(&[u8]) -> Option<&'static Encoding>,
    read: fn(&str, &mut Canvas<'_>) -> Result<(), Fault>,
}

const READERS: &[Reader] = &[
    Reader { extension: "dxf", declared_encoding: dxf::declared_encoding, read: dxf::read },
    Reader { extension: "svg", declared_encoding: svg::declared_encoding, read: svg::read },
];

fn reader(path: &Path) -> Option<&'static Reader> {
    READERS.iter().find(|reader| reader.extension == extension(path))
}

pub(super) fn is_drawing(path: &Path) -> bool {
    reader(path).is_some()
}

pub(super) fn read(path: &Path, options: &Options) -> Result<DrawnParts, Error> {
    let reader = reader(path).ok_or_else(|| Error::new(path, "this is not a drawing"))?;
    let bytes = text::read_bytes(path)?;
    if bytes.starts_with(b"AutoCAD Binary DXF") {
        return Err(Error::new(path, "this is a binary DXF file; save it as ASCII DXF"));
    }
    let code_page = options.code_page().map_err(|cause| Error::new(path, cause))?;
    let (text, guess) = text::decode(&bytes, path, code_page.or((reader.declared_encoding)(&bytes)))?;
    let mut canvas = Canvas::new(options);
    (reader.read)(&text, &mut canvas).map_err(|fault| fault.locate(path, &text))?;
    let mut drawn = assembly::assemble(canvas).map_err(|cause| Error::new(path, cause))?;
    drawn.notes.extend(guess);
    Ok(drawn)
}
