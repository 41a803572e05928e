//! Where to cut a region.

use glam::DVec3;

use super::region::{DEPTH_NOISE, Region, Subject};
use crate::spatial::{Plane, Polytope};

/// The most planes that are tried along faces, and again between notches.
const TRIALS: usize = 8;
/// Where a rough cut is tried, as shares of the way through the hull.
const CUT_SHARES: [f64; 3] = [0.5, 0.3, 0.7];
/// Volumes are raised to this power, which prefers even cuts. Those open a cavity soonest.
const EVENNESS: f64 = 1.03;
/// Each plane's cost is raised by this share over the one before, so that rounding decides no tie.
const TIE_BREAK: f64 = 1e-5;
/// Normals nearer than this are the same.
const SAME_NORMAL: f64 = 1e-5;

/// The plane through a notch that leaves the least hollow.
pub(super) fn exact(region: &Region, subject: &Subject) -> Option<Plane> {
    let planes = [between_notches(region, subject), along_faces(region, subject)].concat();
    let hollow = |plane: &Plane| region.cut(plane, subject).iter().flatten().map(|half| half.hollow(subject)).sum();
    cheapest(planes, region, subject, hollow)
}

/// The plane that leaves the smallest hulls of the sketch. It looks one cut ahead, as halving a ring gains nothing.
pub(super) fn rough(region: &Region, sketch: &Region, subject: &Subject) -> Option<Plane> {
    let [first, second] = longest_directions(&region.hull);
    let mut planes = along_faces(region, subject);
    planes.truncate(TRIALS / 2);
    for normal in [DVec3::X, DVec3::Y, DVec3::Z, first, second] {
        planes.extend(CUT_SHARES.map(|share| across(&region.hull, normal, share)));
    }
    let size = |region: &Region| region.hull.volume().powf(EVENNESS);
    let size_after_next_cut = |half: &Region| {
        let next = across(&half.hull, longest_directions(&half.hull)[0], 0.5);
        size(half) + half.cut(&next, subject).iter().flatten().map(size).sum::<f64>()
    };
    cheapest(planes, region, subject, |plane| {
        sketch.cut(plane, subject).iter().flatten().map(size_after_next_cut).sum()
    })
}

/// Of equally good planes that divide the region, the first.
fn cheapest(planes: Vec<Plane>, region: &Region, subject: &Subject, cost: impl Fn(&Plane) -> f64) -> Option<Plane> {
    let reaches = |side: Plane| region.hull.support(side.normal) > side.offset + 2.0 * subject.tolerance;
    let dividing = planes.into_iter().filter(|plane| reaches(*plane) && reaches(plane.flipped()));
    let rated = dividing.enumerate().map(|(index, plane)| (cost(&plane) * (1.0 + TIE_BREAK * index as f64), plane));
    rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, plane)| plane)
}

/// The planes of the faces that lie deepest in the hull.
fn along_faces(region: &Region, subject: &Subject) -> Vec<Plane> {
    let rated = region.polygons.iter().map(|face| (region.hollow_over(face, subject), face.plane()));
    let mut deep: Vec<(f64, Plane)> = rated.filter(|(hollow, _)| *hollow > 0.0).collect();
    deep.sort_by(|a, b| b.0.total_cmp(&a.0));
    distinct(deep.into_iter().map(|(_, plane)| plane), subject.tolerance)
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
    distinct(planes, subject.tolerance)
}

fn longest_directions(hull: &Polytope) -> [DVec3; 2] {
    let centre = hull.centre();
    let longest = |except: DVec3| {
        let spokes = hull.vertices.iter().map(|vertex| (*vertex - centre).reject_from_normalized(except));
        spokes.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default().normalize_or(DVec3::X)
    };
    let first = longest(DVec3::ZERO);
    [first, longest(first)]
}

/// The plane at this share of the way through the hull.
fn across(hull: &Polytope, normal: DVec3, share: f64) -> Plane {
    Plane { normal, offset: share * hull.support(normal) - (1.0 - share) * hull.support(-normal) }
}

fn distinct(planes: impl Iterator<Item = Plane>, tolerance: f64) -> Vec<Plane> {
    let mut kept: Vec<Plane> = Vec::new();
    for plane in planes {
        let same = |other: Plane| {
            other.normal.distance(plane.normal) < SAME_NORMAL && (other.offset - plane.offset).abs() < tolerance
        };
        if kept.len() < TRIALS && !kept.iter().any(|other| same(*other) || same(other.flipped())) {
            kept.push(plane);
        }
    }
    kept
}
