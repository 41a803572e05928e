//! How contours lie to each other.

use phipack_geometry::STOP_SEARCH;
use phipack_geometry::planar::{PlacedShape, spot};

use super::contour::Contour;
use crate::read::drawing::limits::{DEEPEST, MOST_OVERLAPS, MOST_PAIRS, TOLERANCE};

/// As shares of the drawing's extent: outlines this near touch, and ones that overlap by more than the second cross.
const TOUCHING: f64 = 1e-12;
const CROSSING: f64 = 1e-8;
/// An outline with no more than this share of its area on the other side of another only grazes it.
const GRAZING: f64 = 0.02;
/// Outlines that share this much of the larger one's area are one outline, drawn twice.
const ALIKE: f64 = 0.9;

/// What the smaller of two contours is to the larger.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Within,
    /// Within, and in contact.
    Touching,
    /// Outside, and in contact.
    Beside,
    Crossing,
    /// Nearly the same.
    Alike,
    Same,
}

/// For each contour, the larger ones that it is in or in contact with. `ranks` order them by falling area.
pub(super) fn relate(
    contours: &[Contour],
    ranks: &[usize],
    hairline: f64,
) -> Result<Vec<Vec<(usize, Relation)>>, String> {
    let tree = Contour::tree(contours);
    let extent = tree.bounds().map_or(0.0, |bounds| bounds.extent());
    let mut relations = vec![Vec::new(); contours.len()];
    let (mut pairs, mut overlaps) = (0, 0);
    let mut excess = None;
    tree.own_pairs(0.0, |first, second| {
        let (small, large) = if ranks[first] > ranks[second] { (first, second) } else { (second, first) };
        let (inner, outer) = (&contours[small], &contours[large]);
        let relation = if inner.region.touches(&outer.region, TOUCHING * extent) {
            let shapes = [inner, outer].map(|contour| PlacedShape::Region(contour.region.clone()));
            let overlap = shapes[0].gap(&shapes[1], 0.0, CROSSING * extent) < -CROSSING * extent;
            overlaps += usize::from(overlap);
            Some(if overlap { of_overlap(inner, outer) } else { Relation::Beside })
        } else {
            let is_thin = || outer.area - inner.area < (hairline * outer.perimeter()).min((1.0 - ALIKE) * outer.area);
            outer.region.contains(inner.point()).then(|| if is_thin() { Relation::Alike } else { Relation::Within })
        };
        relations[small].extend(relation.map(|relation| (large, relation)));
        pairs += 1;
        let at = || spot(&inner.point());
        if relations[small].iter().filter(|entry| entry.1 == Relation::Within).count() >= DEEPEST {
            excess = Some(format!("the outline at {} is nested {DEEPEST} deep, the limit", at()));
        } else if overlaps > MOST_OVERLAPS || pairs > MOST_PAIRS {
            excess = Some(format!("more outlines overlap than the limit of {MOST_OVERLAPS} pairs, as at {}", at()));
        }
        if excess.is_some() { STOP_SEARCH } else { 0.0 }
    });
    excess.map_or(Ok(relations), Err)
}

fn of_overlap(inner: &Contour, outer: &Contour) -> Relation {
    let shared = inner.polygons().shared_area(outer.polygons());
    let [of_inner, of_outer] = [inner, outer].map(|contour| shared / contour.polygons().area());
    if of_outer >= 1.0 - TOLERANCE {
        Relation::Same
    } else if of_outer >= ALIKE {
        Relation::Alike
    } else if of_inner >= 1.0 - GRAZING {
        Relation::Touching
    } else if of_inner > GRAZING {
        Relation::Crossing
    } else {
        Relation::Beside
    }
}
