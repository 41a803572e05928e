//! SVG path data.

use std::f64::consts::{PI, TAU};

use phipack_geometry::DVec2;
use svgtypes::{PathParser, PathSegment};

use crate::artwork::{Bezier, Elliptic, LONGEST_EDGE_SWEEP, Piece};

/// A chord this near the diameter, as a share of it, spans exactly a half turn.
const ROUNDING: f64 = 1e-14;

/// One run of pieces for each subpath.
pub(super) fn curves(data: &str) -> Result<Vec<Vec<Piece>>, String> {
    let mut curves = Vec::new();
    let mut pieces = Vec::new();
    let (mut first, mut here) = (DVec2::ZERO, DVec2::ZERO);
    // The control points of the previous piece, if it is a Bézier curve.
    let mut controls: Vec<DVec2> = Vec::new();
    for segment in PathParser::from(data) {
        let segment = segment.map_err(|error| format!("the path cannot be read: {error}"))?;
        let at = |x: f64, y: f64| DVec2::new(x, y) + if segment.is_abs() { DVec2::ZERO } else { here };
        let mirrored = |count: usize| if controls.len() == count { 2.0 * here - controls[count - 1] } else { here };
        let (end, inner) = match segment {
            PathSegment::MoveTo { x, y, .. }
            | PathSegment::LineTo { x, y, .. }
            | PathSegment::EllipticalArc { x, y, .. } => (at(x, y), vec![]),
            PathSegment::HorizontalLineTo { x, .. } => (at(x, 0.0).with_y(here.y), vec![]),
            PathSegment::VerticalLineTo { y, .. } => (at(0.0, y).with_x(here.x), vec![]),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => (at(x, y), vec![at(x1, y1), at(x2, y2)]),
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => (at(x, y), vec![mirrored(2), at(x2, y2)]),
            PathSegment::Quadratic { x1, y1, x, y, .. } => (at(x, y), vec![at(x1, y1)]),
            PathSegment::SmoothQuadratic { x, y, .. } => (at(x, y), vec![mirrored(1)]),
            PathSegment::ClosePath { .. } => (first, vec![]),
        };
        match segment {
            PathSegment::MoveTo { .. } => first = end,
            _ if !inner.is_empty() => pieces.push(Piece::Bezier(Bezier::plain([&[here], &inner[..], &[end]].concat()))),
            _ if end == here => {}
            PathSegment::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, .. } if rx != 0.0 && ry != 0.0 => {
                pieces.push(arc([here, end], DVec2::new(rx, ry).abs(), x_axis_rotation, large_arc, sweep));
            }
            _ => pieces.push(Piece::line(here, end)),
        }
        if matches!(segment, PathSegment::MoveTo { .. } | PathSegment::ClosePath { .. }) && !pieces.is_empty() {
            curves.push(std::mem::take(&mut pieces));
        }
        here = end;
        controls = inner;
    }
    curves.extend((!pieces.is_empty()).then_some(pieces));
    Ok(curves)
}

/// From an arc's ends to its centre, as in the implementation notes of SVG, in the frame in which the ellipse is the
/// unit circle. Radii too small to span the ends grow until they do.
fn arc([start, end]: [DVec2; 2], radii: DVec2, degrees: f64, is_large: bool, is_positive: bool) -> Piece {
    let turn = DVec2::from_angle(degrees.to_radians());
    let sign = if is_positive { 1.0 } else { -1.0 };
    let half_chord = turn.with_y(-turn.y).rotate(end - start) / 2.0 / radii;
    let growth = half_chord.length().max(1.0);
    let half_chord = half_chord / growth;
    let radii = radii * growth;
    let short = if half_chord.length() > 1.0 - ROUNDING { PI } else { 2.0 * half_chord.length().asin() };
    let sweep = sign * if is_large { TAU - short } else { short };
    if radii.x == radii.y && sweep.abs() < LONGEST_EDGE_SWEEP {
        return Piece::Edge { start, end, bulge: (sweep / 4.0).tan() };
    }
    let to_centre = half_chord.perp() / (sweep / 2.0).tan();
    let (u, v) = (turn * radii.x, turn.perp() * radii.y);
    let centre = start.midpoint(end) + u * to_centre.x + v * to_centre.y;
    let to_start = -half_chord - to_centre;
    Piece::Elliptic(Elliptic { centre, u, v, from: to_start.y.atan2(to_start.x), sweep })
}
