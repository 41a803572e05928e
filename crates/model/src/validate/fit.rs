//! Refuses an item only where it is proven not to fit between the container's fixed sides.

use std::f64::consts::{FRAC_PI_2, PI};

use phipack_geometry::{DVec2, Shape};

use super::{Flaw, require, solid_fit};
use crate::{ContainerShape, Item, Objective, Problem, Rotation, TOLERANCE};

/// Halvings of a range of angles, after which an item gets the benefit of the doubt.
const HALVINGS: usize = 12;

pub(super) fn validate(item: &Item, problem: &Problem) -> Result<(), Flaw> {
    let container = &problem.container;
    for (axis, (&name, size)) in container.shape.size_names().iter().zip(&container.sizes).enumerate() {
        let Some(size) = *size else { continue };
        let span = match &container.shape {
            ContainerShape::Polygon(polygon) => size * polygon.span() * 2.0,
            _ if name == "radius" => 2.0 * size,
            _ => size,
        };
        let room = span - 2.0 * item.wall;
        let fits = room > 0.0
            && (problem.objective == Objective::Scale
                || can_pass(item, &container.shape, axis, room + TOLERANCE * span));
        require(fits, "", || {
            let wall = if item.wall > 0.0 { format!(" with a wall clearance of {}", item.wall) } else { String::new() };
            format!("it cannot fit the container's {name} of {size}{wall}, in any rotation that it is allowed")
        })?;
    }
    Ok(())
}

/// Whether the item may be at most `room` wide along an axis of the container.
fn can_pass(item: &Item, container: &ContainerShape, axis: usize, room: f64) -> bool {
    if let Shape::Solid(solid) = &item.shape {
        return solid_fit::can_pass(solid, &item.rotation, container, axis, room);
    }
    // The item's width along the axis when it is turned by so many radians.
    let width = |turn: f64| {
        let direction = DVec2::from_angle(axis as f64 * FRAC_PI_2 - turn);
        match &item.shape {
            Shape::Circle { radius } | Shape::Sphere { radius } => 2.0 * radius,
            Shape::Ellipse { a, b } => 2.0 * (DVec2::new(*a, *b) * direction).length(),
            Shape::Outline(outline) => outline.outer.support(direction) + outline.outer.support(-direction),
            Shape::Solid(_) => 0.0,
        }
    };
    // A width changes with the angle no faster than the diameter, and repeats after half a turn.
    let diameter = width(0.0).hypot(width(FRAC_PI_2));
    match &item.rotation {
        Rotation::None => width(0.0) <= room,
        Rotation::Listed(angles) => angles.iter().any(|degrees| width(degrees.to_radians()) <= room),
        Rotation::Range { min, max } => {
            let half = (max - min).to_radians().min(PI) / 2.0;
            may_reach(&|turn| (width(turn) - room) / diameter, min.to_radians() + half, half, HALVINGS)
        }
        _ => may_reach(&|turn| (width(turn) - room) / diameter, 0.0, FRAC_PI_2, HALVINGS),
    }
}

/// Whether a function with a slope of at most 1 may be 0 or less within `half` of `middle`.
fn may_reach(excess: &impl Fn(f64) -> f64, middle: f64, half: f64, halvings: usize) -> bool {
    let here = excess(middle);
    let within = |side: f64| may_reach(excess, middle + side * half / 2.0, half / 2.0, halvings - 1);
    here <= 0.0 || (here <= half && (halvings == 0 || within(-1.0) || within(1.0)))
}
