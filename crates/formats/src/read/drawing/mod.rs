//! 2D drawings. The reader of a format puts curves on a `canvas`, and `assembly` makes parts of them. What was drawn
//! is kept as each part's artwork, for export.

mod assembly;
mod canvas;
mod dxf;
mod layers;
mod limits;
mod svg;

use std::path::Path;

use encoding_rs::Encoding;
use phipack_geometry::{DVec2, Shape};
use phipack_model::Item;

use self::assembly::{Assembly, Summary};
use self::canvas::{Canvas, Sketch};
use super::fault::Fault;
use super::options::Options;
use super::text::{self, extension};
use crate::artwork::{Artwork, Curve};
use crate::error::Error;
use crate::unit::Unit;
use crate::wording::rough;

/// A message lists no more outlines in doubt than this.
const MOST_DOUBTS: usize = 100;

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

/// What one file holds.
pub(super) struct Drawing {
    /// Those whose outlines are clear.
    pub parts: Vec<(Item, Artwork)>,
    pub unit: Option<Unit>,
    pub notes: Vec<String>,
    /// As [`Canvas::rescaling`], if the reading rests on any convention or repair.
    pub rescaling: Option<f64>,
    pub doubts: Option<Doubts>,
}

/// The outlines of a drawing that are not clear.
#[derive(Clone)]
pub(crate) struct Doubts {
    /// A sentence for each.
    pub causes: Vec<String>,
    pub advice: String,
    pub spots: Vec<DVec2>,
    /// What to show the spots on.
    pub curves: Vec<Curve>,
}

fn reader(path: &Path) -> Option<&'static Reader> {
    READERS.iter().find(|reader| reader.extension == extension(path))
}

pub(super) fn is_drawing(path: &Path) -> bool {
    reader(path).is_some()
}

/// The parts are called `name`, or `name-1`, `name-2` and so on if there are several.
pub(super) fn read(path: &Path, name: &str, options: &Options) -> Result<Drawing, Error> {
    let reader = reader(path).ok_or_else(|| Error::new(path, "this is not a drawing"))?;
    let bytes = text::read_bytes(path)?;
    let spelled = dxf::spelled_out(&bytes).transpose().map_err(|cause| Error::new(path, cause))?;
    let is_binary = spelled.is_some();
    let bytes = spelled.unwrap_or(bytes);
    let code_page = options.code_page().map_err(|cause| Error::new(path, cause))?;
    let (text, guess) = text::decode(&bytes, path, code_page.or((reader.declared_encoding)(&bytes)))?;
    let mut canvas = Canvas::new(options);
    let locate = |fault: Fault| Fault { offset: fault.offset.filter(|_| !is_binary), ..fault }.locate(path, &text);
    (reader.read)(&text, &mut canvas).map_err(locate)?;
    let mut drawing = assemble(&canvas, name).map_err(|cause| Error::new(path, cause))?;
    drawing.notes.extend(guess);
    Ok(drawing)
}

fn assemble(canvas: &Canvas<'_>, name: &str) -> Result<Drawing, String> {
    let mut assembly = Assembly::new(canvas);
    let mut flawed = Vec::new();
    let mut items_of = |sketch: &Sketch, name: &str| {
        let known = assembly.doubt_count();
        let parts = assembly.parts(sketch.clone())?;
        flawed.extend(sketch.curves.iter().filter(|_| assembly.doubt_count() > known).cloned());
        Ok::<_, String>(named(parts, name))
    };
    let mut parts = items_of(&canvas.sketch, name)?;
    for piece in &canvas.pieces {
        let items = items_of(&piece.sketch, &format!("{name}-{}", piece.name))?.into_iter();
        let ordered = |item: Item| Item { count: piece.count, rotation: piece.rotation.clone(), ..item };
        parts.extend(items.map(|(item, artwork)| (ordered(item), artwork)));
    }
    let Summary { mut notes, cover, doubts, hairline } = assembly.summary();
    if parts.is_empty() && doubts.is_empty() {
        return Err([&["the drawing has no outline".to_owned()], &notes[..]].concat().join("; "));
    }
    let rescaling = (!notes.is_empty()).then_some(canvas.rescaling);
    notes.extend(cover);
    let doubts = (!doubts.is_empty()).then(|| {
        let mut causes: Vec<_> = doubts.iter().take(MOST_DOUBTS).map(|doubt| doubt.cause.clone()).collect();
        causes.extend((doubts.len() > MOST_DOUBTS).then(|| format!("and {} more", doubts.len() - MOST_DOUBTS)));
        let advice = format!(
            "Gaps of up to {} were closed; --tolerance allows more. Curves that are not to be cut can be named with \
             --marking-layers or --ignore-layers.",
            rough(hairline)
        );
        Doubts { causes, advice, spots: doubts.into_iter().flat_map(|doubt| doubt.spots).collect(), curves: flawed }
    });
    Ok(Drawing { parts, unit: canvas.unit, notes, rescaling, doubts })
}

fn named(parts: Vec<(Shape, Artwork)>, name: &str) -> Vec<(Item, Artwork)> {
    let is_single = parts.len() == 1;
    let item = |((shape, artwork), number): (_, usize)| {
        (Item::new(if is_single { name.to_owned() } else { format!("{name}-{number}") }, shape), artwork)
    };
    parts.into_iter().zip(1..).map(item).collect()
}
