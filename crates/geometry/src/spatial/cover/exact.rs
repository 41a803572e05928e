//! The exact division of a simple mesh, by planes through its notches.

use glam::DVec3;

use super::region::{DEPTH_NOISE, Region, Subject};
use crate::SortByNumber;
use crate::spatial::Plane;

/// The most regions of an exact division.
const MOST_REGIONS: usize = 48;
/// The most planes that are tried along faces, and again between notches.
const TRIALS: usize = 8;
/// Each plane's cost is raised by this share over the one before, so that rounding decides no tie.
const TIE_BREAK: f64 = 1e-5;

/// Regions in each of which the solid is convex, or `None` if that takes too many.
pub(super) fn divide(subject: &Subject) -> Option<Vec<Region>> {
    let mut open = vec![Region::whole(subject)?];
    let mut convex = Vec::new();
    // There are more steps than parts, since a cut that only takes away empty space makes no new region.
    for _ in 0..4 * MOST_REGIONS {
        let Some(region) = open.pop() else { return (convex.len() <= MOST_REGIONS).then_some(convex) };
        if region.hollow(subject) == 0.0 {
            convex.push(region);
        } else {
            open.extend(region.cut(&best_cut(&region, subject)?, subject).into_iter().flatten());
        }
    }
    None
}

/// The plane through a notch that leaves the least hollow.
fn best_cut(region: &Region, subject: &Subject) -> Option<Plane> {
    let planes = [between_notches(region, subject), along_faces(region, subject)].concat();
    let hollow = |plane: &Plane| region.cut(plane, subject).iter().flatten().map(|half| half.hollow(subject)).sum();
    cheapest(planes, region, subject, hollow)
}

/// Of equally good planes that divide the region, the first.
fn cheapest(planes: Vec<Plane>, region: &Region, subject: &Subject, cost: impl Fn(&Plane) -> f64) -> Option<Plane> {
    let dividing = planes.into_iter().filter(|plane| region.is_divided_by(plane, subject));
    let rated = dividing.enumerate().map(|(index, plane)| (cost(&plane) * (1.0 + TIE_BREAK * index as f64), plane));
    rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, plane)| plane)
}

/// The planes of the faces that lie deepest in the hull.
fn along_faces(region: &Region, subject: &Subject) -> Vec<Plane> {
    let rated = region.polygons.iter().map(|face| (region.hollow_over(face, subject), face.plane()));
    let mut deep: Vec<(f64, Plane)> = rated.filter(|(hollow, _)| *hollow > 0.0).collect();
    deep.sort_by_number(|entry| -entry.0);
    subject.distinct(deep.into_iter().map(|(_, plane)| plane), TRIALS)
}

/// Planes that hold two notches, and so may resolve both.
fn between_notches(region: &Region, subject: &Subject) -> Vec<Plane> {
    let inside = |[from, to]: &&[DVec3; 2]| region.hull.height(from.midpoint(*to)) < -DEPTH_NOISE * subject.tolerance;
    let notches: Vec<&[DVec3; 2]> = subject.notches.iter().filter(inside).take(2 * TRIALS).collect();
    let pairs = notches.iter().enumerate().flat_map(|(index, a)| notches[..index].iter().map(move |b| (**a, **b)));
    let planes = pairs.filter_map(|([from, to], other)| {
        let normal = (to - from).cross(other[0].midpoint(other[1]) - from).try_normalize()?;
        let plane = Plane::through(from, normal);
        (plane.height(other[0]).abs() <= subject.tolerance).then_some(plane)
    });
    subject.distinct(planes, TRIALS)
}
