//! The distances from items to a container's obstacles and holes, in any dimension.

use phipack_geometry::{Bounds, BoxTree, STOP_SEARCH};

use super::Report;
use super::report::length;

/// `pinned` has a box around each of so many `obstacles`, and then around each hole. `gap(copy, body, reach)` is the
/// distance from a copy to one of them, negative where they overlap; from `reach` up it need not be exact.
pub(super) fn check<const N: usize>(
    copies: &[Bounds<N>],
    pinned: impl IntoIterator<Item = Bounds<N>>,
    obstacles: usize,
    tolerance: f64,
    report: &mut Report,
    gap: impl Fn(usize, usize, f64) -> f64,
) {
    let tree = BoxTree::new(pinned);
    let label = |body: usize| match body.checked_sub(obstacles) {
        None => format!("obstacle {}", body + 1),
        Some(hole) => format!("hole {} of the container", hole + 1),
    };
    for (copy, bounds) in copies.iter().enumerate() {
        let least = report.item(copy).wall;
        tree.near(bounds, least, |body| {
            let gap = gap(copy, body, least);
            if gap < least - tolerance || gap.is_nan() {
                let (copy, body) = (report.label(copy), label(body));
                let message = if gap < -tolerance {
                    format!("{copy} overlaps {body} by {}", length(-gap))
                } else {
                    let (gap, short) = (length(gap.max(0.0)), length(least - gap));
                    format!("{copy} is {gap} from {body}, {short} less than the wall clearance of {least}")
                };
                report.miss(least - gap, message);
            }
            if report.is_full() { STOP_SEARCH } else { least }
        });
    }
}
