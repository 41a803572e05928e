//! The least and greatest distances between items, in any dimension.

use phipack_geometry::{Bounds, BoxTree, STOP_SEARCH};

use super::Report;
use super::report::length;
use crate::{Layout, Problem};

/// `bounds` has a box around each copy. `gap(first, second, reach)` is the distance between two copies, negative where
/// they overlap; from `reach` up it need not be exact.
pub(super) fn check<const N: usize>(
    problem: &Problem,
    layout: &Layout,
    bounds: &[Bounds<N>],
    tolerance: f64,
    report: &mut Report,
    gap: impl Fn(usize, usize, f64) -> f64,
) {
    check_least(problem, layout.clearance, bounds, tolerance, report, &gap);
    check_greatest(problem, bounds, tolerance, report, &gap);
}

/// The least distance between two copies for which no rule has a `min`; infinite if there are no two such.
pub(super) fn least_distance<const N: usize>(
    problem: &Problem,
    layout: &Layout,
    bounds: impl IntoIterator<Item = Bounds<N>>,
    gap: impl Fn(usize, usize, f64) -> f64,
) -> f64 {
    let mut least = f64::INFINITY;
    BoxTree::new(bounds).own_pairs(least, |first, second| {
        if !problem.has_own_minimum(layout.placements[first].item, layout.placements[second].item) {
            least = least.min(gap(first, second, least));
        }
        if least > 0.0 { least } else { STOP_SEARCH }
    });
    least
}

/// `clearance` is the layout's own, which raises the problem's.
fn check_least<const N: usize>(
    problem: &Problem,
    clearance: f64,
    bounds: &[Bounds<N>],
    tolerance: f64,
    report: &mut Report,
    gap: &impl Fn(usize, usize, f64) -> f64,
) {
    let mut margins = vec![problem.clearance.max(clearance); problem.items.len()];
    for rule in &problem.distances {
        rule.between.iter().for_each(|&item| margins[item] = margins[item].max(rule.min.unwrap_or(0.0)));
    }
    let tree = BoxTree::new(bounds.iter().zip(&report.items).map(|(bounds, &item)| bounds.grown(margins[item] / 2.0)));
    tree.own_pairs(0.0, |first, second| {
        let (first, second) = (first.min(second), first.max(second));
        let [ours, theirs] = [first, second].map(|copy| report.items[copy]);
        let mut least = problem.distances_between(ours, theirs).min;
        if clearance > least && !problem.has_own_minimum(ours, theirs) {
            least = clearance;
        }
        let gap = gap(first, second, least);
        if gap < least - tolerance || gap.is_nan() {
            let (first, second) = (report.label(first), report.label(second));
            let message = if gap < -tolerance {
                format!("{first} overlaps {second} by {}", length(-gap))
            } else {
                let (gap, short) = (length(gap.max(0.0)), length(least - gap));
                format!("{first} is {gap} from {second}, {short} less than their least distance of {least}")
            };
            report.miss(least - gap, message);
        }
        if report.is_full() { STOP_SEARCH } else { 0.0 }
    });
}

fn check_greatest<const N: usize>(
    problem: &Problem,
    bounds: &[Bounds<N>],
    tolerance: f64,
    report: &mut Report,
    gap: &impl Fn(usize, usize, f64) -> f64,
) {
    for rule in &problem.distances {
        let Some(most) = rule.max else { continue };
        let [ours, theirs] = rule.between.map(|item| report.copies[item].clone());
        let is_one_item = rule.between[0] == rule.between[1];
        for &first in &ours {
            for &second in theirs.iter().filter(|&&second| !is_one_item || first < second) {
                let both = bounds[first].union(bounds[second]);
                if Bounds::<N>::point(both.low).distance(&Bounds::point(both.high)) <= most {
                    continue;
                }
                let gap = gap(first, second, f64::INFINITY);
                if gap > most + tolerance {
                    let (first, second) = (report.label(first), report.label(second));
                    let (apart, over) = (length(gap), length(gap - most));
                    let message =
                        format!("{first} is {apart} from {second}, {over} more than their greatest distance of {most}");
                    report.miss(gap - most, message);
                }
                if report.is_full() {
                    return;
                }
            }
        }
    }
}
