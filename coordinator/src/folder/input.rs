//! Whether two problems come from the same input. What a release derives from the input does not count: how it tidies
//! an outline, covers a spline, or mends and covers a mesh. A better way must not strand the studies of an older one.

use std::collections::BTreeSet;

use phipack_geometry::Shape;
use phipack_geometry::planar::Outline;
use phipack_model::{Item, Problem};

/// The items named in `redrawn` are known to have the same curves, whatever their outlines.
pub fn has_same_input(stored: &Problem, given: &Problem, redrawn: &BTreeSet<String>) -> bool {
    let Problem { name: _, container, stock, objective, max_scale, clearance, items, distances } = stored;
    *container == given.container
        && *stock == given.stock
        && *objective == given.objective
        && *max_scale == given.max_scale
        && *clearance == given.clearance
        && *distances == given.distances
        && items.len() == given.items.len()
        && items.iter().zip(&given.items).all(|(stored, given)| is_same_item(stored, given, redrawn))
}

fn is_same_item(stored: &Item, given: &Item, redrawn: &BTreeSet<String>) -> bool {
    let Item { name, shape, count, rotation, wall, mirror, demand } = stored;
    *name == given.name
        && *count == given.count
        && *rotation == given.rotation
        && *mirror == given.mirror
        && *demand == given.demand
        && *wall == given.wall
        && (redrawn.contains(name) || is_same_shape(shape, &given.shape))
}

fn is_same_shape(stored: &Shape, given: &Shape) -> bool {
    match (stored, given) {
        (Shape::Solid(stored), Shape::Solid(given)) => stored.has_same_input(given),
        (Shape::Outline(stored), Shape::Outline(given)) if stored != given => {
            let Outline { outer, holes } = stored.clone();
            Outline::new(outer, holes).is_ok_and(|tidied| tidied == *given)
        }
        _ => stored == given,
    }
}
