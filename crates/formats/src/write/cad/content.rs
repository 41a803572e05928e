//! What a drawing of a packing shows, in any format.

use phipack_geometry::DAffine2;
use phipack_model::{Item, Layout, Problem};

use crate::artwork::{Artwork, Curve, Pen};
use crate::sources::Sources;

/// The layer of the container's boundary.
const CONTAINER: &str = "container";

/// Every 2D copy in its place, as it was drawn. An item that comes from no drawing gets a layer of its name.
pub(super) fn placed<'a>(problem: &'a Problem, layout: &'a Layout, sources: &Sources) -> Vec<(&'a Item, Artwork)> {
    let mut copies = Vec::new();
    for (item, placements) in problem.items.iter().zip(layout.by_item(problem)) {
        let artwork =
            sources.artwork.get(&item.name).cloned().or_else(|| Artwork::of_shape(&item.shape, &Pen::on(&item.name)));
        for motion in placements.iter().map(|placement| placement.pose.motion(layout.scale)) {
            let x_axis = motion.turn * motion.scale;
            let map = DAffine2::from_cols(x_axis, x_axis.perp(), motion.position);
            copies.extend(artwork.as_ref().map(|artwork| (item, artwork.mapped(&map))));
        }
    }
    copies
}

/// Grey, so that it is not taken for a cut.
pub(super) fn boundary(problem: &Problem, layout: &Layout) -> Curve {
    Curve::of_ring(&layout.boundary(problem), &Pen { colour: Pen::GREY, ..Pen::on(CONTAINER) })
}
