//! Finds where open curves run into each other.

use phipack_geometry::{STOP_SEARCH, SortByNumber};

use super::Strand;
use crate::read::drawing::assembly::spans::{Span, Spans};
use crate::read::drawing::limits::MOST_PAIRS;

/// Spans follow their curves to this share of the gap.
pub(super) const FINENESS: f64 = 0.25;
/// Two curves that cross make a corner only if one of them overshoots by no more than this share of its length.
/// Hatching crosses in the middle.
const LONGEST_OVERSHOOT: f64 = 0.1;
/// A curve meets itself only after it has run so many gaps.
const SHORTEST_LOOP: f64 = 4.0;

/// For each strand, the places at which another meets it, with its own ends and in order. `None` for a thicket that
/// is too dense to be outlines.
pub(super) fn places(strands: &[Strand], gap: f64) -> Result<Option<Vec<Vec<f64>>>, String> {
    let Spans { all, tree, .. } = Spans::new(strands.iter().map(|strand| &strand.curve), FINENESS * gap)?;
    let mut lengths = vec![0.0; strands.len()];
    all.iter().for_each(|span| lengths[span.curve] += span.length());
    let run = |span: &Span, share: f64| span.run + share * span.length();
    let is_near_end = |span: &Span, share: f64| {
        let done = run(span, share) / lengths[span.curve];
        done.min(1.0 - done) <= LONGEST_OVERSHOOT
    };
    // Each cut as how far along its curve it is, and its place.
    let mut cuts = vec![Vec::<(f64, f64)>::new(); strands.len()];
    let mut meet = |both: [(&Span, f64); 2]| {
        let runs = both.map(|(span, share)| run(span, share));
        if both[0].0.curve != both[1].0.curve || (runs[0] - runs[1]).abs() > SHORTEST_LOOP * gap {
            (0..2).for_each(|side| cuts[both[side].0.curve].push((runs[side], both[side].0.place(both[side].1))));
        }
    };
    let mut pairs = 0;
    tree.own_pairs(gap, |first, second| {
        let (first, second) = (&all[first], &all[second]);
        let mut touches = false;
        for (ours, theirs) in [(first, second), (second, first)] {
            for end in (0..2).filter(|&end| ours.places[end].fract() == 0.0) {
                let share = theirs.nearest(ours.ends[end]);
                if theirs.point(share).distance(ours.ends[end]) <= gap {
                    meet([(ours, end as f64), (theirs, share)]);
                    touches = true;
                }
            }
        }
        if let Some([ours, theirs]) = first.crossing(second).filter(|_| !touches)
            && (is_near_end(first, ours) || is_near_end(second, theirs))
        {
            meet([(first, ours), (second, theirs)]);
        }
        pairs += 1;
        if pairs > MOST_PAIRS { STOP_SEARCH } else { gap }
    });
    let tidy = |(cuts, strand): (Vec<(f64, f64)>, &Strand)| thinned(cuts, strand, gap);
    Ok((pairs <= MOST_PAIRS).then(|| cuts.into_iter().zip(strands).map(tidy).collect()))
}

/// One place for each run of cuts that lie within the gap of each other; a joint of two pieces where one is that near.
fn thinned(mut cuts: Vec<(f64, f64)>, Strand { curve, .. }: &Strand, gap: f64) -> Vec<f64> {
    cuts.sort_by_number(|entry| entry.0);
    cuts.dedup_by(|later, earlier| later.0 - earlier.0 <= FINENESS * gap);
    let snapped = |&(_, place): &(f64, f64)| {
        let is_near = curve.point(place.round()).distance(curve.point(place)) <= FINENESS * gap;
        if is_near { place.round() } else { place }
    };
    let mut places: Vec<f64> = cuts.iter().map(snapped).chain([0.0, curve.0.len() as f64]).collect();
    places.sort_by(f64::total_cmp);
    places.dedup();
    places
}
