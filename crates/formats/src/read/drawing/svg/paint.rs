//! The inherited properties that say how a shape or a text is painted.

use svgtypes::{Color, Length, LengthUnit, NumberListParser};

use super::element::Element;
use crate::artwork::{Fill, Line, Pen, Rgb};

const BLACK: Rgb = [0; 3];
/// Stands for a gradient or a pattern.
const GREY: Rgb = [128; 3];
const MEDIUM_FONT: f64 = 16.0;

#[derive(Clone, Copy)]
enum Ink {
    None,
    /// That of the property `color`.
    Current,
    Colour(Rgb),
}

#[derive(Clone, Copy)]
pub(super) struct Paint<'a> {
    /// The stroke and the fill, each with whether it is wholly transparent.
    inks: [(Ink, bool); 2],
    current: Rgb,
    width: Option<f64>,
    is_dashed: bool,
    is_even_odd: bool,
    pub is_visible: bool,
    /// Whether a group around it has no opacity.
    pub is_clear: bool,
    pub font_size: f64,
    pub font: Option<&'a str>,
    /// As a label has it.
    pub justification: [u8; 2],
}

impl<'a> Paint<'a> {
    pub const INITIAL: Self = Self {
        inks: [(Ink::None, false), (Ink::Colour(BLACK), false)],
        current: BLACK,
        width: None,
        is_dashed: false,
        is_even_odd: false,
        is_visible: true,
        is_clear: false,
        font_size: MEDIUM_FONT,
        font: None,
        justification: [0, 0],
    };

    /// That of an element within one of this paint. A value that cannot be read is ignored, as CSS has it.
    pub fn within(&self, element: &Element<'a>) -> Self {
        let is_zero = |name| element.property(name)?.trim_end_matches('%').parse().ok().map(|value: f64| value <= 0.0);
        let length = |name| element.property(name)?.parse::<Length>().ok();
        let ink = |index: usize, name, opacity| {
            let (ink, is_clear) = self.inks[index];
            (element.property(name).and_then(ink_of).unwrap_or(ink), is_zero(opacity).unwrap_or(is_clear))
        };
        let font_size = length("font-size").and_then(|size| match size.unit {
            LengthUnit::Em => Some(size.number * self.font_size),
            _ => element.measure(size, self.font_size),
        });
        let anchor = element.property("text-anchor").map(|anchor| match anchor {
            "middle" => 1,
            "end" => 2,
            _ => 0,
        });
        let baseline = element.property("dominant-baseline").map(|baseline| match baseline {
            "middle" | "central" => 2,
            "hanging" | "text-before-edge" => 3,
            _ => 0,
        });
        Self {
            inks: [ink(0, "stroke", "stroke-opacity"), ink(1, "fill", "fill-opacity")],
            current: element.property("color").and_then(|colour| colour.parse().ok()).map_or(self.current, rgb),
            width: length("stroke-width").and_then(|width| element.measure(width, 0.0)).or(self.width),
            is_dashed: element.property("stroke-dasharray").map_or(self.is_dashed, has_gaps),
            is_even_odd: element.is("fill-rule", &["evenodd"]).unwrap_or(self.is_even_odd),
            is_visible: element
                .is("visibility", &["hidden", "collapse"])
                .map_or(self.is_visible, |is_hidden| !is_hidden),
            is_clear: self.is_clear || is_zero("opacity") == Some(true),
            font_size: font_size.unwrap_or(self.font_size),
            font: element.property("font-family").or(self.font),
            justification: [anchor.unwrap_or(self.justification[0]), baseline.unwrap_or(self.justification[1])],
        }
    }

    /// The pen for the shape of this number, on the layer of `plain`. `scale` is the size of a user unit.
    pub fn pen(&self, plain: &Pen, shape: u32, scale: f64) -> Pen {
        let [stroke, fill] = self.inks.map(|ink| match ink {
            (Ink::Colour(colour), false) => Some(colour),
            (Ink::Current, false) => Some(self.current),
            _ => None,
        });
        let width = self.width.map(|width| (width * scale) as f32);
        Pen {
            true_colour: stroke.or(fill).filter(|&colour| colour != BLACK),
            line: stroke.map_or(Line::Absent, |_| if self.is_dashed { Line::Dashed } else { Line::Solid }),
            width: width.filter(|width| stroke.is_some() && width.is_normal() && *width > 0.0),
            fill: fill.map(|colour| Fill { colour, is_even_odd: self.is_even_odd, shape }),
            ..plain.clone()
        }
    }
}

fn rgb(colour: Color) -> Rgb {
    [colour.red, colour.green, colour.blue]
}

fn ink_of(text: &str) -> Option<Ink> {
    // An ICC colour may follow the sRGB one.
    let text = text.split("icc-color").next()?.trim().to_lowercase();
    match text.as_str() {
        "none" => Some(Ink::None),
        "currentcolor" => Some(Ink::Current),
        _ if text.starts_with("url(") => Some(Ink::Colour(GREY)),
        _ => {
            text.parse().ok().map(|colour: Color| if colour.alpha == 0 { Ink::None } else { Ink::Colour(rgb(colour)) })
        }
    }
}

/// Dashes and gaps take turns, and a list of odd length is repeated.
fn has_gaps(dashes: &str) -> bool {
    let bare = dashes.replace(|letter: char| letter.is_alphabetic() || letter == '%', "");
    let lengths: Vec<f64> = NumberListParser::from(bare.trim()).map_while(Result::ok).collect();
    lengths.iter().chain(&lengths).skip(1).step_by(2).any(|&gap| gap > 0.0)
}
