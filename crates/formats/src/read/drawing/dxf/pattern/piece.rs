//! One piece of a garment pattern, in one size.

use phipack_geometry::{DAffine2, DVec2, SortByNumber};
use phipack_model::Rotation;

use super::value;
use crate::artwork::{Curve, Trace};
use crate::read::drawing::canvas::Sketch;
use crate::wording::excerpt;

const BOUNDARY: &str = "1";
const MIRROR_LINE: &str = "6";
const GRAIN_LINE: &str = "7";
const CUTOUT: &str = "11";
/// The layers that only serve grading, or repeat other curves to check them by.
const UNUSED: [&str; 7] = ["2", "3", "5", "84", "85", "86", "87"];
/// A point is on the mirror line within this share of the line's length.
const ON_FOLD: f64 = 1e-3;

pub(super) struct Piece {
    pub name: String,
    pub size: String,
    /// As drawn, and mirrored.
    pub quantity: Option<[usize; 2]>,
    pub sketch: Sketch,
}

impl Piece {
    /// `None` if the block has no boundary.
    pub fn new(block: &str, Sketch { curves, mut labels, .. }: Sketch) -> Result<Option<Self>, String> {
        let stated =
            |key: &str| labels.iter().find_map(|label| value(&label.text, key)).filter(|text| !text.is_empty());
        let name = stated("piece name").unwrap_or(block).to_owned();
        let size = stated("size").unwrap_or_default().to_owned();
        let quantity = stated("quantity").map(quantity).transpose()?;
        // Texts that start with # number the rules for grading.
        labels.retain(|label| !UNUSED.contains(&&*label.pen.layer) && !label.text.starts_with('#'));
        let used = curves.into_iter().filter(|curve| !UNUSED.contains(&&*curve.pen().layer));
        let (curves, markings): (Vec<_>, _) = used.partition(|curve| [BOUNDARY, CUTOUT].contains(&&*curve.pen().layer));
        Ok((!curves.is_empty()).then_some(Self { name, size, quantity, sketch: Sketch { curves, markings, labels } }))
    }

    /// The start of the line on a layer, and the way to its end.
    fn line(&self, layer: &str) -> Option<(DVec2, DVec2)> {
        let [start, end] = self.sketch.markings.iter().find(|curve| &*curve.pen().layer == layer)?.ends();
        (start != end).then_some((start, end - start))
    }

    /// Adds the other half, if the piece lies on one side of a mirror line. Returns whether it did.
    pub fn unfold(&mut self) -> bool {
        let Some((start, along)) = self.line(MIRROR_LINE) else { return false };
        let side = |point: DVec2| along.perp_dot(point - start) / along.length_squared();
        let sides = || self.sketch.curves.iter().flat_map(Curve::landmarks).map(side);
        let is_on_fold = |trace: &Trace| {
            trace.piece.ends().into_iter().chain([trace.piece.middle()]).all(|point| side(point).abs() <= ON_FOLD)
        };
        let has_fold = self.sketch.curves.iter().any(|curve| curve.0.iter().any(is_on_fold));
        if !has_fold || (sides().any(|side| side > ON_FOLD) && sides().any(|side| side < -ON_FOLD)) {
            return false;
        }
        // The mirror is laid through the boundary's own corners, so that the halves meet exactly.
        let on_fold = self.sketch.curves.iter().flat_map(|curve| &curve.0).filter(|trace| is_on_fold(trace));
        let mut corners: Vec<DVec2> = on_fold.flat_map(|trace| trace.piece.ends()).collect();
        corners.sort_by_number(|corner| along.dot(*corner));
        let Some(axis) = (corners[corners.len() - 1] - corners[0]).try_normalize() else { return false };
        let doubled = axis.rotate(axis);
        let mirror =
            DAffine2::from_cols(doubled, -doubled.perp(), corners[0]) * DAffine2::from_translation(-corners[0]);

        let halves = self.sketch.curves.iter().flat_map(|curve| curve.0.split(is_on_fold));
        let halves: Vec<Curve> = halves.filter(|run| !run.is_empty()).map(|run| Curve(run.to_vec())).collect();
        self.sketch.curves = halves.iter().flat_map(|half| [half.clone(), half.mapped(&mirror)]).collect();
        let is_twofold = |curve: &&Curve| ![MIRROR_LINE, GRAIN_LINE].contains(&&*curve.pen().layer);
        let images: Vec<Curve> =
            self.sketch.markings.iter().filter(is_twofold).map(|curve| curve.mapped(&mirror)).collect();
        self.sketch.markings.extend(images);
        true
    }

    /// Turns the grain along x, and returns how the piece may turn from there.
    pub fn align(&mut self) -> Rotation {
        let Some((_, grain)) = self.line(GRAIN_LINE) else { return Rotation::Free };
        self.sketch = self.sketch.mapped(&DAffine2::from_angle(-grain.to_angle()));
        Rotation::Listed(vec![0.0, 180.0])
    }
}

/// ASTM gives the pieces as drawn and the mirrored ones, as in `1,1`.
fn quantity(text: &str) -> Result<[usize; 2], String> {
    let (as_drawn, mirrored) = text.split_once(',').unwrap_or((text, "0"));
    let count = |count: &str| count.trim().parse().map_err(|_| format!("{:?} is not a quantity", excerpt(text)));
    Ok([count(as_drawn)?, count(mirrored)?])
}
