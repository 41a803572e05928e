//! Layers and colours: what a machine goes by, to tell cutting from engraving.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pen {
    pub layer: Arc<str>,
    /// A DXF colour number, from 1 to 255.
    pub colour: u8,
}

impl Pen {
    /// Black on paper, white on a screen.
    pub const PLAIN: u8 = 7;
    pub const GREY: u8 = 8;

    /// Bytes of a layer's name that are kept.
    pub const LONGEST_LAYER: usize = 1024;

    pub fn on(layer: &str) -> Self {
        Self { layer: layer[..layer.floor_char_boundary(Self::LONGEST_LAYER)].into(), colour: Self::PLAIN }
    }

    /// The DXF colour number that is most like red, green and blue.
    pub fn nearest_colour(wanted: [u8; 3]) -> u8 {
        let difference = |&colour: &u8| -> u32 {
            rgb(colour).iter().zip(wanted).map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        (1..=255).min_by_key(difference).unwrap_or(Self::PLAIN)
    }

    pub fn rgb(&self) -> [u8; 3] {
        rgb(self.colour)
    }
}

/// The AutoCAD Color Index.
/// After nine named colours come 24 hues, each in five shades of full and of half saturation, and then six greys.
fn rgb(colour: u8) -> [u8; 3] {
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
