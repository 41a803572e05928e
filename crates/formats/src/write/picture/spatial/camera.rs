//! A parallel view from the front, the right and above.

use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DMat3, DVec2, DVec3};
use phipack_model::ContainerShape;

use super::silhouette::silhouette;
use crate::write::markup::rounded;
use crate::write::picture::page::{MARGIN, SIDE};

/// The view is tilted from straight above, and swung about the vertical, by these degrees.
const TILT: f64 = 63.0;
const SWING: f64 = 32.0;

/// In the view, x points right, y up and z at the viewer; the container's middle is the origin.
pub(super) struct Camera {
    pub turn: DMat3,
    pub zoom: f64,
    /// The size of the picture.
    pub page: DVec2,
    centre: DVec3,
}

impl Camera {
    pub fn new(container: &ContainerShape, room: &Bounds) -> Self {
        let turn = DMat3::from_rotation_x(-TILT.to_radians()) * DMat3::from_rotation_z(-SWING.to_radians());
        let outline = silhouette(container, room, turn);
        let size = Bounds::around(outline.into_iter().map(|point| turn * point)).size().truncate();
        let zoom = SIDE / size.max_element();
        Self { turn, zoom, page: (size * zoom + 2.0 * MARGIN).ceil(), centre: room.centre() }
    }

    pub fn view(&self, point: DVec3) -> DVec3 {
        self.zoom * (self.turn * (point - self.centre))
    }

    pub fn on_page(&self, viewed: DVec3) -> [f64; 2] {
        [self.page.x / 2.0 + viewed.x, self.page.y / 2.0 - viewed.y].map(|value| rounded(value, 1))
    }

    /// Path data for a line through points of the view.
    pub fn path(&self, viewed: &[DVec3]) -> String {
        let pairs: Vec<String> =
            viewed.iter().map(|point| self.on_page(*point)).map(|[x, y]| format!("{x} {y}")).collect();
        format!("M{}", pairs.join(" "))
    }
}
