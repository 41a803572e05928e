//! Text on a part.

use phipack_geometry::{DAffine2, DVec2};
use serde::{Deserialize, Serialize};

use super::pen::Pen;
use super::piece::is_in_range;

/// A line of text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Label {
    pub text: String,
    pub position: DVec2,
    /// Along the base line, and as long as the letters are high.
    pub direction: DVec2,
    /// DXF's horizontal and vertical justification about `position`; zeros for the left end of the base line.
    pub justification: [u8; 2],
    pub pen: Pen,
    /// An SVG font family.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub font: Option<String>,
}

impl Label {
    /// A font's size over the height of its capitals.
    pub const FONT_SIZE: f64 = 1.4;
    /// In bytes.
    pub const LONGEST: usize = 4096;

    /// Whether it has something to show, in a place that can be measured.
    pub fn shows(&self) -> bool {
        is_in_range(self.position) && is_in_range(self.direction) && !self.text.trim().is_empty()
    }

    pub fn mapped(&self, map: &DAffine2) -> Self {
        Self {
            position: map.transform_point2(self.position),
            direction: map.transform_vector2(self.direction),
            ..self.clone()
        }
    }
}
