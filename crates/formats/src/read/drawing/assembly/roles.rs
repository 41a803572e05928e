//! Tells the curves that may be cut from markings and frames, by the options and by the habits of drawing.

use std::collections::{BTreeMap, BTreeSet};

use phipack_geometry::{Bounds, BoxTree, DVec2, STOP_SEARCH};

use super::report::{Remark, Report};
use crate::artwork::{Curve, Line, Pen, Rgb, hex};
use crate::read::drawing::canvas::{Canvas, Sketch};
use crate::read::drawing::layers::{is_listed, is_named_for_marking};
use crate::read::options::Uncut;
use crate::wording::{excerpt, listing};

/// The layer on which an export has the container.
const CONTAINER: &str = "container";
/// A frame may miss the page, or what it holds, by this share of its size.
const SLACK: f64 = 0.01;

/// Leaves among the curves only those that may be cut.
pub(super) fn sort(sketch: &mut Sketch, canvas: &Canvas<'_>, report: &mut Report) {
    let options = canvas.options;
    let is_chosen = |list: &[String]| {
        let (list, colours) = (list.to_vec(), colours(list, canvas));
        move |pen: &Pen| is_listed(&pen.layer, &list) || colours.contains(&pen.rgb())
    };
    let (is_ignored, is_marking) = (is_chosen(&options.ignore_layers), is_chosen(&options.marking_layers));
    sketch.curves.retain(|curve| !is_ignored(curve.pen()));
    sketch.markings.retain(|curve| !is_ignored(curve.pen()));
    sketch.labels.retain(|label| !is_ignored(&label.pen));
    sketch.markings.extend(sketch.curves.extract_if(.., |curve| is_marking(curve.pen())));

    let Sketch { curves, markings, .. } = sketch;
    if !options.cuts(Uncut::Frames) {
        let is_unpainted = |curve: &Curve| curve.pen().line == Line::Absent && curve.pen().fill.is_none();
        set_aside(curves, is_unpainted).iter().for_each(|curve| report.tally(Remark::UNPAINTED, curve.ends()[0]));
        frames(curves, canvas.page).iter().for_each(|curve| report.tally(Remark::FRAME, curve.ends()[0]));
    }
    if !options.cuts(Uncut::Layers) {
        markings.extend(by_name_or_colour(curves, canvas, report));
    }
    if !options.cuts(Uncut::Dashes) {
        let dashed = set_aside(curves, |curve| curve.pen().line == Line::Dashed);
        dashed.iter().for_each(|curve| report.tally(Remark::DASHED, curve.ends()[0]));
        markings.extend(apart_from(curves.iter(), dashed, "construction"));
    }
}

/// The entries of a list that are colours. One that is also a layer's name, as `red` may be, means the layer.
pub(super) fn colours(list: &[String], canvas: &Canvas<'_>) -> Vec<Rgb> {
    let is_layer = |entry: &String| canvas.layers.iter().any(|layer| is_listed(layer, std::slice::from_ref(entry)));
    let colours = list.iter().filter(|entry| !is_layer(entry)).filter_map(|entry| entry.trim().parse().ok());
    colours.map(|colour: svgtypes::Color| [colour.red, colour.green, colour.blue]).collect()
}

/// Moves the markings that share a layer with cuts to another, so that a machine can tell them apart.
pub(super) fn apart_from<'a>(cuts: impl Iterator<Item = &'a Curve>, markings: Vec<Curve>, layer: &str) -> Vec<Curve> {
    let taken: BTreeSet<_> = cuts.map(|curve| &curve.pen().layer).collect();
    let own = Pen::on(layer).layer;
    let moved =
        |pen: &Pen| Pen { layer: if taken.contains(&pen.layer) { &own } else { &pen.layer }.clone(), ..pen.clone() };
    markings.into_iter().map(|curve| curve.with_pens(moved)).collect()
}

/// Takes out the curves of some kind, unless there are no others: then they are what the drawing is about.
fn set_aside(curves: &mut Vec<Curve>, is_of_kind: impl Fn(&Curve) -> bool) -> Vec<Curve> {
    if curves.iter().all(&is_of_kind) { Vec::new() } else { curves.extract_if(.., |curve| is_of_kind(curve)).collect() }
}

fn by_name_or_colour(curves: &mut Vec<Curve>, canvas: &Canvas<'_>, report: &mut Report) -> Vec<Curve> {
    let mut reasons = BTreeMap::new();
    for curve in curves.iter() {
        reasons.entry(curve.pen().operation()).or_insert_with_key(|(layer, colour)| {
            let is_uncut = canvas.cut_colours.is_some_and(|cut| !cut.contains(colour));
            is_named_for_marking(layer).then(|| format!("{:?}", excerpt(layer))).or(is_uncut.then(|| hex(*colour)))
        });
    }
    let markings = set_aside(curves, |curve| reasons[&curve.pen().operation()].is_some());
    if !markings.is_empty() {
        let named = listing(reasons.into_values().flatten().collect::<BTreeSet<_>>());
        report.note(format!("these layers and colours are taken for markings: {named}; --cut layers cuts them"));
    }
    markings
}

fn frames(curves: &mut Vec<Curve>, page: Option<DVec2>) -> Vec<Curve> {
    let is_container = |curve: &Curve| curve.pen().layer.eq_ignore_ascii_case(CONTAINER);
    let around = |wanted: bool| {
        curves.iter().filter(|curve| is_container(curve) == wanted).map(Curve::bounds).reduce(Bounds::union)
    };
    // The box of a spline is that of its control points, so only the middles are compared.
    let holds_the_rest = around(true).is_some_and(|frame| {
        let is_within = |point: DVec2| frame.distance(&Bounds::point(point)) <= SLACK * frame.extent();
        curves.iter().all(|curve| is_within(curve.0[0].piece.middle()))
    });
    let mut frames = if holds_the_rest && around(false).is_some() { set_aside(curves, is_container) } else { vec![] };

    // A plate may fill its page too. Then its holes are white, or in its own colour, and its strokes enclose nothing.
    let fills = curves.iter().map(Curve::pen).filter(|pen| pen.only_fills());
    let colours: BTreeSet<Rgb> = fills.map(Pen::rgb).filter(|&rgb| rgb != Pen::WHITE).collect();
    let has_strokes = may_enclose(curves.iter().filter(|curve| !curve.pen().only_fills()));
    let is_background = |curve: &Curve| {
        curve.pen().only_fills()
            && (curve.pen().rgb() == Pen::WHITE || has_strokes || colours.len() > 1)
            && page.is_some_and(|page| fills_page(curve, page))
    };
    frames.extend(set_aside(curves, is_background));
    frames
}

/// Whether some two ends of the curves about meet.
fn may_enclose<'a>(curves: impl Iterator<Item = &'a Curve>) -> bool {
    let around_ends = |curve: &Curve| curve.ends().map(|end| Bounds::point(end).grown(SLACK * curve.bounds().extent()));
    let mut meet = false;
    BoxTree::new(curves.flat_map(around_ends)).own_pairs(0.0, |_, _| {
        meet = true;
        STOP_SEARCH
    });
    meet
}

/// Whether the curve is a rectangle that leaves nothing of the page.
fn fills_page(curve: &Curve, page: DVec2) -> bool {
    let Bounds { low, high } = curve.bounds().grown(SLACK * page.max_element());
    let is_upright = |[start, end]: [DVec2; 2]| (end - start).abs().min_element() <= SLACK * start.distance(end);
    let has_straight_sides = curve
        .0
        .iter()
        .all(|trace| trace.piece.edge().is_some_and(|edge| edge.bulge == 0.0) && is_upright(trace.piece.ends()));
    curve.0.len() <= 5 && has_straight_sides && DVec2::from(low).max_element() <= 0.0 && page.cmple(high.into()).all()
}
