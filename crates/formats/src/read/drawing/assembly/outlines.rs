//! From the curves that may be cut to closed contours, with what stays open and what is engraving.

use std::collections::BTreeSet;

use super::contour::Contour;
use super::engraving::Grounds;
use super::join::{Chains, Gaps, Strand, annexes, join};
use super::report::{Remark, Report};
use super::roles::apart_from;
use crate::artwork::{Curve, Piece, Trace};
use crate::read::options::{Options, Uncut};

pub(super) struct Outlines {
    /// In the order of the drawing.
    pub contours: Vec<Contour>,
    pub open: Vec<Curve>,
    pub engraving: Vec<Curve>,
}

pub(super) fn find(curves: Vec<Curve>, gaps: Gaps, options: &Options, report: &mut Report) -> Result<Outlines, String> {
    let strands = curves.into_iter().enumerate().map(|(order, curve)| Strand::new(curve, order));
    let (mut fills, strokes): (Vec<_>, Vec<_>) = strands.partition(|strand| strand.curve.pen().only_fills());
    let engraves = !options.cuts(Uncut::Fills);

    let Chains { closed, mut open } = join(strokes, gaps, options.keep_together, report)?;
    let mut contours = Contour::all(closed, &mut open)?;
    contours.extend(close_annexes(&contours, &mut open, gaps, report)?);
    // A stroke that is also filled looks closed, unless it is a line on a part.
    let grounds = Grounds::new(&contours, gaps.tolerance);
    let looks_closed = |strand: &mut Strand| is_one_fill(&strand.curve) && is_free(&strand.curve, &grounds);
    let filled: Vec<_> = open.extract_if(.., looks_closed).collect();
    let filled = shut(filled, &mut open, report)?;
    contours.extend(filled);

    let grounds = Grounds::new(&contours, gaps.tolerance);
    let mut engraving: Vec<_> = fills.extract_if(.., |fill| engraves && grounds.bear(&fill.curve)).collect();
    let Chains { closed, open: unclosed } = join(fills, gaps, options.keep_together, report)?;
    let mut empty = Vec::new();
    let mut filled = Contour::all(closed, &mut empty)?;
    filled.extend(shut(unclosed, &mut empty, report)?);
    empty.iter().for_each(|strand| report.tally(Remark::EMPTY, strand.curve.ends()[0]));

    let grounds = Grounds::new(&filled, gaps.tolerance);
    let is_patch: Vec<bool> = filled.iter().map(|contour| engraves && grounds.bear(&contour.curve)).collect();
    let has_strokes = !contours.is_empty();
    for (contour, is_patch) in filled.into_iter().zip(is_patch) {
        if is_patch {
            // Its direction of travel is lost, and with it the rule of nonzero winding.
            let mut curve = contour.curve;
            curve.0.iter_mut().flat_map(|trace| &mut trace.pen.fill).for_each(|fill| fill.is_even_odd = true);
            engraving.push(Strand::new(curve, contour.order));
            continue;
        }
        if has_strokes && engraves {
            report.tally(Remark::FILLED_PART, contour.point());
        }
        contours.push(contour);
    }
    contours.sort_by_key(|contour| contour.order);
    engraving.sort_by_key(|strand| strand.order);
    engraving.iter().for_each(|strand| report.tally(Remark::ENGRAVING, strand.curve.ends()[0]));
    let curves = |strands: Vec<Strand>| strands.into_iter().map(|strand| strand.curve).collect();
    let engraving = apart_from(contours.iter().map(|contour| &contour.curve), curves(engraving), "engraving");
    Ok(Outlines { contours, open: curves(open), engraving })
}

/// Whether the middle of an open curve is on no outline.
fn is_free(curve: &Curve, grounds: &Grounds<'_>) -> bool {
    grounds.under(curve.0[curve.0.len() / 2].piece.middle()).is_empty()
}

/// Closes the open strands that lean on contours of their own pen from outside.
fn close_annexes(
    contours: &[Contour],
    open: &mut Vec<Strand>,
    gaps: Gaps,
    report: &mut Report,
) -> Result<Vec<Contour>, String> {
    let grounds = Grounds::new(contours, gaps.tolerance);
    let mut free: Vec<Strand> = open.extract_if(.., |strand| is_free(&strand.curve, &grounds)).collect();
    let mut neighbours = BTreeSet::new();
    for Strand { curve, .. } in &free {
        let touched = curve.ends().into_iter().flat_map(|end| grounds.under(end));
        neighbours.extend(touched.filter(|&index| contours[index].curve.pen().draws_like(curve.pen())));
    }
    let pens: BTreeSet<_> = neighbours.iter().map(|&index| contours[index].curve.pen().operation()).collect();
    let leaning = free.extract_if(.., |strand| pens.contains(&strand.curve.pen().operation())).collect();
    let neighbours = neighbours.into_iter().map(|index| contours[index].curve.clone()).collect();
    let chains = annexes(leaning, neighbours, gaps, report)?;
    open.extend(free.into_iter().chain(chains.open));
    open.sort_by_key(|strand| strand.order);
    Contour::all(chains.closed, open)
}

fn is_one_fill(curve: &Curve) -> bool {
    curve.pen().fill.is_some() && curve.0.iter().all(|trace| trace.pen.fill == curve.pen().fill)
}

/// Closes each strand with a straight line, as a fill does. Those that enclose nothing go among the `flat` ones.
fn shut(strands: Vec<Strand>, flat: &mut Vec<Strand>, report: &mut Report) -> Result<Vec<Contour>, String> {
    let mut contours = Vec::new();
    for strand in strands {
        let mut closed = strand.clone();
        let [start, end] = closed.curve.ends();
        closed.curve.0.push(Trace { piece: Piece::line(end, start), pen: strand.curve.pen().clone() });
        match Contour::all(vec![closed], &mut Vec::new())?.pop() {
            Some(contour) => {
                report.tally(Remark::CLOSED_FILL, end);
                contours.push(contour);
            }
            None => flat.push(strand),
        }
    }
    Ok(contours)
}
