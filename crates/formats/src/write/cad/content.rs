//! What a drawing of a packing shows, in any format.

use phipack_geometry::{DAffine2, DVec2};
use phipack_model::{Item, Layout, Placement, Problem};

use crate::artwork::{Artwork, Curve, Label, Pen};
use crate::sources::Sources;

/// The layers of what is not to be cut.
const CONTAINER: &str = "container";
const OBSTACLES: &str = "obstacles";

/// Every 2D copy in its place, as it was drawn. An item that comes from no drawing gets a layer of its name.
pub(super) fn placed<'a>(problem: &'a Problem, layout: &'a Layout, sources: &Sources) -> Vec<(&'a Item, Artwork)> {
    let mut copies = Vec::new();
    for (item, placements) in problem.items.iter().zip(layout.by_item(problem)) {
        let artwork =
            sources.artwork.get(&item.name).cloned().or_else(|| Artwork::of_shape(&item.shape, &Pen::on(&item.name)));
        for placement in &placements {
            copies.extend(artwork.as_ref().map(|artwork| (item, in_place(artwork, placement, layout.scale))));
        }
    }
    copies
}

fn in_place(artwork: &Artwork, placement: &Placement, scale: f64) -> Artwork {
    let motion = placement.pose.motion(scale);
    let x_axis = motion.turn * motion.scale;
    let own_x_axis = if placement.mirrored { -x_axis } else { x_axis };
    let mut placed = artwork.mapped(&DAffine2::from_cols(own_x_axis, x_axis.perp(), motion.position));
    // A text covers the mirrored spot, but still reads from left to right.
    for label in placed.labels.iter_mut().filter(|_| placement.mirrored) {
        label.direction = -label.direction;
        label.justification[0] = match label.justification[0] {
            0 => 2,
            2 => 0,
            centred => centred,
        };
    }
    placed
}

/// The container with its holes and obstacles.
pub(in crate::write) fn fixtures(problem: &Problem, layout: &Layout, sources: &Sources) -> Artwork {
    if let Some(containers) = &sources.containers {
        return containers.clone();
    }
    let mut loops: Vec<_> =
        layout.outline(problem).rings().map(|ring| Curve::of_ring(ring, &grey(CONTAINER))).collect();
    for obstacle in &layout.container(problem).obstacles {
        let drawn = Artwork::of_shape(&obstacle.shape, &grey(OBSTACLES));
        loops
            .extend(drawn.into_iter().flat_map(|drawn| in_place(&drawn, &Placement::new(0, obstacle.pose), 1.0).loops));
    }
    Artwork { loops, markings: Vec::new(), labels: Vec::new() }
}

/// A text that goes with a container.
pub(in crate::write) fn caption(text: String, position: DVec2, height: f64) -> Label {
    Label { text, position, direction: height * DVec2::X, justification: [0, 0], pen: grey(CONTAINER), font: None }
}

/// Grey, so that it is not taken for a cut.
fn grey(layer: &str) -> Pen {
    Pen { colour: Pen::GREY, ..Pen::on(layer) }
}
