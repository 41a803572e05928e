//! Turns a part as drawn into a shape that covers it.

use std::f64::consts::TAU;

use phipack_geometry::planar::{Outline, OutlineError};
use phipack_geometry::{DVec2, Shape};

use crate::artwork::{Artwork, Curve, Piece};
use crate::read::drawing::limits::{MOST_CORNERS, TOLERANCE};
use crate::wording::rough;

/// A cover that closes a narrow gap is tried again, with the tolerance divided by this.
const REFINEMENT: f64 = 16.0;
/// How far two arcs may be from the halves of a circle about the origin.
const ROUNDING: f64 = 1e-14;

pub(super) fn shapes(
    artworks: Vec<Artwork>,
    tolerance: Option<f64>,
    notes: &mut Vec<String>,
) -> Result<Vec<(Shape, Artwork)>, String> {
    let mut parts = Vec::new();
    let mut added = Vec::new();
    let mut corners = 0;
    for artwork in artworks {
        let tolerance = tolerance.unwrap_or(TOLERANCE * artwork.loops[0].bounds().extent());
        let mut cover = |tolerance: f64| {
            let mut rings = Vec::new();
            for curve in &artwork.loops {
                let ring = curve.ring(tolerance, true);
                corners += ring.0.len();
                if corners > MOST_CORNERS {
                    return Err(format!(
                        "the outlines need more than {MOST_CORNERS} vertices, the limit; raise --tolerance"
                    ));
                }
                rings.push(ring);
            }
            Outline::new(rings.remove(0), rings).map(Shape::Outline).map_err(|error: OutlineError| error.to_string())
        };
        let shape = match round(&artwork.loops) {
            Some(shape) => shape,
            None if artwork.loops.iter().all(Curve::is_exact) => cover(tolerance)?,
            None => {
                added.push(tolerance);
                cover(tolerance).or_else(|_| cover(tolerance / REFINEMENT))?
            }
        };
        parts.push((shape, artwork));
    }
    if let Some(most) = added.iter().copied().reduce(f64::max) {
        let count = added.len();
        notes.push(format!(
            "parts with splines or ellipses ({count}) are packed as outlines up to {} larger, never smaller",
            rough(most)
        ));
    }
    Ok(parts)
}

/// A circle or an ellipse, if the part is one and lies as such a shape must: about the origin and along the axes.
fn round(loops: &[Curve]) -> Option<Shape> {
    let [Curve(traces)] = loops else { return None };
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
