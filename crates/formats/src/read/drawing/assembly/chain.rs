//! Joins loose curves end to end.

use phipack_geometry::planar::spot;
use phipack_geometry::{Bounds, BoxTree, DVec2, STOP_SEARCH};

use crate::artwork::{Curve, Piece, Trace};
use crate::wording::rough;

/// A gap of at most this share of the tolerance is closed without a note.
const UNNOTED_GAP: f64 = 1e-5;
/// Curves are duplicates if they agree to the tolerance divided by this.
const DUPLICATE_FINENESS: f64 = 1000.0;
/// The most pairs of ends within the tolerance: so many, and some more for each end.
const MOST_PAIRS: usize = 1_000_000;
const PAIRS_PER_END: usize = 4;

#[derive(Default)]
pub(super) struct Chains {
    pub closed: Vec<Curve>,
    pub open: Vec<Curve>,
}

/// Ends at most `gap` apart may be joined.
pub(super) fn join(curves: Vec<Curve>, gap: f64, notes: &mut Vec<String>) -> Result<Chains, String> {
    let curves = without_duplicates(curves, gap, notes)?;
    // Curve k has the ends 2k and 2k + 1, so `end ^ 1` is the other end of the same curve.
    let ends: Vec<DVec2> = curves.iter().flat_map(Curve::ends).collect();
    let partners = partners(&curves, &ends, gap)?;
    let widest = (0..ends.len()).filter_map(|end| Some((ends[end].distance(ends[partners[end]?]), ends[end])));
    if let Some((width, at)) = widest.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|widest| widest.0 > gap * UNNOTED_GAP) {
        notes.push(format!("closed gaps of up to {}, at {}; the tolerance is {}", rough(width), spot(&at), rough(gap)));
    }

    let mut curves: Vec<Option<Curve>> = curves.into_iter().map(Some).collect();
    let mut chains = Chains::default();
    let mut specks = Vec::new();
    let loose_ends = (0..ends.len()).filter(|&end| partners[end].is_none());
    for first in loose_ends.chain((0..ends.len()).step_by(2)) {
        let mut traces = Vec::new();
        let mut next = Some(first);
        while let Some((end, curve)) = next.and_then(|end| Some((end, curves[end / 2].take()?))) {
            traces.extend(if end % 2 == 0 { curve.0 } else { curve.reversed().0 });
            next = partners[end ^ 1];
        }
        match Curve(traces) {
            chain if chain.0.is_empty() => {}
            chain if chain.bounds().extent() <= gap => specks.push(ends[first]),
            chain if next.is_some() => chains.closed.push(welded(chain)),
            chain => chains.open.push(chain),
        }
    }
    if let Some(first) = specks.first() {
        notes.push(format!(
            "left out curves smaller than the tolerance of {} ({}), the first at {}",
            rough(gap),
            specks.len(),
            spot(first)
        ));
    }
    Ok(chains)
}

/// The end that each end is joined to. Where three meet, an outline keeps to its layer and passes a spur by.
fn partners(curves: &[Curve], ends: &[DVec2], gap: f64) -> Result<Vec<Option<usize>>, String> {
    let mut pairs = close_pairs(ends, gap)?;
    let mut has_neighbour = vec![false; ends.len()];
    pairs.iter().flatten().for_each(|&end| has_neighbour[end] = true);
    pairs.sort_by_cached_key(|&[first, second]| {
        let changes_layer = curves[first / 2].0[0].pen.layer != curves[second / 2].0[0].pen.layer;
        let is_spur = !(has_neighbour[first ^ 1] && has_neighbour[second ^ 1]);
        (changes_layer, is_spur, ends[first].distance(ends[second]).to_bits(), first ^ 1 != second, first, second)
    });
    let mut partners = vec![None; ends.len()];
    for [first, second] in pairs {
        if partners[first].is_none() && partners[second].is_none() {
            (partners[first], partners[second]) = (Some(second), Some(first));
        }
    }
    Ok(partners)
}

fn close_pairs(points: &[DVec2], gap: f64) -> Result<Vec<[usize; 2]>, String> {
    let most = MOST_PAIRS + PAIRS_PER_END * points.len();
    let mut pairs = Vec::new();
    BoxTree::new(points.iter().map(|&point| Bounds::<2>::point(point))).own_pairs(gap, |first, second| {
        pairs.push([first.min(second), first.max(second)]);
        if pairs.len() > most { STOP_SEARCH } else { gap }
    });
    if pairs.len() > most {
        let at = spot(&points[pairs[most][0]]);
        return Err(format!("too many curves lie within the tolerance of {} of each other, as at {at}", rough(gap)));
    }
    Ok(pairs)
}

/// CAD files often hold a line twice, one on top of the other.
fn without_duplicates(curves: Vec<Curve>, gap: f64, notes: &mut Vec<String>) -> Result<Vec<Curve>, String> {
    let rounding = gap / DUPLICATE_FINENESS;
    let middles =
        |curve: &Curve| curve.0.iter().map(|trace| trace.piece.middle()).sum::<DVec2>() / curve.0.len() as f64;
    let (centres, bounds): (Vec<_>, Vec<_>) = curves.iter().map(|curve| (middles(curve), curve.bounds())).unzip();
    let mut is_duplicate = vec![false; curves.len()];
    let is_near = |a: [f64; 2], b: [f64; 2]| DVec2::from(a).distance(b.into()) <= rounding;
    for [first, second] in close_pairs(&centres, rounding)? {
        let (ours, theirs) = (&curves[first], &curves[second]);
        is_duplicate[second] = is_duplicate[second]
            || (is_near(bounds[first].low, bounds[second].low)
                && is_near(bounds[first].high, bounds[second].high)
                && (coincide(ours, theirs, rounding) || coincide(ours, &theirs.reversed(), rounding)));
    }
    if let Some(first) = is_duplicate.iter().position(|&duplicate| duplicate) {
        let count = is_duplicate.iter().filter(|&&duplicate| duplicate).count();
        notes.push(format!(
            "left out curves that are drawn twice ({count}), the first at {}",
            spot(&curves[first].ends()[0])
        ));
    }
    Ok(curves.into_iter().zip(is_duplicate).filter(|entry| !entry.1).map(|entry| entry.0).collect())
}

fn coincide(ours: &Curve, theirs: &Curve, rounding: f64) -> bool {
    let points = |trace: &Trace| trace.piece.ends().into_iter().chain([trace.piece.middle()]);
    let mut pairs = ours.0.iter().flat_map(points).zip(theirs.0.iter().flat_map(points));
    ours.0.len() == theirs.0.len() && pairs.all(|(first, second)| first.distance(second) <= rounding)
}

/// The closed chain with each line and arc ending exactly where the next piece starts.
fn welded(mut chain: Curve) -> Curve {
    for index in 0..chain.0.len() {
        let next = chain.0[(index + 1) % chain.0.len()].piece.ends()[0];
        if let Piece::Edge { end, .. } = &mut chain.0[index].piece {
            *end = next;
        }
    }
    chain
}
