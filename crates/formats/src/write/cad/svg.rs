//! An SVG file at true scale, for cutting and printing.

use std::collections::BTreeMap;
use std::sync::Arc;

use phipack_geometry::{DAffine2, DVec2};
use phipack_model::{Layout, Problem};

use super::content::{fixtures, placed};
use super::path::PathWriter;
use crate::artwork::{Artwork, Curve, Label, Line, Pen, hex};
use crate::sources::Sources;
use crate::unit::Unit;
use crate::write::markup::escaped;
use crate::write::resizing::resizing_warning;

/// A stroke that came with no width is the page's longer side divided by this, and a dash likewise.
const STROKES_PER_PAGE: f64 = 2000.0;
const DASHES_PER_PAGE: f64 = 200.0;
/// The height of capitals, in em.
const CAPITAL_HEIGHT: f64 = 0.72;

/// The page is the container's bounding box, with a group for each layer and a path for each closed or open curve.
/// A problem without a unit is taken to be in millimetres.
pub fn layout_svg(problem: &Problem, layout: &Layout, sources: &Sources) -> String {
    let (low, high) = layout.boundary(problem).bounds();
    let size = high - low;
    let extent = size.max_element();
    let page = DAffine2::from_cols(DVec2::X, DVec2::NEG_Y, DVec2::new(-low.x, high.y));
    let mut writer =
        Writer { paths: PathWriter::new(extent), dash: (extent / DASHES_PER_PAGE) as f32, layers: BTreeMap::new() };
    writer.part(&fixtures(problem, layout, sources).mapped(&page), "container");
    placed(problem, layout, sources).iter().for_each(|(item, artwork)| writer.part(&artwork.mapped(&page), &item.name));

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
        (extent / STROKES_PER_PAGE) as f32,
        escaped(&problem.name),
    );
    if let Some(warning) = resizing_warning(problem, sources, Some(layout.scale)) {
        svg += &format!("<desc>{}</desc>\n", escaped(&warning));
    }
    for (layer, markup) in writer.layers {
        svg += &format!("<g inkscape:groupmode=\"layer\" inkscape:label=\"{}\">\n{markup}</g>\n", escaped(&layer));
    }
    svg + "</svg>\n"
}

struct Writer {
    paths: PathWriter,
    dash: f32,
    /// The markup of each.
    layers: BTreeMap<Arc<str>, String>,
}

impl Writer {
    fn part(&mut self, artwork: &Artwork, title: &str) {
        artwork.loops.iter().for_each(|curve| self.stroke(curve, true, title));
        for shape in artwork.marked_shapes() {
            if shape[0].pen().fill.is_some() {
                let data = shape.iter().map(|curve| self.paths.data(&curve.0, true)).collect();
                self.path(data, shape[0].pen(), title);
            } else {
                shape.iter().for_each(|curve| self.stroke(curve, false, title));
            }
        }
        artwork.labels.iter().for_each(|label| self.text(label));
    }

    fn stroke(&mut self, curve: &Curve, is_closed: bool, title: &str) {
        for run in curve.0.chunk_by(|first, second| first.pen.draws_like(&second.pen)) {
            self.path(self.paths.data(run, is_closed && run.len() == curve.0.len()), &run[0].pen, title);
        }
    }

    fn path(&mut self, data: String, pen: &Pen, title: &str) {
        let mut paint = String::new();
        if pen.line != Line::Absent {
            paint += &format!(" stroke=\"{}\"", hex(pen.rgb()));
            paint.extend(pen.width.map(|width| format!(" stroke-width=\"{width}\"")));
            paint.extend((pen.line == Line::Dashed).then(|| format!(" stroke-dasharray=\"{}\"", self.dash)));
        }
        if let Some(fill) = pen.fill {
            let rule = if fill.is_even_odd { "evenodd" } else { "nonzero" };
            paint += &format!(" fill=\"{}\" fill-rule=\"{rule}\"", hex(fill.colour));
        }
        self.add(pen, format!("<path d=\"{data}\"{paint}><title>{}</title></path>\n", escaped(title)));
    }

    fn text(&mut self, label: &Label) {
        let markup = format!(
            "<text transform=\"translate({}) rotate({})\" font-size=\"{}\" font-family=\"{}\" text-anchor=\"{}\" dy=\"{}em\" fill=\"{}\">{}</text>\n",
            self.paths.pair(label.position),
            label.direction.y.atan2(label.direction.x).to_degrees(),
            (Label::FONT_SIZE * label.direction.length()) as f32,
            escaped(label.font.as_deref().unwrap_or("sans-serif")),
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
        );
        self.add(&label.pen, markup);
    }

    fn add(&mut self, pen: &Pen, markup: String) {
        self.layers.entry(pen.layer.clone()).or_default().push_str(&markup);
    }
}
