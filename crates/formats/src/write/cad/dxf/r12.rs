//! The R12 version, which has no splines, ellipses, true colours, fills or Unicode.

use std::collections::BTreeMap;

use phipack_geometry::DVec2;
use phipack_geometry::planar::Vertex;

use super::entity::circle;
use super::groups::Groups;
use super::style::{Colours, DASHED, dashes};
use crate::artwork::{Artwork, Curve, Label, Line, Pen, Trace};

/// How far lines may stray from a curve that they replace, as a share of its size.
const CURVE_TOLERANCE: f64 = 1e-5;
const LONGEST_LAYER: usize = 31;
const LONGEST_TEXT: usize = 255;

#[derive(Default)]
struct Entities {
    groups: Groups,
    colours: Colours,
    /// The name in the file and the colour of each layer.
    layers: BTreeMap<String, (String, u8)>,
}

pub(super) fn file(artworks: &[Artwork], (low, high): (DVec2, DVec2)) -> String {
    let mut entities = Entities::default();
    for artwork in artworks {
        artwork.labels.iter().for_each(|label| entities.label(label));
        artwork.markings.iter().for_each(|curve| entities.curve(curve, curve.pen().fill.is_some()));
        artwork.loops.iter().rev().for_each(|curve| entities.curve(curve, true));
    }
    let mut file = Groups::default();
    file.put(0, "SECTION").put(2, "HEADER").put(9, "$ACADVER").put(1, "AC1009");
    file.put(9, "$EXTMIN").point(10, low).put(9, "$EXTMAX").point(10, high).put(0, "ENDSEC");
    file.put(0, "SECTION").put(2, "TABLES").put(0, "TABLE").put(2, "LTYPE").put(70, 2);
    file.put(0, "LTYPE").put(2, "CONTINUOUS").put(70, 0).put(3, "").put(72, 65).put(73, 0).number(40, 0.0);
    let [dash, gap] = dashes(high - low);
    file.put(0, "LTYPE").put(2, DASHED).put(70, 0).put(3, "").put(72, 65).put(73, 2).number(40, dash + gap);
    file.number(49, dash).number(49, -gap).put(0, "ENDTAB");
    file.put(0, "TABLE").put(2, "LAYER").put(70, entities.layers.len());
    for (name, colour) in entities.layers.values() {
        file.put(0, "LAYER").put(2, name).put(70, 0).put(62, colour).put(6, "CONTINUOUS");
    }
    file.put(0, "ENDTAB").put(0, "ENDSEC").put(0, "SECTION").put(2, "ENTITIES").0 += &entities.groups.0;
    file.put(0, "ENDSEC").put(0, "EOF");
    file.0
}

impl Entities {
    /// Returns the name of the layer.
    fn start(&mut self, kind: &str, pen: &Pen) -> String {
        let colour = self.colours.number(pen);
        let key = pen.layer.to_lowercase();
        if !self.layers.contains_key(&key) {
            let name = self.free_name(&pen.layer);
            self.layers.insert(key.clone(), (name, colour));
        }
        let (name, layer_colour) = &self.layers[&key];
        self.groups.put(0, kind).put(8, name);
        if pen.line == Line::Dashed {
            self.groups.put(6, DASHED);
        }
        if colour != *layer_colour {
            self.groups.put(62, colour);
        }
        name.clone()
    }

    /// Names that differ only in what R12 cannot spell get a number, so that their layers stay apart.
    fn free_name(&self, layer: &str) -> String {
        let is_forbidden = |letter: char| !letter.is_ascii_alphanumeric() && !"$-_".contains(letter);
        let name = layer.trim().replace(is_forbidden, "_").to_uppercase();
        let name = if name.is_empty() { "0".into() } else { name };
        let with = |suffix: String| name[..name.len().min(LONGEST_LAYER - suffix.len())].to_owned() + &suffix;
        let plain = with(String::new());
        if self.layers.values().any(|layer| layer.0 == plain) { with(format!("${}", self.layers.len())) } else { plain }
    }

    fn curve(&mut self, curve: &Curve, is_closed: bool) {
        let tolerance = CURVE_TOLERANCE * curve.bounds().extent();
        for run in curve.0.chunk_by(|first, second| first.pen.draws_like(&second.pen)) {
            self.polyline(run, is_closed && run.len() == curve.0.len(), tolerance);
        }
    }

    fn polyline(&mut self, run: &[Trace], is_closed: bool, tolerance: f64) {
        if let Some(circle) = circle(run) {
            self.start("CIRCLE", &run[0].pen);
            self.groups.point(10, circle.centre).number(40, circle.radius);
            return;
        }
        let mut vertices = Vec::new();
        for Trace { piece, .. } in run {
            let mut corners = Vec::new();
            piece.beziers().iter().for_each(|bezier| bezier.flatten(tolerance, false, &mut corners));
            vertices.extend(corners.into_iter().map(|point| Vertex { point, bulge: 0.0 }));
            vertices.extend(piece.edge().map(|edge| Vertex { point: edge.start, bulge: edge.bulge }));
        }
        vertices.extend((!is_closed).then(|| Vertex { point: run[run.len() - 1].piece.ends()[1], bulge: 0.0 }));
        let layer = self.start("POLYLINE", &run[0].pen);
        self.groups.put(66, 1).point(10, DVec2::ZERO).put(70, u8::from(is_closed));
        for Vertex { point, bulge } in vertices {
            self.groups.put(0, "VERTEX").put(8, &layer).point(10, point);
            if bulge != 0.0 {
                self.groups.number(42, bulge);
            }
        }
        self.groups.put(0, "SEQEND").put(8, &layer);
    }

    fn label(&mut self, label: &Label) {
        let spelled = |letter: char| match letter {
            'Ø' => "%%c".into(),
            '°' => "%%d".into(),
            '±' => "%%p".into(),
            ' '..='~' => letter.to_string(),
            '\u{a0}'..='\u{ffff}' => format!("\\U+{:04X}", u32::from(letter)),
            _ => " ".into(),
        };
        let mut text = String::new();
        for letter in label.text.chars().map(spelled) {
            if text.len() + letter.len() > LONGEST_TEXT {
                break;
            }
            text += &letter;
        }
        self.start("TEXT", &label.pen);
        self.groups.point(10, label.position).number(40, label.direction.length()).put(1, text);
        self.groups.number(50, label.direction.to_angle().to_degrees()).put(72, label.justification[0]);
        self.groups.point(11, label.position).put(73, label.justification[1]);
    }
}
