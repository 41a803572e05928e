//! Geometry in three dimensions.

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// A solid bounded by flat faces.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solid {
    /// Vertex lists whose convex hulls together cover the solid.
    pub parts: Vec<Vec<DVec3>>,
    volume: f64,
}

impl Solid {
    pub fn volume(&self) -> f64 {
        self.volume
    }
}
