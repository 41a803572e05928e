//! An SVG file at true scale, for cutting and printing.

use std::collections::BTreeMap;

use phipack_geometry::planar::Edge;
use phipack_geometry::{DAffine2, DVec2};
use phipack_model::{Layout, Problem};

use super::content::{boundary, placed};
use crate::artwork::{Curve, Label, Pen, Piece};
use crate::sources::Sources;
use crate::unit::Unit;
use crate::write::markup::{arc_steps, escaped, rounded};
use crate::write::palette::hex;
use crate::write::resizing::resizing_warning;

/// The significant digits of a coordinate, and of the width of strokes.
const DIGITS: i32 = 12;
const STROKE_DIGITS: i32 = 6;
/// A stroke is the page's longer side divided by this.
const STROKES_PER_PAGE: f64 = 2000.0;
/// How far lines may stray from a spline that they replace, as a share of that side.
const SPLINE_TOLERANCE: f64 = 1e-7;
/// An arc of at most this bulge is written as a line.
const FLAT_BULGE: f64 = 1e-9;
/// A font's size over the height of its capitals, and that height in em.
const FONT_SIZE: f64 = 1.4;
const CAPITAL_HEIGHT: f64 = 0.72;

/// The page is the container's bounding box, with a group for each layer and a path for each closed or open curve.
/// A problem without a unit is taken to be in millimetres.
pub fn layout_svg(problem: &Problem, layout: &Layout, sources: &Sources) -> String {
    let (low, high) = layout.boundary(problem).bounds();
    let size = high - low;
    let extent = size.max_element();
    let page = DAffine2::from_cols(DVec2::X, DVec2::NEG_Y, DVec2::new(-low.x, high.y));
    let writer = Writer { decimals: DIGITS - extent.log10().ceil() as i32, tolerance: SPLINE_TOLERANCE * extent };

    let mut layers = BTreeMap::<_, String>::new();
    let mut add = |pen: &Pen, markup: String| layers.entry(pen.layer.clone()).or_default().push_str(&markup);
    let container = boundary(problem, layout).mapped(&page);
    container.0.first().into_iter().for_each(|first| add(&first.pen, writer.path(&container, true, "container")));
    for (item, artwork) in placed(problem, layout, sources) {
        let artwork = artwork.mapped(&page);
        for (index, curve) in artwork.loops.iter().chain(&artwork.markings).enumerate() {
            add(&curve.0[0].pen, writer.path(curve, index < artwork.loops.len(), &item.name));
        }
        artwork.labels.iter().for_each(|label| add(&label.pen, writer.text(label)));
    }

    let (unit, factor) = match sources.unit {
        Some(unit @ (Unit::Centimetre | Unit::Inch | Unit::Pixel)) => (unit, 1.0),
        other => (Unit::Millimetre, other.map_or(1.0, |unit| unit.factor_to(Unit::Millimetre))),
    };
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" \
         width=\"{}{unit}\" height=\"{}{unit}\" viewBox=\"0 0 {} {}\" fill=\"none\" stroke-width=\"{}\">\n<title>{}</title>\n",
        size.x * factor,
        size.y * factor,
        size.x,
        size.y,
        rounded(extent / STROKES_PER_PAGE, writer.decimals - DIGITS + STROKE_DIGITS),
        escaped(&problem.name),
    );
    if let Some(warning) = resizing_warning(problem, sources, Some(layout.scale)) {
        svg += &format!("<desc>{}</desc>\n", escaped(&warning));
    }
    for (layer, markup) in layers {
        svg += &format!("<g inkscape:groupmode=\"layer\" inkscape:label=\"{}\">\n{markup}</g>\n", escaped(&layer));
    }
    svg + "</svg>\n"
}

struct Writer {
    decimals: i32,
    /// For the splines that SVG has no command for.
    tolerance: f64,
}

impl Writer {
    fn pair(&self, point: DVec2) -> String {
        format!("{} {}", rounded(point.x, self.decimals), rounded(point.y, self.decimals))
    }

    fn path(&self, curve: &Curve, is_closed: bool, title: &str) -> String {
        let data: String = curve.0.iter().map(|trace| self.commands(&trace.piece)).collect();
        let start = self.pair(curve.ends()[0]);
        let close = if is_closed { "Z" } else { "" };
        format!(
            "<path d=\"M{start}{data}{close}\" stroke=\"{}\"><title>{}</title></path>\n",
            hex(curve.0[0].pen.rgb()),
            escaped(title)
        )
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

    fn text(&self, label: &Label) -> String {
        format!(
            "<text transform=\"translate({}) rotate({})\" font-size=\"{}\" font-family=\"sans-serif\" text-anchor=\"{}\" dy=\"{}em\" fill=\"{}\">{}</text>\n",
            self.pair(label.position),
            label.direction.y.atan2(label.direction.x).to_degrees(),
            rounded(FONT_SIZE * label.direction.length(), self.decimals),
            match label.justification[0] {
                0 => "start",
                2 => "end",
                _ => "middle",
            },
            match label.justification {
                [4, _] | [_, 2] => CAPITAL_HEIGHT / 2.0,
                [_, 3] => CAPITAL_HEIGHT,
                _ => 0.0,
            },
            hex(label.pen.rgb()),
            escaped(&label.text),
        )
    }
}
