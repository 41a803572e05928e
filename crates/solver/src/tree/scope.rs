//! What the tree can prove. Every field of a problem is named here, so that a new one does not compile until it is
//! either refused or shown to leave the bounds true.

use phipack_geometry::Shape;
use phipack_model::{Container, ContainerShape, Demand, DistanceRule, Item, Objective, Problem, Stock};

use super::Unsupported;
use crate::container::Boundary;

/// The kind of tree that a problem needs. Each refuses the shapes and rotations that it does not cover.
pub enum Scope {
    /// Copies between convex walls.
    Offsets(Boundary),
    /// Two copies in their hull.
    Pair,
    /// Any copies in stock, by their area or volume alone.
    Stock,
}

pub fn of(problem: &Problem) -> Result<Scope, Unsupported> {
    let Problem {
        // A label only.
        name: _,
        container,
        stock,
        objective,
        // It caps the level's range, and the check passes no larger scale.
        max_scale: _,
        // Both trees read it through `distances_between`, and relax it by their slack.
        clearance: _,
        items,
        distances,
        // It only rules packings out, so a bound without it holds.
        separable: _,
    } = problem;
    match objective {
        // Each is monotone in the one free size or the scale, or is a measure of the hull.
        Objective::Size | Objective::Area | Objective::Perimeter | Objective::Scale => {}
        // It is refused below, with all else in 3D.
        Objective::Volume => {}
        Objective::Clearance => return Err(Unsupported("proofs do not cover the objective clearance".into())),
        Objective::Cost | Objective::Value => return Ok(of_stock(stock, items)),
    }
    if problem.dimension() != 2 {
        return Err(Unsupported("without stock, proofs cover 2D problems only".into()));
    }
    for item in items {
        let Item {
            name,
            // Bounds use the exact shape, never its mirror image.
            shape,
            // Every copy is placed, so the area of all of them is a bound, and so is any pair's need for room.
            count: _,
            // The branches cover every angle that the rule allows.
            rotation: _,
            // It is part of each wall's row, and of the hull.
            wall: _,
            mirror,
            // Only the objective value reads it.
            demand: _,
        } = item;
        // A circle or an ellipse is its own mirror image.
        if *mirror && matches!(shape, Shape::Outline(_)) {
            return Err(Unsupported(format!(
                "without stock, proofs do not cover mirroring, which item {name:?} allows"
            )));
        }
    }
    for rule in distances {
        let DistanceRule {
            // A rule treats all copies of an item alike, so they may be renumbered.
            between: _,
            // It takes the place of the clearance for that pair.
            min: _,
            // A side-by-side packing caps the free size, and a greatest distance may forbid that packing.
            max,
        } = rule;
        if max.is_some() {
            return Err(Unsupported("proofs do not cover greatest distances".into()));
        }
    }
    of_container(container, *objective)
}

/// The bound for stock rests on this alone: copies of a given content lie in the containers, and do not overlap.
/// Clearances and distance rules only forbid some such packings.
fn of_stock(stock: &[Stock], items: &[Item]) -> Scope {
    for Stock {
        // A label only.
        name: _,
        // Its content is the room, less that of some obstacles. Its shape says whether it has an offcut.
        container: Container { shape: _, sizes: _, obstacles: _ },
        // The knapsack has both.
        count: _,
        cost: _,
    } in stock
    {}
    for Item {
        // A label only.
        name: _,
        // The knapsack has its content, count, value and required copies. An unlimited count is more than fits.
        shape: _,
        count: _,
        demand: Demand { value: _, required: _, is_unlimited: _ },
        // Neither changes a copy's content.
        rotation: _,
        mirror: _,
        // It only takes room away, also from an offcut.
        wall: _,
    } in items
    {}
    Scope::Stock
}

fn of_container(Container { shape, sizes, obstacles }: &Container, objective: Objective) -> Result<Scope, Unsupported> {
    if !obstacles.is_empty() {
        return Err(Unsupported("without stock, proofs do not cover obstacles".into()));
    }
    if let ContainerShape::Polygon(polygon) = shape
        && !(polygon.is_convex_polygon() && polygon.outline().holes.is_empty())
    {
        let cause = "without stock, proofs do not cover a polygon container that is concave, or has arcs or holes";
        return Err(Unsupported(cause.into()));
    }
    let boundary = Boundary::new(shape);
    let Boundary {
        // Each flat wall is a row, and a round one is relaxed to tangents. Nothing else is in a copy's way, so the
        // walls' symmetries are the problem's.
        flat_walls: _,
        round_wall: _,
        hull,
        // These only measure what the walls enclose.
        corners: _,
        size_behind: _,
        unit_extent: _,
        unit_centre: _,
        unit_content: _,
    } = &boundary;
    let free_sizes = sizes.iter().filter(|size| size.is_none()).count();
    match hull {
        // One with a cap on its corners holds the true hull, and so has no less area or perimeter.
        Some(_) => Ok(Scope::Pair),
        // The rows are linear in one variable: a free size, or else the scale.
        None if free_sizes == usize::from(objective != Objective::Scale) => Ok(Scope::Offsets(boundary)),
        None => Err(Unsupported("proofs cover one free size; fix the width or the height".into())),
    }
}
