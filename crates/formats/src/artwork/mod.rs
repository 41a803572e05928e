//! Parts as they were drawn, with their true curves, layers and markings. Readers make these, and exports write them.

mod bezier;
mod curve;
mod elliptic;
mod label;
mod pen;
mod piece;

use phipack_geometry::planar::Ring;
use phipack_geometry::{DAffine2, DVec2, Shape};
use serde::{Deserialize, Serialize};

pub(crate) use self::bezier::Bezier;
pub(crate) use self::curve::{Curve, Trace};
pub(crate) use self::elliptic::{Elliptic, LONGEST_EDGE_SWEEP};
pub(crate) use self::label::Label;
pub(crate) use self::pen::{Fill, Line, Pen, Rgb, hex};
pub(crate) use self::piece::Piece;

/// A part as it was drawn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Artwork {
    /// The closed curves that are cut: the outer ones, then the holes.
    pub loops: Vec<Curve>,
    /// Those of one filled shape follow each other.
    pub markings: Vec<Curve>,
    pub labels: Vec<Label>,
}

impl Artwork {
    /// For an item that comes from no drawing. `None` in 3D.
    pub fn of_shape(shape: &Shape, pen: &Pen) -> Option<Self> {
        let loops = match shape {
            Shape::Circle { radius } => vec![Curve::of_ring(&Ring::circle(DVec2::ZERO, *radius), pen)],
            Shape::Ellipse { a, b } => {
                let piece = Piece::Elliptic(Elliptic::whole(DVec2::ZERO, DVec2::new(*a, *b)));
                vec![Curve(vec![Trace { piece, pen: pen.clone() }])]
            }
            Shape::Outline(outline) => outline.rings().map(|ring| Curve::of_ring(ring, pen)).collect(),
            Shape::Sphere { .. } | Shape::Solid(_) => return None,
        };
        Some(Self { loops, markings: Vec::new(), labels: Vec::new() })
    }

    /// The markings, with the curves of each filled shape together.
    pub fn marked_shapes(&self) -> impl Iterator<Item = &[Curve]> {
        self.markings.chunk_by(|first, second| first.pen().fill == second.pen().fill)
    }

    pub fn mapped(&self, map: &DAffine2) -> Self {
        let curves = |curves: &[Curve]| curves.iter().map(|curve| curve.mapped(map)).collect();
        let labels = self.labels.iter().map(|label| label.mapped(map)).collect();
        Self { loops: curves(&self.loops), markings: curves(&self.markings), labels }
    }
}
