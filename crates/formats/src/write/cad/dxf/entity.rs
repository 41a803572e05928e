//! Curves and texts as DXF entities.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use phipack_geometry::DVec2;
use phipack_geometry::planar::Arc;

use super::groups::Groups;
use super::handles::{FIRST_FREE_HANDLE, MODEL_SPACE};
use super::style::{Colours, DASHED};
use crate::artwork::{Curve, Elliptic, Label, Line, Pen, Piece, Trace};

/// Numbers that differ by less than this share are the same.
const ROUNDING: f64 = 1e-12;
/// DXF's limits on the ratio of an ellipse's axes, and on the characters of a layer's name.
const LEAST_AXIS_RATIO: f64 = 1e-6;
const LONGEST_LAYER: usize = 255;
/// How far the boundary of a hatch may stray from its curve, as a share of its size.
const HATCH_TOLERANCE: f64 = 1e-4;
/// The flag of a hatch boundary that is a polyline.
const POLYLINE_PATH: u8 = 2;
/// The flags of a spline.
const RATIONAL: u8 = 4;
const PLANAR: u8 = 8;

#[derive(Default)]
pub(super) struct Entities {
    pub groups: Groups,
    pub count: usize,
    /// The name and colour of each layer, by its name in lower case.
    pub layers: BTreeMap<String, (String, u8)>,
    colours: Colours,
}

impl Entities {
    fn start(&mut self, kind: &str, class: &str, pen: &Pen) -> &mut Groups {
        let name = layer_name(&pen.layer);
        let own = self.colours.number(pen);
        let (name, colour) = self.layers.entry(name.to_lowercase()).or_insert((name, own));
        self.groups.record(kind, FIRST_FREE_HANDLE + self.count, MODEL_SPACE).put(100, "AcDbEntity").put(8, name);
        self.count += 1;
        if pen.line == Line::Dashed {
            self.groups.put(6, DASHED);
        }
        if *colour != own {
            self.groups.put(62, own);
        }
        if let Some([red, green, blue]) = pen.true_colour {
            self.groups.put(420, u32::from_be_bytes([0, red, green, blue]));
        }
        self.groups.put(100, class)
    }

    /// A filled shape is a solid hatch. It also gets its curves, since many machines read no hatches.
    pub fn marking(&mut self, shape: &[Curve]) {
        let pen = shape[0].pen();
        shape.iter().for_each(|curve| self.curve(curve, pen.fill.is_some()));
        let Some(fill) = pen.fill else { return };
        let groups = self.start("HATCH", "AcDbHatch", &Pen { true_colour: Some(fill.colour), ..pen.cutting() });
        groups.point(10, DVec2::ZERO).number(210, 0.0).number(220, 0.0).number(230, 1.0);
        groups.put(2, "SOLID").put(70, 1).put(71, 0).put(91, shape.len());
        for curve in shape {
            let corners = curve.corners(HATCH_TOLERANCE * curve.bounds().extent(), false);
            groups.put(92, POLYLINE_PATH).put(72, 0).put(73, 1).put(93, corners.len());
            corners.into_iter().for_each(|corner| _ = groups.flat_point(10, corner));
            groups.put(97, 0);
        }
        groups.put(75, 0).put(76, 1).put(98, 0);
    }

    /// Pieces of one kind and one pen that follow each other make one entity.
    pub fn curve(&mut self, curve: &Curve, is_closed: bool) {
        let belong_together = |first: &Trace, second: &Trace| match (&first.piece, &second.piece) {
            _ if !first.pen.draws_like(&second.pen) => false,
            (Piece::Edge { .. }, Piece::Edge { .. }) => true,
            (Piece::Bezier(ours), Piece::Bezier(theirs)) => {
                let (joint, next) = (ours.0[ours.0.len() - 1], theirs.0[0]);
                ours.0.len() == theirs.0.len() && joint.abs_diff_eq(next, ROUNDING * joint.length())
            }
            _ => false,
        };
        for run in curve.0.chunk_by(belong_together) {
            match &run[0].piece {
                Piece::Edge { .. } => self.polyline(run, is_closed && run.len() == curve.0.len()),
                Piece::Elliptic(arc) => self.ellipse(arc.principal(), &run[0].pen),
                Piece::Bezier(_) => self.spline(run),
            }
        }
    }

    fn polyline(&mut self, run: &[Trace], is_closed: bool) {
        let edges: Vec<_> = run.iter().filter_map(|trace| trace.piece.edge()).collect();
        if let Some(circle) = circle(run) {
            self.start("CIRCLE", "AcDbCircle", &run[0].pen).point(10, circle.centre).number(40, circle.radius);
            return;
        }
        let groups = self.start("LWPOLYLINE", "AcDbPolyline", &run[0].pen);
        groups.put(90, edges.len() + usize::from(!is_closed)).put(70, u8::from(is_closed));
        for edge in &edges {
            groups.flat_point(10, edge.start);
            if edge.bulge != 0.0 {
                groups.number(42, edge.bulge);
            }
        }
        if !is_closed {
            groups.flat_point(10, edges[edges.len() - 1].end);
        }
    }

    fn ellipse(&mut self, arc: Elliptic, pen: &Pen) {
        let from = arc.from.min(arc.from + arc.sweep).rem_euclid(TAU);
        let [from, to] = if arc.sweep.abs() == TAU { [0.0, TAU] } else { [from, (from + arc.sweep.abs()) % TAU] };
        let groups = self.start("ELLIPSE", "AcDbEllipse", pen).point(10, arc.centre).point(11, arc.u);
        groups
            .number(40, (arc.v.length() / arc.u.length()).clamp(LEAST_AXIS_RATIO, 1.0))
            .number(41, from)
            .number(42, to);
    }

    /// Bézier curves in a row are a spline whose inner knots are repeated as often as its degree.
    fn spline(&mut self, run: &[Trace]) {
        let beziers: Vec<_> = run.iter().flat_map(|trace| trace.piece.beziers()).collect();
        let degree = beziers[0].0.len() - 1;
        let is_rational = beziers.iter().any(|bezier| !bezier.is_polynomial());
        let controls: Vec<_> =
            beziers[0].0[..1].iter().chain(beziers.iter().flat_map(|bezier| &bezier.0[1..])).collect();
        let inner_knots = (0..=beziers.len()).flat_map(|knot| std::iter::repeat_n(knot, degree));
        let groups = self.start("SPLINE", "AcDbSpline", &run[0].pen);
        groups
            .number(210, 0.0)
            .number(220, 0.0)
            .number(230, 1.0)
            .put(70, if is_rational { PLANAR | RATIONAL } else { PLANAR });
        groups.put(71, degree).put(72, controls.len() + degree + 1).put(73, controls.len()).put(74, 0);
        for knot in [0].into_iter().chain(inner_knots).chain([beziers.len()]) {
            groups.number(40, knot as f64);
        }
        for control in controls.iter().filter(|_| is_rational) {
            groups.number(41, control.z);
        }
        for control in controls {
            groups.point(10, control.truncate() / control.z);
        }
    }

    pub fn label(&mut self, label: &Label) {
        let degrees = label.direction.y.atan2(label.direction.x).to_degrees();
        let groups = self.start("TEXT", "AcDbText", &label.pen).point(10, label.position);
        groups
            .number(40, label.direction.length())
            .put(1, label.text.replace(char::is_control, " "))
            .number(50, degrees);
        groups
            .put(72, label.justification[0])
            .point(11, label.position)
            .put(100, "AcDbText")
            .put(73, label.justification[1]);
    }
}

/// The circle that the pieces are, if they are one.
pub(super) fn circle(run: &[Trace]) -> Option<Arc> {
    let [first, second] = run else { return None };
    let (first, second) = (first.piece.edge()?, second.piece.edge()?);
    let is_closed = first.start.distance(second.end) <= ROUNDING * first.start.length().max(first.length());
    first.arc().filter(|_| is_closed && (first.bulge * second.bulge - 1.0).abs() < ROUNDING)
}

/// A name that CAD programs accept for a layer.
fn layer_name(name: &str) -> String {
    let is_forbidden = |character: char| character.is_control() || "<>/\\\":;?*|,=`".contains(character);
    let name: String = name.trim().replace(is_forbidden, "_").chars().take(LONGEST_LAYER).collect();
    if name.is_empty() { "0".into() } else { name }
}
