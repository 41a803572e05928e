//! The curves and texts of a drawing, as a reader finds them.

use std::collections::{BTreeMap, BTreeSet};

use phipack_geometry::{DAffine2, DVec2};

use super::limits::MOST_PIECES;
use crate::artwork::{Curve, Label, Pen, Piece, Trace};
use crate::read::fault::Fault;
use crate::read::options::Options;
use crate::unit::Unit;

/// What a reader fills in.
pub(super) struct Canvas<'a> {
    pub options: &'a Options,
    pub unit: Option<Unit>,
    pub curves: Vec<Curve>,
    pub labels: Vec<Label>,
    /// How much was left out, by kind.
    pub skipped: BTreeMap<String, usize>,
    pub layers: BTreeSet<String>,
    /// What counts towards [`MOST_PIECES`].
    work: usize,
}

impl<'a> Canvas<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            unit: None,
            curves: Vec::new(),
            labels: Vec::new(),
            skipped: BTreeMap::new(),
            layers: BTreeSet::new(),
            work: 0,
        }
    }

    /// Notes the file's unit, and returns the map from it to the unit that was asked for.
    pub fn set_unit(&mut self, unit: Option<Unit>) -> DAffine2 {
        self.unit = self.options.unit.or(unit);
        DAffine2::from_scale(DVec2::splat(unit.zip(self.unit).map_or(1.0, |(from, to)| from.factor_to(to))))
    }

    /// Counts entities or pieces, and refuses a drawing that has too many.
    pub fn spend(&mut self, work: usize, offset: usize) -> Result<(), Fault> {
        self.work += work;
        if self.work > MOST_PIECES {
            return Err(Fault::at(
                offset,
                format!("the drawing has more than {MOST_PIECES} entities and pieces, the limit"),
            ));
        }
        Ok(())
    }

    pub fn skip(&mut self, kind: String) {
        *self.skipped.entry(kind).or_default() += 1;
    }

    /// Whether things on this layer are read.
    pub fn takes(&mut self, layer: &str) -> bool {
        if !self.layers.contains(layer) {
            self.layers.insert(layer.to_owned());
        }
        !is_listed(layer, &self.options.ignore_layers)
    }

    /// Adds pieces that follow each other.
    pub fn add(&mut self, pieces: Vec<Piece>, map: &DAffine2, pen: &Pen, offset: usize) -> Result<(), Fault> {
        self.spend(pieces.len().saturating_sub(1), offset)?;
        let pieces = pieces.iter().flat_map(|piece| piece.mapped(map));
        let curve = Curve(pieces.map(|piece| Trace { piece, pen: pen.clone() }).collect());
        if !curve.0.iter().all(|trace| trace.piece.is_in_range()) {
            return Err(Fault::at(offset, "a coordinate is no number, or beyond the limit of 1e12"));
        }
        self.curves.extend((!curve.0.is_empty()).then_some(curve));
        Ok(())
    }
}

/// Layers' names are compared as CAD programs do, without regard to case.
pub(super) fn is_listed(layer: &str, list: &[String]) -> bool {
    list.iter().any(|listed| listed.trim().to_lowercase() == layer.to_lowercase())
}
