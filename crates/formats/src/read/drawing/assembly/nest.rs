//! Sorts closed curves into parts and their holes, and gives each marking to the part that it lies on.

use phipack_geometry::planar::{Motion, Outline, OutlineError, PlacedShape, Region, Ring, crossings, spot};
use phipack_geometry::{Bounds, BoxTree, DVec2, STOP_SEARCH};

use super::chain::Chains;
use crate::artwork::{Artwork, Curve, Label};
use crate::read::drawing::limits::{DEEPEST, MOST_CORNERS, TOLERANCE};
use crate::wording::rough;

/// A message lists no more faults of one kind than this.
const MOST_FAULTS: usize = 10;
/// Nor more places where two outlines cross.
const MOST_CROSSINGS: usize = 4;
/// As shares of the drawing's extent: outlines this near touch, and ones that overlap by more than the second cross.
const TOUCHING: f64 = 1e-12;
const CROSSING: f64 = 1e-8;

/// A closed curve, counter-clockwise.
struct Loop {
    curve: Curve,
    ring: Ring,
    region: Region,
    area: f64,
    /// The loops around this one.
    within: Vec<usize>,
}

pub(super) fn parts(
    chains: Chains,
    markings: Vec<Curve>,
    labels: Vec<Label>,
    gap: f64,
    notes: &mut Vec<String>,
) -> Result<Vec<Artwork>, String> {
    let mut faults = Vec::new();
    let mut loops = loops(chains.closed, &mut faults)?;
    let tree = BoxTree::new(loops.iter().map(|closed| closed.region.bounds()));
    relate(&mut loops, &tree, &mut faults);
    faults.truncate(MOST_FAULTS);

    // A loop within an even number of others is the outside of a part.
    let outers: Vec<usize> = (0..loops.len()).filter(|&index| loops[index].within.len().is_multiple_of(2)).collect();
    let start = |&index: &usize| Artwork { loops: vec![loops[index].curve.clone()], markings: vec![], labels: vec![] };
    let mut parts: Vec<Artwork> = outers.iter().map(start).collect();
    // The part whose outside is the innermost of these loops; `None` if that is a hole.
    let innermost = |around: &[usize]| {
        let least = around.iter().min_by(|&&first, &&second| loops[first].area.total_cmp(&loops[second].area))?;
        outers.binary_search(least).ok()
    };
    let owner = |points: &[DVec2]| {
        let mut around = Vec::new();
        tree.near(&Bounds::point(points[0]), gap, |index| {
            let is_on = |&point: &DVec2| loops[index].region.signed_distance(point, 2.0 * gap) <= gap;
            around.extend(points.iter().all(is_on).then_some(index));
            gap
        });
        innermost(&around)
    };
    for hole in loops.iter().filter(|closed| closed.within.len() % 2 == 1) {
        innermost(&hole.within).into_iter().for_each(|part| parts[part].loops.push(hole.curve.reversed()));
    }

    let mut open_ends = Vec::new();
    let mut inner_ends = Vec::new();
    let mut strays = Vec::new();
    for (curve, is_marking) in
        chains.open.into_iter().map(|curve| (curve, false)).chain(markings.into_iter().map(|curve| (curve, true)))
    {
        let points: Vec<_> =
            curve.0.iter().flat_map(|trace| trace.piece.ends().into_iter().chain([trace.piece.middle()])).collect();
        let [start, end] = curve.ends();
        let ends = format!("from {} to {}", spot(&start), spot(&end));
        match (owner(&points), is_marking) {
            (Some(part), _) => {
                inner_ends.extend((!is_marking).then_some(ends));
                parts[part].markings.push(curve);
            }
            (None, true) => strays.push(start),
            (None, false) => {
                open_ends.push(format!("an outline on layer {:?} is open: it runs {ends}", curve.0[0].pen.layer))
            }
        }
    }
    for label in labels {
        match owner(&[label.position]) {
            Some(part) => parts[part].labels.push(label),
            None => strays.push(label.position),
        }
    }
    if !(faults.is_empty() && open_ends.is_empty()) {
        return Err(refusal(open_ends, faults, gap));
    }
    if !inner_ends.is_empty() {
        let shown = inner_ends[..inner_ends.len().min(MOST_FAULTS)].join(", ");
        notes.push(format!(
            "open curves inside parts are kept as markings, not cut as holes ({}): {shown}",
            inner_ends.len()
        ));
    }
    if let Some(first) = strays.first() {
        notes.push(format!(
            "left out texts and markings that lie on no part ({}), the first at {}",
            strays.len(),
            spot(first)
        ));
    }
    if parts.is_empty() {
        Err(format!("the drawing has no outline larger than the tolerance of {}", rough(gap)))
    } else {
        Ok(parts)
    }
}

fn loops(curves: Vec<Curve>, faults: &mut Vec<String>) -> Result<Vec<Loop>, String> {
    let mut loops = Vec::new();
    let mut corners = 0;
    for curve in curves {
        let ring = curve.ring(TOLERANCE * curve.bounds().extent(), false);
        corners += ring.0.len();
        if corners > MOST_CORNERS {
            return Err(format!("the outlines have more than {MOST_CORNERS} vertices, the limit"));
        }
        let curve = if ring.area() < 0.0 { curve.reversed() } else { curve };
        match Outline::new(ring, Vec::new()) {
            Ok(Outline { outer: ring, .. }) => {
                let region = Region::new([&ring], &Motion::IDENTITY);
                loops.push(Loop { curve, area: ring.area(), ring, region, within: Vec::new() });
            }
            Err(OutlineError::Crossing(at)) => {
                faults.push(format!("an outline crosses or touches itself at {}", spot(&at)))
            }
            Err(error) => faults.push(error.to_string()),
        }
    }
    Ok(loops)
}

/// Finds which loop lies within which. Loops side by side may touch; no others may.
fn relate(loops: &mut [Loop], tree: &BoxTree<2>, faults: &mut Vec<String>) {
    let extent = tree.bounds().map_or(0.0, |bounds| bounds.extent());
    tree.own_pairs(0.0, |first, second| {
        let (small, large) = if loops[first].area < loops[second].area { (first, second) } else { (second, first) };
        let (inner, outer) = (&loops[small], &loops[large]);
        let point = inner.ring.0[0].point;
        if inner.region.touches(&outer.region, TOUCHING * extent) {
            let shapes = [inner, outer].map(|closed| PlacedShape::Region(closed.region.clone()));
            if shapes[0].gap(&shapes[1], 0.0, CROSSING * extent) < -CROSSING * extent {
                let spots: Vec<_> =
                    crossings(&[&inner.ring, &outer.ring], extent, MOST_CROSSINGS).iter().map(spot).collect();
                let spots = if spots.is_empty() { spot(&point) } else { spots.join(", ") };
                faults.push(format!("two outlines cross or touch at {spots}"));
            }
        } else if outer.region.contains(point) {
            loops[small].within.push(large);
            if loops[small].within.len() == DEEPEST {
                faults.push(format!("the outline at {} is nested {DEEPEST} deep, the limit", spot(&point)));
            }
        }
        if faults.len() < MOST_FAULTS { 0.0 } else { STOP_SEARCH }
    });
}

fn refusal(mut open_ends: Vec<String>, faults: Vec<String>, gap: f64) -> String {
    let more = open_ends.len().saturating_sub(MOST_FAULTS);
    open_ends.truncate(MOST_FAULTS);
    open_ends.extend((more > 0).then(|| format!("{more} more outlines are open")));
    let joining = if open_ends.is_empty() {
        String::new()
    } else {
        format!("Ends up to {} apart were joined; --tolerance allows more. ", rough(gap))
    };
    let lines: String = open_ends.iter().chain(&faults).map(|fault| format!("\n  {fault}")).collect();
    format!(
        "the drawing cannot be read as parts:{lines}\n{joining}Curves that are not to be cut can be named with \
         --marking-layers or --ignore-layers."
    )
}
