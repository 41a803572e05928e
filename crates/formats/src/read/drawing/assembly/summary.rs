//! The notes on a whole drawing.

use std::collections::BTreeSet;

use phipack_geometry::planar::spot;

use super::nest::Nest;
use super::report::{Doubt, Report};
use super::{Assembly, roles};
use crate::artwork::{Pen, hex};
use crate::read::drawing::canvas::Canvas;
use crate::read::drawing::layers::is_listed;
use crate::wording::{listing, rough, suggestion};

/// A drawing has at most so many notes before those on the colours of holes are left off.
const MOST_NOTES: usize = 10;

pub(crate) struct Summary {
    /// On what was assumed, mended or left out.
    pub notes: Vec<String>,
    /// On the curves that were replaced.
    pub cover: Option<String>,
    pub doubts: Vec<Doubt>,
    /// The widest gap that would have been closed.
    pub hairline: f64,
}

impl Assembly<'_> {
    pub fn summary(self) -> Summary {
        let Self { canvas, report, hairline, additions, .. } = self;
        let mut notes = omissions(canvas);
        notes.extend(canvas.notes.iter().cloned());
        notes.extend(report.tallied());
        notes.extend(report.widest_gap.map(|(width, at)| {
            format!("closed gaps of up to {}, at {}; the tolerance is {}", rough(width), spot(&at), rough(hairline))
        }));
        notes.extend(report.notes);
        let cover = additions.iter().copied().reduce(f64::max).map(|most| {
            let count = additions.len();
            format!(
                "parts with splines or ellipses ({count}) are packed as outlines up to {} larger, never smaller",
                rough(most)
            )
        });
        Summary { notes, cover, doubts: report.doubts, hairline }
    }
}

/// Shops tell scoring from cutting by colour, but also inner cuts from outer ones.
pub(super) fn note_hole_colours(nest: &Nest, canvas: &Canvas<'_>, report: &mut Report) {
    let own = nest.outers[0].curve.pen().rgb();
    let pens = nest.holes.iter().map(|hole| hole.curve.pen()).filter(|pen| !pen.only_fills());
    for colour in pens.map(Pen::rgb).filter(|&colour| colour != own).collect::<BTreeSet<_>>() {
        if canvas.cut_colours.is_none() && report.notes.len() < MOST_NOTES {
            let colour = hex(colour);
            report.note(format!(
                "closed curves in {colour} are holes, though their part has another colour; if they are only scored, \
                 give --marking-layers '{colour}', or parts may be nested in them"
            ));
        }
    }
}

/// Notes on what the reader left out, and on layers and colours that the options name in vain.
fn omissions(canvas: &Canvas<'_>) -> Vec<String> {
    let layers: Vec<_> = canvas.layers.iter().map(String::as_str).collect();
    let skipped: Vec<_> = canvas.skipped.iter().map(|(kind, count)| format!("{kind} ({count})")).collect();
    let mut notes = Vec::from_iter((!skipped.is_empty()).then(|| format!("not read: {}", skipped.join(", "))));
    let sketches = canvas.pieces.iter().map(|piece| &piece.sketch).chain([&canvas.sketch]);
    let pens = sketches.flat_map(|sketch| {
        let curves = sketch.curves.iter().chain(&sketch.markings);
        curves.map(|curve| curve.pen()).chain(sketch.labels.iter().map(|label| &label.pen))
    });
    let colours: BTreeSet<_> = pens.map(Pen::rgb).collect();
    for asked in canvas.options.ignore_layers.iter().chain(&canvas.options.marking_layers) {
        let entry = std::slice::from_ref(asked);
        match roles::colours(entry, canvas)[..] {
            [colour] if !colours.contains(&colour) => {
                let known = listing(colours.iter().copied().map(hex));
                notes.push(format!("nothing has the colour {asked:?}; the drawing has {known}"));
            }
            [] if !layers.iter().any(|layer| is_listed(layer, entry)) => {
                notes.push(format!("nothing is on the layer {asked:?}; {}", suggestion(asked, &layers)));
            }
            _ => {}
        }
    }
    notes
}
