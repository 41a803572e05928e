//! Layers and colours: what a machine goes by, to tell cutting from engraving.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Red, green and blue.
pub(crate) type Rgb = [u8; 3];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pen {
    pub layer: Arc<str>,
    /// A DXF colour number, from 1 to 255.
    pub colour: u8,
    /// Holds in place of the number, where the drawing gave one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub true_colour: Option<Rgb>,
    #[serde(default)]
    pub line: Line,
    /// Of an SVG stroke. Some lasers cut only the thinnest lines, and engrave the rest.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub width: Option<f32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fill: Option<Fill>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Line {
    #[default]
    Solid,
    Dashed,
    /// The curve only bounds a fill, whose colour the pen has; or it is not painted at all.
    Absent,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fill {
    pub colour: Rgb,
    pub is_even_odd: bool,
    /// The curves of one shape, such as the two of the letter O, have the same number.
    pub shape: u32,
}

impl Pen {
    /// Black on paper, white on a screen.
    pub const PLAIN: u8 = 7;
    pub const GREY: u8 = 8;
    pub const WHITE: Rgb = [255; 3];

    /// Bytes of a layer's name that are kept.
    pub const LONGEST_LAYER: usize = 1024;

    pub fn on(layer: &str) -> Self {
        let layer = layer[..layer.floor_char_boundary(Self::LONGEST_LAYER)].into();
        Self { layer, colour: Self::PLAIN, true_colour: None, line: Line::Solid, width: None, fill: None }
    }

    /// All DXF colour numbers, from the one that is most like this colour.
    pub fn numbers_like(wanted: Rgb) -> Vec<u8> {
        let difference = |&colour: &u8| -> u32 {
            rgb(colour).iter().zip(wanted).map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        let mut numbers: Vec<u8> = (1..=255).collect();
        numbers.sort_by_cached_key(difference);
        numbers
    }

    pub fn rgb(&self) -> Rgb {
        self.true_colour.unwrap_or_else(|| rgb(self.colour))
    }

    /// Equal for pens that a machine treats alike.
    pub fn operation(&self) -> (Arc<str>, Rgb) {
        (self.layer.clone(), self.rgb())
    }

    pub fn draws_like(&self, other: &Self) -> bool {
        self.operation() == other.operation() && self.line == other.line
    }

    pub fn only_fills(&self) -> bool {
        self.line == Line::Absent && self.fill.is_some()
    }

    /// The pen that cuts along what this one drew.
    pub fn cutting(&self) -> Self {
        let is_blank = self.only_fills() && self.rgb() == Self::WHITE;
        Self { true_colour: self.true_colour.filter(|_| !is_blank), line: Line::Solid, fill: None, ..self.clone() }
    }
}

pub(crate) fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The AutoCAD Color Index.
/// After nine named colours come 24 hues, each in five shades of full and of half saturation, and then six greys.
fn rgb(colour: u8) -> Rgb {
    const NAMED: [[u8; 3]; 10] = [
        [0; 3],
        [255, 0, 0],
        [255, 255, 0],
        [0, 255, 0],
        [0, 255, 255],
        [0, 0, 255],
        [255, 0, 255],
        [0; 3],
        [128; 3],
        [192; 3],
    ];
    match colour {
        0..10 => NAMED[usize::from(colour)],
        250.. => [51 + (u16::from(colour - 250) * 204 / 5) as u8; 3],
        _ => {
            let hue = f64::from(colour / 10 - 1) / 4.0;
            let shade = usize::from(colour % 10);
            let value = [255.0, 204.0, 153.0, 127.0, 76.0][shade / 2];
            let saturation = [1.0, 0.5][shade % 2];
            // From HSV, with the hue in sixths of a turn.
            let phases = [5.0, 3.0, 1.0].map(|channel| (channel + hue) % 6.0);
            phases.map(|phase| (value * (1.0 - saturation * phase.min(4.0 - phase).clamp(0.0, 1.0))) as u8)
        }
    }
}
