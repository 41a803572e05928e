//! The raster of a 3D layout with very many copies, in which each is a ball of its own volume.

use std::f64::consts::PI;

use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DVec2, DVec3, Shape};
use phipack_model::{Layout, Problem};

use super::camera::Camera;
use crate::write::picture::raster::Raster;
use crate::write::solids::placements;

/// `lit` gives an item's colour on a surface with some normal.
pub(super) fn image(problem: &Problem, layout: &Layout, camera: &Camera, lit: fn(usize, DVec3) -> [u8; 3]) -> String {
    let balls: Vec<_> = problem.items.iter().map(|item| ball(&item.shape)).collect();
    let viewed =
        placements(layout).map(|(item, motion)| (item, camera.view(motion.apply(layout.scale * balls[item].0))));
    let mut viewed: Vec<_> = viewed.collect();
    viewed.sort_unstable_by(|(_, first), (_, second)| second.z.total_cmp(&first.z));
    let mut raster = Raster::new(camera.page);
    for (item, centre) in viewed {
        let radius = camera.zoom * layout.scale * balls[item].1;
        raster.paint(DVec2::from(camera.on_page(centre)), radius, |offset| {
            let across = DVec2::new(offset.x, -offset.y) / radius;
            let height = 1.0 - across.length_squared();
            (height >= 0.0).then(|| lit(item, across.extend(height.sqrt())))
        });
    }
    raster.element(&format!("{} copies, each as a ball of its volume", layout.placements.len()))
}

/// The centre and the radius.
fn ball(shape: &Shape) -> (DVec3, f64) {
    let centre = match shape {
        Shape::Solid(solid) => Bounds::around(solid.triangles().vertices.iter().copied()).centre(),
        _ => DVec3::ZERO,
    };
    (centre, (0.75 * shape.content() / PI).cbrt())
}
