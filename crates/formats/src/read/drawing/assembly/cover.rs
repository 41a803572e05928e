//! Turns a part as drawn into a shape that covers it.

use std::f64::consts::TAU;

use phipack_geometry::planar::{Motion, Outline, Region, Ring};
use phipack_geometry::{BoxTree, DVec2, Shape};

use super::contour::Contour;
use super::groups::Groups;
use super::nest::Nest;
use super::polygons::{Polygons, hull};
use super::report::{Remark, Report};
use crate::artwork::{Curve, Piece};

/// A cover that closes a narrow gap is tried again, with the tolerance divided by this.
const REFINEMENT: f64 = 16.0;
/// How far two arcs may be from the halves of a circle about the origin.
const ROUNDING: f64 = 1e-14;
/// Rings that are nearer than this share of the tolerance are in contact.
const CONTACT: f64 = 1e-4;

/// No point of the part is outside the shape, and the shape's curves stray from the part's by at most `tolerance`.
pub(super) fn shape(nest: &Nest, tolerance: f64, report: &mut Report) -> Result<Shape, String> {
    let is_tidy = nest.outers.iter().chain(&nest.holes).all(|contour| contour.knots.is_empty());
    if let ([outer], true) = (&nest.outers[..], is_tidy) {
        if let Some(shape) = round(&outer.curve).filter(|_| nest.holes.is_empty()) {
            return Ok(shape);
        }
        let as_drawn = |tolerance: f64| {
            let holes = nest.holes.iter().map(|hole| hole.curve.reversed().ring(tolerance, true)).collect();
            Outline::new(outer.curve.ring(tolerance, true), holes)
        };
        if let Ok(outline) = as_drawn(tolerance).or_else(|_| as_drawn(tolerance / REFINEMENT)) {
            return Ok(Shape::Outline(outline));
        }
    }
    mended(nest, tolerance, report).map(Shape::Outline)
}

/// Only the rings that are at fault become polygons. Every step adds material, and none takes any away.
fn mended(nest: &Nest, tolerance: f64, report: &mut Report) -> Result<Outline, String> {
    let knots = nest.outers.iter().chain(&nest.holes).filter_map(|contour| contour.knots.first());
    knots.for_each(|&knot| report.tally(Remark::KNOT, knot));
    let Outline { outer, holes: enclosed } = outside(&nest.outers, tolerance)?;
    let material = Region::new([&outer], &Motion::IDENTITY);
    // The gaps that welded outlines leave between them are holes too.
    let mut holes = Vec::new();
    let mut regions: Vec<Region> = Vec::new();
    for hole in insides(&nest.holes, tolerance, report).into_iter().chain(enclosed) {
        let point = hole.0[0].point;
        let region = Region::new([&hole], &Motion::IDENTITY);
        if material.contains(point) && !material.touches(&region, CONTACT * tolerance) {
            holes.push(hole);
            regions.push(region);
        } else {
            report.tally(Remark::FILLED_HOLE, point);
        }
    }
    let mut is_kept = vec![true; holes.len()];
    BoxTree::new(regions.iter().map(Region::bounds)).own_pairs(CONTACT * tolerance, |first, second| {
        let is_smaller = holes[first].area().abs() < holes[second].area().abs();
        let (small, large) = if is_smaller { (first, second) } else { (second, first) };
        is_kept[small] &= !regions[large].contains(holes[small].0[0].point)
            && !regions[large].touches(&regions[small], CONTACT * tolerance);
        CONTACT * tolerance
    });
    let holes = holes.into_iter().zip(is_kept).filter(|entry| entry.1).map(|entry| entry.0).collect();
    Ok(Outline::new(outer.clone(), holes).unwrap_or_else(|_| {
        report.tally(Remark::FILLED_HOLE, outer.0[0].point);
        Outline { outer, holes: Vec::new() }
    }))
}

/// The ring as drawn, if it is sound. `curve` has the material on its left.
fn sound(contour: &Contour, curve: &Curve, tolerance: f64) -> Option<Ring> {
    let outline = contour.knots.is_empty().then(|| Outline::new(curve.ring(tolerance, true), Vec::new()))?;
    outline.ok().map(|outline| outline.outer)
}

fn outside(outers: &[Contour], tolerance: f64) -> Result<Outline, String> {
    if let [only] = outers
        && let Some(outer) = sound(only, &only.curve, tolerance)
    {
        return Ok(Outline { outer, holes: Vec::new() });
    }
    // A loop that is wound the wrong way has its material on the other side of the curve.
    let within = |contour: &Contour| {
        let sides = [Some(contour.curve.clone()), contour.is_twisted.then(|| contour.curve.reversed())];
        sides.into_iter().flatten().map(|curve| Polygons::within(Ring::polygon(curve.corners(tolerance, true))))
    };
    let material = Polygons::union(outers.iter().flat_map(within)).connected(tolerance);
    let (pieces, gaps): (Vec<Ring>, Vec<Ring>) = material.0.into_iter().partition(|ring| ring.area() > 0.0);
    let is_roomy = |gap: &Ring| gap.area().abs() > tolerance * gap.perimeter();
    let single = if let [piece] = &pieces[..] { Outline::new(piece.clone(), Vec::new()).ok() } else { None };
    if let Some(outline) = single {
        return Ok(Outline { holes: gaps.into_iter().filter(is_roomy).collect(), ..outline });
    }
    let corners = outers.iter().flat_map(|contour| contour.curve.corners(tolerance, true)).collect();
    Outline::new(hull(corners), Vec::new()).map_err(|error| error.to_string())
}

/// The holes, with those that touch made one.
fn insides(holes: &[Contour], tolerance: f64, report: &mut Report) -> Vec<Ring> {
    let mut rings = Vec::new();
    for set in touching(holes, CONTACT * tolerance) {
        if let [only] = set[..]
            && let Some(ring) = sound(&holes[only], &holes[only].curve.reversed(), tolerance)
        {
            rings.push(ring);
            continue;
        }
        if set.len() > 1 {
            report.tally(Remark::MERGED_HOLES, holes[set[1]].point());
        }
        let void = |&index: &usize| {
            Polygons::left_of(Ring::polygon(holes[index].curve.reversed().corners(tolerance, true)).reversed())
        };
        let voids = Polygons::union(set.iter().map(void)).parted(tolerance).0;
        let is_roomy = |ring: &Ring| ring.area() > tolerance * ring.perimeter();
        let outlines = voids.into_iter().filter(is_roomy).filter_map(|ring| Outline::new(ring, Vec::new()).ok());
        rings.extend(outlines.map(|outline| outline.outer));
    }
    rings
}

/// The sets of contours that are within `reach` of each other.
pub(super) fn touching(contours: &[Contour], reach: f64) -> Vec<Vec<usize>> {
    let mut groups = Groups::new(contours.len());
    Contour::tree(contours).own_pairs(reach, |first, second| {
        let (ours, theirs) = (&contours[first], &contours[second]);
        if ours.region.touches(&theirs.region, reach)
            || ours.region.contains(theirs.point())
            || theirs.region.contains(ours.point())
        {
            groups.unite(first, second);
        }
        reach
    });
    groups.sets()
}

/// A circle or an ellipse, if the curve is one and lies as such a shape must: about the origin and along the axes.
fn round(Curve(traces): &Curve) -> Option<Shape> {
    match traces.iter().map(|trace| &trace.piece).collect::<Vec<_>>()[..] {
        [Piece::Elliptic(arc)]
            if arc.sweep.abs() == TAU && arc.centre == DVec2::ZERO && arc.u.y == 0.0 && arc.v.x == 0.0 =>
        {
            Some(Shape::Ellipse { a: arc.u.x.abs(), b: arc.v.y.abs() })
        }
        [&Piece::Edge { start, end, bulge }, &Piece::Edge { bulge: other, .. }] => {
            let off = ((start + end).length() / start.length()).max((bulge - 1.0).abs()).max((other - 1.0).abs());
            (off < ROUNDING).then(|| Shape::Circle { radius: start.length() })
        }
        _ => None,
    }
}
