//! The curves along which a part is cut.

use phipack_geometry::{Bounds, DVec2};

use super::contour::Contour;
use super::cover::touching;
use super::join::{Gaps, Strand, join};
use super::nest::Nest;
use super::report::Report;
use super::spans::Spans;
use crate::artwork::{Artwork, Curve, Pen};

/// Crossings are found to this share of the tolerance.
const FINENESS: f64 = 0.1;

/// The curves are as drawn, but for two kinds of stretch that would cut through a part: that of a hole within another
/// hole, where a part may come to lie, and that of a fill within another fill.
pub(super) fn artwork(nest: Nest, tolerance: f64) -> Result<Artwork, String> {
    let mut artwork = Artwork { loops: Vec::new(), markings: nest.markings, labels: Vec::new() };
    if nest.outers.iter().all(|contour| contour.curve.pen().only_fills()) {
        add_rims(&nest.outers, tolerance, &mut artwork)?;
    } else {
        artwork.loops.extend(nest.outers.into_iter().map(|contour| contour.curve));
    }
    let outers = artwork.loops.len();
    add_rims(&nest.holes, tolerance, &mut artwork)?;
    artwork.loops[outers..].iter_mut().for_each(|hole| *hole = hole.reversed());
    let cutting = |curves: Vec<Curve>| curves.into_iter().map(|curve| curve.with_pens(Pen::cutting)).collect();
    Ok(Artwork { loops: cutting(artwork.loops), markings: cutting(artwork.markings), ..artwork })
}

/// Adds the boundary of the contours' union.
fn add_rims(contours: &[Contour], tolerance: f64, artwork: &mut Artwork) -> Result<(), String> {
    for set in touching(contours, 0.0) {
        let members: Vec<&Contour> = set.iter().map(|&index| &contours[index]).collect();
        if let [only] = members[..] {
            artwork.loops.push(only.curve.clone());
            continue;
        }
        let spans = Spans::new(members.iter().map(|contour| &contour.curve), FINENESS * tolerance)?;
        let tree = Contour::tree(members.iter().copied());
        let mut strands = Vec::new();
        for (index, contour) in members.iter().enumerate() {
            let is_buried = |point: DVec2| {
                let mut is_buried = false;
                tree.near(&Bounds::point(point), 0.0, |other| {
                    let region = &members[other].region;
                    is_buried |= other != index && region.signed_distance(point, 0.0) < -tolerance;
                    0.0
                });
                is_buried
            };
            let stretches = spans.divide(&contour.curve, Some(index), is_buried).into_iter();
            strands.extend(stretches.filter(|stretch| !stretch.0).map(|stretch| Strand::new(stretch.1, index)));
        }
        let chains = join(strands, Gaps { tolerance, hairline: tolerance }, true, &mut Report::default())?;
        // What is left within the rim is a seam, along which two contours touch.
        let rest = if chains.closed.is_empty() { chains.open } else { Vec::new() };
        artwork.markings.extend(rest.into_iter().map(|strand| strand.curve));
        artwork.loops.extend(chains.closed.into_iter().map(|strand| strand.curve));
    }
    Ok(())
}
