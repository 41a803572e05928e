//! From curves to parts: they are joined end to end (`chain`), the closed ones are sorted into parts and holes
//! (`nest`), and each part becomes a shape that covers it (`cover`).

mod chain;
mod cover;
mod nest;

use phipack_geometry::Shape;

use super::canvas::{Canvas, is_listed};
use super::limits::TOLERANCE;
use crate::artwork::{Artwork, Curve};
use crate::unit::Unit;
use crate::wording::suggestion;

/// For its tolerance, a drawing counts as at most so many times its largest curve, however far apart its parts lie.
const WIDEST_SPREAD: f64 = 10.0;

/// The parts of one drawing.
pub(crate) struct DrawnParts {
    pub parts: Vec<(Shape, Artwork)>,
    pub unit: Option<Unit>,
    pub notes: Vec<String>,
}

pub(super) fn assemble(canvas: Canvas<'_>) -> Result<DrawnParts, String> {
    let options = canvas.options;
    let mut notes = omissions(&canvas);
    let is_marking = |curve: &Curve| is_listed(&curve.0[0].pen.layer, &options.marking_layers);
    let (markings, cuts): (Vec<_>, Vec<_>) = canvas.curves.into_iter().partition(is_marking);
    let Some(bounds) = cuts.iter().map(Curve::bounds).reduce(|all, bounds| all.union(bounds)) else {
        return Err([&["the drawing has no outline".to_owned()], &notes[..]].concat().join("; "));
    };
    let largest = cuts.iter().map(|curve| curve.bounds().extent()).fold(0.0, f64::max);
    let gap = options.tolerance.unwrap_or(TOLERANCE * bounds.extent().min(WIDEST_SPREAD * largest));
    let chains = chain::join(cuts, gap, &mut notes)?;
    let artworks = nest::parts(chains, markings, canvas.labels, gap, &mut notes)?;
    let parts = cover::shapes(artworks, options.tolerance, &mut notes)?;
    Ok(DrawnParts { parts, unit: canvas.unit, notes })
}

/// Notes on what the reader left out, and on layers that the options name in vain.
fn omissions(canvas: &Canvas<'_>) -> Vec<String> {
    let layers: Vec<_> = canvas.layers.iter().map(String::as_str).collect();
    let skipped: Vec<_> = canvas.skipped.iter().map(|(kind, count)| format!("{kind} ({count})")).collect();
    let mut notes = Vec::from_iter((!skipped.is_empty()).then(|| format!("not read: {}", skipped.join(", "))));
    for asked in canvas.options.ignore_layers.iter().chain(&canvas.options.marking_layers) {
        if !layers.iter().any(|layer| is_listed(layer, std::slice::from_ref(asked))) {
            notes.push(format!("nothing is on the layer {asked:?}; {}", suggestion(asked, &layers)));
        }
    }
    notes
}
