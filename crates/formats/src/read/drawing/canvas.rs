//! The curves and texts of a drawing, as a reader finds them.

use std::collections::{BTreeMap, BTreeSet};

use phipack_geometry::{DAffine2, DVec2};
use phipack_model::Rotation;

use super::layers::is_listed;
use super::limits::MOST_PIECES;
use crate::artwork::{Curve, Label, Pen, Piece, Rgb, Trace};
use crate::read::fault::Fault;
use crate::read::options::Options;
use crate::unit::{Measure, Unit};

/// What a reader fills in.
pub(super) struct Canvas<'a> {
    pub options: &'a Options,
    pub unit: Option<Unit>,
    /// What the reader's lengths were multiplied by, over what the first release multiplied them by.
    pub rescaling: f64,
    /// The size of the page, whose lower left corner is the origin.
    pub page: Option<DVec2>,
    /// The only colours that are cut, where the program that wrote the file has such a rule.
    pub cut_colours: Option<&'static [Rgb]>,
    pub sketch: Sketch,
    /// The pieces of a garment pattern, which lie on top of each other.
    pub pieces: Vec<PatternPiece>,
    /// How much was left out, by kind.
    pub skipped: BTreeMap<String, usize>,
    pub notes: Vec<String>,
    pub layers: BTreeSet<String>,
    /// What counts towards [`MOST_PIECES`].
    work: usize,
}

/// Curves and texts that are made into parts together.
#[derive(Clone, Default)]
pub(super) struct Sketch {
    pub curves: Vec<Curve>,
    /// Curves that the format itself says are not cut.
    pub markings: Vec<Curve>,
    pub labels: Vec<Label>,
}

pub(super) struct PatternPiece {
    pub name: String,
    pub count: usize,
    pub rotation: Rotation,
    pub sketch: Sketch,
}

impl Sketch {
    pub fn mapped(&self, map: &DAffine2) -> Self {
        let curves = |curves: &[Curve]| curves.iter().map(|curve| curve.mapped(map)).collect();
        let labels = self.labels.iter().map(|label| label.mapped(map)).collect();
        Self { curves: curves(&self.curves), markings: curves(&self.markings), labels }
    }
}

impl<'a> Canvas<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            unit: None,
            rescaling: 1.0,
            page: None,
            cut_colours: None,
            sketch: Sketch::default(),
            pieces: Vec::new(),
            skipped: BTreeMap::new(),
            notes: Vec::new(),
            layers: BTreeSet::new(),
            work: 0,
        }
    }

    /// Notes what one of the file's lengths is, and returns the map from those to the unit that was asked for.
    pub fn set_measure(&mut self, measure: Option<Measure>) -> DAffine2 {
        self.unit = self.options.unit.or(measure.map(|measure| measure.unit));
        DAffine2::from_scale(DVec2::splat(measure.zip(self.unit).map_or(1.0, |(from, to)| from.in_unit(to))))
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
        self.sketch.curves.extend((!curve.0.is_empty()).then_some(curve));
        Ok(())
    }
}
