//! Refuses an item only where it is proven not to fit between the container's fixed sides.

use std::f64::consts::{FRAC_PI_2, PI};

use phipack_geometry::planar::Ring;
use phipack_geometry::{DVec2, DVec3, Shape};

use super::{Flaw, require, solid_fit};
use crate::{Container, ContainerShape, Item, Objective, Problem, Rotation, TOLERANCE};

/// Halvings of a range of angles, after which an item gets the benefit of the doubt.
const HALVINGS: usize = 12;
/// A round or irregular container is measured across so many directions.
const DIRECTIONS: usize = 16;

/// A direction in radians, and how wide the container is along it.
type Width = (f64, f64);

/// For a problem of one container.
pub(super) fn validate(item: &Item, problem: &Problem) -> Result<(), Flaw> {
    if !problem.stock.is_empty() {
        return Ok(());
    }
    let container = &problem.container;
    let wall = || if item.wall > 0.0 { format!(" with a wall clearance of {}", item.wall) } else { String::new() };
    for (axis, (&name, size)) in container.shape.size_names().iter().zip(&container.sizes).enumerate() {
        let Some(size) = *size else { continue };
        let span = span(&container.shape, axis, size);
        let is_resized = problem.objective == Objective::Scale;
        require(span > 2.0 * item.wall && (is_resized || can_pass(item, &container.shape, axis, span)), "", || {
            format!("it cannot fit the container's {name} of {size}{}, in any rotation that it is allowed", wall())
        })?;
    }
    require(problem.objective != Objective::Clearance || Room::new(container).may_hold(item), "", || {
        format!("it cannot fit the container{}, in any rotation that it is allowed", wall())
    })
}

/// A container with every size given, measured once for all items.
pub(super) struct Room<'a> {
    shape: &'a ContainerShape,
    sizes: Vec<f64>,
    /// Empty in 3D.
    widths: Vec<Width>,
}

impl<'a> Room<'a> {
    pub fn new(container: &'a Container) -> Self {
        let sizes = container.fixed_sizes().unwrap_or_default();
        let directions = (0..DIRECTIONS).map(|step| PI * step as f64 / DIRECTIONS as f64);
        let widths = match (&container.shape, &sizes[..]) {
            (ContainerShape::Rectangle, &[width, height]) => vec![(0.0, width), (FRAC_PI_2, height)],
            (ContainerShape::Square, &[side]) => vec![(0.0, side), (FRAC_PI_2, side)],
            (ContainerShape::Circle, &[radius]) => directions.map(|angle| (angle, 2.0 * radius)).collect(),
            (ContainerShape::Polygon(polygon), &[scale]) => {
                directions.map(|angle| (angle, scale * ring_width(polygon.ring(), DVec2::from_angle(angle)))).collect()
            }
            _ => Vec::new(),
        };
        Self { shape: &container.shape, sizes, widths }
    }

    /// False only where it is proven that one copy does not fit.
    pub fn may_hold(&self, item: &Item) -> bool {
        if item.shape.content() > self.shape.content(&self.sizes) * (1.0 + TOLERANCE) {
            return false;
        }
        if self.shape.dimension() == 2 {
            return fits_widths(item, &self.widths);
        }
        let sides = match (self.shape, &self.sizes[..]) {
            (ContainerShape::Box, &[width, depth, height]) => Some([width, depth, height]),
            (ContainerShape::Cube, &[side]) => Some([side; 3]),
            _ => None,
        };
        if let (Shape::Solid(solid), Some(sides)) = (&item.shape, sides)
            && !solid_fit::may_fit_box(solid, &item.rotation, DVec3::from(sides.map(|side| room(item, side))))
        {
            return false;
        }
        self.sizes
            .iter()
            .enumerate()
            .all(|(axis, &size)| can_pass(item, self.shape, axis, span(self.shape, axis, size)))
    }
}

/// At least the container's width along one of its sizes.
fn span(container: &ContainerShape, axis: usize, size: f64) -> f64 {
    match container {
        ContainerShape::Polygon(polygon) => {
            let (low, high) = polygon.ring().bounds();
            size * low.distance(high)
        }
        _ if container.size_names()[axis] == "radius" => 2.0 * size,
        _ => size,
    }
}

/// What the walls leave an item of a width.
fn room(item: &Item, width: f64) -> f64 {
    width - 2.0 * item.wall + TOLERANCE * width
}

/// Whether the item may fit a container that is `span` wide along an axis.
fn can_pass(item: &Item, container: &ContainerShape, axis: usize, span: f64) -> bool {
    match &item.shape {
        Shape::Solid(solid) => solid_fit::can_pass(solid, &item.rotation, container, axis, room(item, span)),
        _ => fits_widths(item, &[(axis as f64 * FRAC_PI_2, span)]),
    }
}

fn ring_width(ring: &Ring, direction: DVec2) -> f64 {
    ring.support(direction) + ring.support(-direction)
}

/// Whether some turn of the item, or of its mirror image, may be within all these widths at once.
fn fits_widths(item: &Item, widths: &[Width]) -> bool {
    let own_width = |angle: f64| {
        let direction = DVec2::from_angle(angle);
        match &item.shape {
            Shape::Circle { radius } | Shape::Sphere { radius } => 2.0 * radius,
            Shape::Ellipse { a, b } => 2.0 * (DVec2::new(*a, *b) * direction).length(),
            Shape::Outline(outline) => ring_width(&outline.outer, direction),
            Shape::Solid(_) => 0.0,
        }
    };
    // A width changes with the angle no faster than the diameter, and repeats after half a turn.
    let diameter = own_width(0.0).hypot(own_width(FRAC_PI_2));
    // A mirror image has the same widths at the opposite angles.
    let senses: &[f64] = if item.mirror { &[1.0, -1.0] } else { &[1.0] };
    senses.iter().any(|sense| {
        let excess = |turn: f64| {
            let over = widths.iter().map(|&(angle, width)| own_width(sense * (angle - turn)) - room(item, width));
            over.fold(f64::NEG_INFINITY, f64::max) / diameter
        };
        match &item.rotation {
            Rotation::None => excess(0.0) <= 0.0,
            Rotation::Listed(angles) => angles.iter().any(|degrees| excess(degrees.to_radians()) <= 0.0),
            Rotation::Range { min, max } => {
                let half = (max - min).to_radians().min(PI) / 2.0;
                may_reach(&excess, min.to_radians() + half, half, HALVINGS)
            }
            _ => may_reach(&excess, 0.0, FRAC_PI_2, HALVINGS),
        }
    })
}

/// Whether a function with a slope of at most 1 may be 0 or less within `half` of `middle`.
fn may_reach(excess: &impl Fn(f64) -> f64, middle: f64, half: f64, halvings: usize) -> bool {
    let here = excess(middle);
    let within = |side: f64| may_reach(excess, middle + side * half / 2.0, half / 2.0, halvings - 1);
    here <= 0.0 || (here <= half && (halvings == 0 || within(-1.0) || within(1.0)))
}
