//! Text on a part.

use phipack_geometry::{DAffine2, DVec2};
use serde::{Deserialize, Serialize};

use super::pen::Pen;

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
}

impl Label {
    pub fn mapped(&self, map: &DAffine2) -> Self {
        Self {
            position: map.transform_point2(self.position),
            direction: map.transform_vector2(self.direction),
            ..self.clone()
        }
    }
}
