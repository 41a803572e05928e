//! Items, and the distances between them.

use phipack_geometry::Shape;

use super::{Flaw, MOST_COPIES, MOST_PLACED_VERTICES, MOST_VERTICES, SIZES, amount, distance, require, size};
use crate::{DistanceRule, Item, Objective, Problem, Rotation};

pub(super) fn validate_totals(problem: &Problem) -> Result<(), Flaw> {
    let total = |each: fn(&Item) -> usize| {
        problem.items.iter().fold(0, |sum: usize, item| sum.saturating_add(item.count.saturating_mul(each(item))))
    };
    require(!problem.items.is_empty(), "items", || "there are no items to pack".into())?;
    require(total(|_| 1) <= MOST_COPIES, "items", || {
        let is_unlimited = problem.items.iter().any(|item| item.demand.is_unlimited);
        let reason = if is_unlimited { "; a count of \"any\" counts as all that the stock has room for" } else { "" };
        format!("there are more than {MOST_COPIES} copies, the limit{reason}")
    })?;
    require(total(|item| vertex_count(&item.shape)) <= MOST_PLACED_VERTICES, "items", || {
        format!("the copies have more than {MOST_PLACED_VERTICES} vertices in all, the limit")
    })
}

fn vertex_count(shape: &Shape) -> usize {
    if let Shape::Outline(outline) = shape { outline.rings().map(|ring| ring.0.len()).sum() } else { 0 }
}

pub(super) fn validate(item: &Item, problem: &Problem) -> Result<(), Flaw> {
    let dimension = problem.dimension();
    require(!item.name.is_empty(), "name", || "the name is empty".into())?;
    require(item.count > 0, "count", || "count must be at least 1".into())?;
    validate_shape(&item.shape, dimension)?;
    require(!item.mirror || dimension == 2, "mirror", || "a solid cannot be mirrored; mirror is for 2D items".into())?;
    validate_demand(item, problem.objective)?;
    validate_rotation(&item.rotation, dimension).map_err(|cause| ("rotation", cause))?;
    distance("wall", item.wall)
}

fn validate_demand(Item { count, demand, .. }: &Item, objective: Objective) -> Result<(), Flaw> {
    require(!demand.is_unlimited || objective == Objective::Value, "count", || {
        "a count of \"any\" needs stock and the objective value (--fill)".into()
    })?;
    require(demand.required <= *count, "required", || {
        format!("{} copies are required, but its count is {count}", demand.required)
    })?;
    demand.value.map_or(Ok(()), |value| amount("value", value))
}

pub(super) fn validate_shape(shape: &Shape, dimension: usize) -> Result<(), Flaw> {
    require(shape.dimension() == dimension, "shape", || {
        format!("it is {}D, but the container is {dimension}D", shape.dimension())
    })?;
    match shape {
        Shape::Circle { radius } | Shape::Sphere { radius } => size("radius", *radius),
        Shape::Ellipse { a, b } => size("a", *a).and(size("b", *b)),
        Shape::Outline(outline) => {
            let count = vertex_count(shape);
            require(count <= MOST_VERTICES, "", || format!("it has {count} vertices; the limit is {MOST_VERTICES}"))?;
            require(outline.area() > 0.0, "", || "its outline encloses no area".into())?;
            let (low, high) = outline.outer.bounds();
            require_in_range((high - low).max_element(), low.abs().max_element())
        }
        Shape::Solid(solid) => {
            let bounds = solid.bounds();
            require_in_range(bounds.size().max_element(), bounds.low.abs().max_element())
        }
    }
}

fn require_in_range(extent: f64, offset: f64) -> Result<(), Flaw> {
    let in_range = SIZES.contains(&extent) && offset <= *SIZES.end();
    require(in_range, "", || "its size or place is outside the limits of 1e-12 to 1e12".into())
}

fn validate_rotation(rotation: &Rotation, dimension: usize) -> Result<(), String> {
    let is_angle = |degrees: &f64| degrees.abs() <= 3600.0;
    match (rotation, dimension) {
        (Rotation::Axes | Rotation::Upright, 2) => {
            Err("the rotations \"axes\" and \"upright\" are for 3D items".into())
        }
        (Rotation::Listed(_) | Rotation::Range { .. }, 3) => {
            Err("angles are for 2D items; in 3D, rotation is \"free\", \"none\", \"axes\" or \"upright\"".into())
        }
        (Rotation::Listed(angles), _) if angles.is_empty() => Err("the list of angles is empty".into()),
        (Rotation::Listed(angles), _) if angles.iter().all(is_angle) => Ok(()),
        (Rotation::Range { min, max }, _) if min > max => {
            Err(format!("the rotation's min {min} is above its max {max}"))
        }
        (Rotation::Range { min, max }, _) if is_angle(min) && is_angle(max) => Ok(()),
        (Rotation::Listed(_) | Rotation::Range { .. }, _) => Err("an angle must be from -3600 to 3600 degrees".into()),
        _ => Ok(()),
    }
}

pub(super) fn validate_rule(rule: &DistanceRule, problem: &Problem) -> Result<(), Flaw> {
    let known = rule.between.iter().all(|&item| item < problem.items.len());
    require(known, "between", || "it names an item that does not exist".into())?;
    require(rule.min.or(rule.max).is_some(), "", || "it needs a min or a max".into())?;
    rule.min.map_or(Ok(()), |min| distance("min", min))?;
    let Some(max) = rule.max else { return Ok(()) };
    distance("max", max)?;
    require(problem.stock.is_empty(), "max", || {
        "a greatest distance cannot go with stock, since the two items may lie in different containers".into()
    })?;
    let (least, source) = rule.min.map_or((problem.clearance, "the clearance between items"), |min| (min, "min"));
    require(least <= max, "max", || {
        let [first, second] = rule.between.map(|item| &problem.items[item].name);
        format!("{first:?} and {second:?} cannot be at most {max} apart, since {source} is {least}")
    })
}

/// The objective clearance needs a pair of copies whose distance no rule settles.
pub(super) fn validate_spread(problem: &Problem) -> Result<(), Flaw> {
    let count = problem.items.len();
    let mut pairs = (0..count).flat_map(|first| (first..count).map(move |second| (first, second)));
    let is_open = |(first, second): (usize, usize)| {
        (first != second || problem.items[first].count > 1) && !problem.has_own_minimum(first, second)
    };
    require(problem.objective != Objective::Clearance || pairs.any(is_open), "objective", || {
        "the objective clearance needs two copies for which no distance rule has a min".into()
    })
}
