//! Whether two problems come from the same input. What a release derives from the input does not count: how it tidies
//! an outline, covers a spline, or mends and covers a mesh. A better way must not strand the studies of an older one.

use std::collections::{BTreeMap, BTreeSet};

use phipack_formats::Sources;
use phipack_geometry::Shape;
use phipack_geometry::planar::Outline;
use phipack_model::{Container, Item, Obstacle, Problem, Stock};

/// The items named in `redrawn` are known to have the same curves, whatever their outlines.
pub fn has_same_input(stored: &Problem, given: &Problem, redrawn: &BTreeSet<String>) -> bool {
    let Problem { name: _, container, stock, objective, max_scale, clearance, items, distances, separable } = stored;
    is_same_container(container, &given.container)
        && all_same(stock, &given.stock, is_same_stock)
        && *objective == given.objective
        && *max_scale == given.max_scale
        && *clearance == given.clearance
        && *separable == given.separable
        && *distances == given.distances
        && all_same(items, &given.items, |stored, given| is_same_item(stored, given, redrawn))
}

fn all_same<T>(stored: &[T], given: &[T], is_same: impl Fn(&T, &T) -> bool) -> bool {
    stored.len() == given.len() && stored.iter().zip(given).all(|(stored, given)| is_same(stored, given))
}

fn is_same_stock(Stock { name, container, count, cost }: &Stock, given: &Stock) -> bool {
    *name == given.name
        && *count == given.count
        && *cost == given.cost
        && is_same_container(container, &given.container)
}

fn is_same_container(Container { shape, sizes, obstacles }: &Container, given: &Container) -> bool {
    let is_same_obstacle = |Obstacle { shape, pose }: &Obstacle, given: &Obstacle| {
        *pose == given.pose && is_same_shape(shape, &given.shape)
    };
    *shape == given.shape && *sizes == given.sizes && all_same(obstacles, &given.obstacles, is_same_obstacle)
}

/// Whether the same drawings gave other parts to an earlier release, which knew fewer conventions of drawing.
pub fn was_read_otherwise((stored, earlier): (&Problem, &Sources), (given, sources): (&Problem, &Sources)) -> bool {
    let Some(formerly) = sources.formerly(earlier) else { return false };
    let items: BTreeMap<&str, &Item> = stored.items.iter().map(|item| (item.name.as_str(), item)).collect();
    let is_ordered_alike = |item: &Item| {
        let former = formerly.get(item.name.as_str()).and_then(|name| items.get(name));
        former.is_some_and(|&former| {
            *former == Item { name: former.name.clone(), shape: former.shape.clone(), ..item.clone() }
        })
    };
    let undrawn = |problem: &Problem, sources: &Sources| {
        let items = problem.items.iter().filter(|item| !sources.is_drawn(&item.name)).cloned().collect();
        Problem { items, ..problem.clone() }
    };
    given.items.iter().filter(|item| sources.is_drawn(&item.name)).all(is_ordered_alike)
        && has_same_input(&undrawn(stored, earlier), &undrawn(given, sources), &BTreeSet::new())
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
