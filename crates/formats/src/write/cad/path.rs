//! Curves as SVG path data.

use phipack_geometry::DVec2;
use phipack_geometry::planar::Edge;

use crate::artwork::{Piece, Trace};
use crate::write::markup::{arc_steps, rounded};

/// The significant digits of a coordinate.
const DIGITS: i32 = 12;
/// How far lines may stray from a spline that they replace, as a share of the page's longer side.
const SPLINE_TOLERANCE: f64 = 1e-7;
/// An arc of at most this bulge is written as a line.
const FLAT_BULGE: f64 = 1e-9;

pub(super) struct PathWriter {
    decimals: i32,
    /// For the splines that SVG has no command for.
    tolerance: f64,
}

impl PathWriter {
    /// For a page whose longer side is `extent`.
    pub fn new(extent: f64) -> Self {
        Self {
            decimals: DIGITS - extent.log10().ceil().clamp(-20.0, 20.0) as i32,
            tolerance: SPLINE_TOLERANCE * extent,
        }
    }

    pub fn pair(&self, point: DVec2) -> String {
        format!("{} {}", rounded(point.x, self.decimals), rounded(point.y, self.decimals))
    }

    pub fn data(&self, traces: &[Trace], is_closed: bool) -> String {
        let commands: String = traces.iter().map(|trace| self.commands(&trace.piece)).collect();
        format!("M{}{commands}{}", self.pair(traces[0].piece.ends()[0]), if is_closed { "Z" } else { "" })
    }

    fn commands(&self, piece: &Piece) -> String {
        let arc = |radii: DVec2, degrees: f64, sweep: f64, end: DVec2| {
            format!("A{} {degrees} 0 {} {}", self.pair(radii), u8::from(sweep > 0.0), self.pair(end))
        };
        let line = |end: DVec2| format!("L{}", self.pair(end));
        match piece {
            &Piece::Edge { start, end, bulge } => {
                let whole = Edge { start, end, bulge };
                let command = |edge: Edge| match edge.arc() {
                    Some(circle) if edge.bulge.abs() > FLAT_BULGE => {
                        arc(DVec2::splat(circle.radius), 0.0, circle.sweep, edge.end)
                    }
                    _ => line(edge.end),
                };
                whole.split(arc_steps(whole.sweep())).map(command).collect()
            }
            Piece::Elliptic(elliptic) => {
                let ellipse = elliptic.principal();
                let count = arc_steps(elliptic.sweep);
                let radii = DVec2::new(ellipse.u.length(), ellipse.v.length());
                let degrees = ellipse.u.y.atan2(ellipse.u.x).to_degrees();
                (1..=count)
                    .map(|step| arc(radii, degrees, ellipse.sweep, ellipse.point(step as f64 / count as f64)))
                    .collect()
            }
            Piece::Bezier(bezier) if matches!(bezier.0.len(), 3 | 4) && bezier.is_polynomial() => {
                let points: Vec<_> = bezier.points().skip(1).map(|point| self.pair(point)).collect();
                format!("{}{}", if points.len() == 2 { 'Q' } else { 'C' }, points.join(" "))
            }
            Piece::Bezier(bezier) => {
                let mut corners = Vec::new();
                bezier.flatten(self.tolerance, false, &mut corners);
                corners.into_iter().skip(1).chain([bezier.ends()[1]]).map(line).collect()
            }
        }
    }
}
