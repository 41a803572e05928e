//! 2D drawings. A reader turns a file into curves; from there on DXF and SVG are alike.
//!
//! Curves are joined end to end (`chain`), the closed ones are sorted into parts and holes (`nest`), and each part
//! becomes a shape that covers it (`cover`). What was drawn is kept as the part's `Artwork`, for export.

pub(crate) mod bezier;
mod chain;
mod cover;
pub(crate) mod curve;
mod dxf;
mod nest;
mod pen;
pub(crate) mod piece;
mod svg;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use curve::{Artwork, Curve, Label, Trace};
pub(crate) use pen::Pen;
use phipack_geometry::{DAffine2, DVec2, Shape};
use piece::Piece;

use crate::error::{Fault, suggestion};
use crate::text::{self, extension};
use crate::{Error, Options, Unit};

/// The most lines, arcs and curves in a drawing, with every block or group counted as often as it is used.
const MOST_PIECES: usize = 1_000_000;
/// The most vertices that a drawing's outlines may have, with their curves replaced.
const MOST_CORNERS: usize = 2_000_000;
/// How deep blocks, groups and outlines may be nested.
const DEEPEST: usize = 64;
/// The default tolerance, as a share of the drawing's size for gaps and of the part's size for curves.
const TOLERANCE: f64 = 1e-4;

/// The parts of one file.
pub(crate) struct Parts {
    pub parts: Vec<(Shape, Artwork)>,
    pub unit: Option<Unit>,
    pub notes: Vec<String>,
}

pub(crate) fn is_drawing(path: &Path) -> bool {
    matches!(extension(path).as_str(), "dxf" | "svg")
}

pub(crate) fn read(path: &Path, options: &Options) -> Result<Parts, Error> {
    let is_dxf = extension(path) == "dxf";
    let bytes = text::read_bytes(path)?;
    if bytes.starts_with(b"AutoCAD Binary DXF") {
        return Err(Error::new(path, "this is a binary DXF file; save it as ASCII DXF"));
    }
    let declared = if is_dxf { dxf::declared_encoding(&bytes) } else { svg::declared_encoding(&bytes) };
    let code_page = options.code_page().map_err(|cause| Error::new(path, cause))?;
    let (text, guess) = text::decode(&bytes, path, code_page.or(declared))?;
    let mut drawing = Drawing::new(options);
    let read = if is_dxf { dxf::read(&text, &mut drawing) } else { svg::read(&text, &mut drawing) };
    read.map_err(|fault| fault.locate(path, &text))?;
    let mut parts = drawing.into_parts().map_err(|cause| Error::new(path, cause))?;
    parts.notes.extend(guess);
    Ok(parts)
}

/// What a reader fills in.
struct Drawing<'a> {
    options: &'a Options,
    unit: Option<Unit>,
    curves: Vec<Curve>,
    labels: Vec<Label>,
    /// How much was left out, by kind.
    skipped: BTreeMap<String, usize>,
    layers: BTreeSet<String>,
    /// Pieces, and visits to things that have none.
    work: usize,
}

impl<'a> Drawing<'a> {
    fn new(options: &'a Options) -> Self {
        let (curves, labels, skipped, layers) = Default::default();
        Self { options, unit: None, curves, labels, skipped, layers, work: 0 }
    }

    /// Notes the file's unit, and returns the map from it to the unit that was asked for.
    fn set_unit(&mut self, unit: Option<Unit>) -> DAffine2 {
        self.unit = self.options.unit.or(unit);
        DAffine2::from_scale(DVec2::splat(unit.zip(self.unit).map_or(1.0, |(from, to)| from.factor_to(to))))
    }

    fn spend(&mut self, work: usize, offset: usize) -> Result<(), Fault> {
        self.work += work;
        if self.work > MOST_PIECES {
            return Err(Fault::at(
                offset,
                format!("the drawing has more than {MOST_PIECES} entities and pieces, the limit"),
            ));
        }
        Ok(())
    }

    fn skip(&mut self, kind: String) {
        *self.skipped.entry(kind).or_default() += 1;
    }

    /// Whether things on this layer are read.
    fn takes(&mut self, layer: &str) -> bool {
        if !self.layers.contains(layer) {
            self.layers.insert(layer.to_owned());
        }
        !is_listed(layer, &self.options.ignore_layers)
    }

    /// Adds pieces that follow each other.
    fn add(&mut self, pieces: Vec<Piece>, map: &DAffine2, pen: &Pen, offset: usize) -> Result<(), Fault> {
        self.spend(pieces.len().saturating_sub(1), offset)?;
        let pieces = pieces.iter().flat_map(|piece| piece.mapped(map));
        let curve = Curve(pieces.map(|piece| Trace { piece, pen: pen.clone() }).collect());
        if !curve.0.iter().all(|trace| trace.piece.is_in_range()) {
            return Err(Fault::at(offset, "a coordinate is no number, or beyond the limit of 1e12"));
        }
        self.curves.extend((!curve.0.is_empty()).then_some(curve));
        Ok(())
    }

    fn into_parts(self) -> Result<Parts, String> {
        let options = self.options;
        let layers: Vec<_> = self.layers.iter().map(String::as_str).collect();
        let skipped: Vec<_> = self.skipped.iter().map(|(kind, count)| format!("{kind} ({count})")).collect();
        let mut notes = Vec::from_iter((!skipped.is_empty()).then(|| format!("not read: {}", skipped.join(", "))));
        for asked in options.ignore_layers.iter().chain(&options.marking_layers) {
            if !layers.iter().any(|layer| is_listed(layer, std::slice::from_ref(asked))) {
                notes.push(format!("nothing is on the layer {asked:?}; {}", suggestion(asked, &layers)));
            }
        }
        let is_marking = |curve: &Curve| is_listed(&curve.0[0].pen.layer, &options.marking_layers);
        let (markings, cuts): (Vec<_>, Vec<_>) = self.curves.into_iter().partition(is_marking);
        let Some(bounds) = cuts.iter().map(Curve::bounds).reduce(|all, bounds| all.union(bounds)) else {
            return Err([&["the drawing has no outline".to_owned()], &notes[..]].concat().join("; "));
        };
        // Parts that lie far apart must not make the tolerance coarse.
        let largest = cuts.iter().map(|curve| curve.bounds().extent()).fold(0.0, f64::max);
        let gap = options.tolerance.unwrap_or(TOLERANCE * bounds.extent().min(10.0 * largest));
        let chains = chain::join(cuts, gap, &mut notes)?;
        let artworks = nest::parts(chains, markings, self.labels, gap, &mut notes)?;
        let parts = cover::shapes(artworks, options.tolerance, &mut notes)?;
        Ok(Parts { parts, unit: self.unit, notes })
    }
}

/// Layers' names are compared as CAD programs do, without regard to case.
fn is_listed(layer: &str, list: &[String]) -> bool {
    list.iter().any(|listed| listed.trim().to_lowercase() == layer.to_lowercase())
}
