//! The container and the objective, as linear functions of one variable.
//!
//! That variable, the level, runs from 0 to 1: it is the free size, or the scale, as a share of a limit that no optimum
//! exceeds. The linear programs minimise the signed level, which is minus the level for a scale. Lengths are in units
//! of the container's largest extent at level 1.

use std::f64::consts::TAU;

use phipack_geometry::planar::Ring;
use phipack_geometry::{DVec2, Shape, SortByNumber};
use phipack_model::{Layout, Objective, Problem};

use super::orientation::middle;
use crate::container::Boundary;

/// Packings within the check's tolerance may be denser than 1, but not by this share.
const AREA_ALLOWANCE: f64 = 1e-7;
/// A round wall starts as this many tangents.
const FIRST_TANGENTS: i32 = 8;
/// The limit on a free size is this many times what the copies need side by side.
const ROOMINESS: f64 = 1.01;
/// Covers the rounding in going from a cost to a level.
const LEVEL_ROUNDING: f64 = 1e-14;

/// The points with `normal . point <= fixed + growing * level`.
#[derive(Clone, Copy)]
pub struct LinearWall {
    pub normal: DVec2,
    pub fixed: f64,
    pub growing: f64,
}

pub struct Sizing {
    /// The user's length that counts as 1.
    pub unit: f64,
    /// The items' scale at level 1.
    pub scale: f64,
    pub scales_items: bool,
    /// All the walls of a straight-sided container, or a few tangents of a round one, counter-clockwise.
    pub walls: Vec<LinearWall>,
    pub is_round: bool,
    /// A box around the container at every level.
    pub bounds: (DVec2, DVec2),
    /// No packing costs less, by the items' area alone.
    pub area_bound: f64,
    sizes: Vec<Option<f64>>,
    limit: f64,
    /// The cost is `base + factor * signed level ^ power`.
    base: f64,
    factor: f64,
    power: i32,
}

impl Sizing {
    pub fn new(problem: &Problem, boundary: &Boundary) -> Self {
        let sizes = problem.container.sizes.clone();
        let scales_items = problem.objective == Objective::Scale;
        let limit = roomy_size(problem, boundary);
        let [least, most] = [0.0, limit].map(|free| empty_layout(&sizes, free));
        let (low, high) = boundary.bounds(&most.sizes);
        let unit = (high - low).max_element();

        let filled = problem.content() / problem.container.shape.content(&most.sizes) * (1.0 - AREA_ALLOWANCE);
        // The container's area grows with this power of its free size.
        let growth = boundary.size_behind[..2].iter().filter(|&&size| sizes[size].is_none()).count() as i32;
        let scale = match scales_items {
            true => filled.sqrt().recip().min(problem.max_scale.unwrap_or(f64::INFINITY)),
            false => 1.0,
        };
        let base = if scales_items { 0.0 } else { least.value(problem) };
        let factor = if scales_items { scale } else { most.value(problem) - base };
        let power = if problem.objective == Objective::Area { growth } else { 1 };
        let least_signed_level = if scales_items { -1.0 } else { filled.powf(f64::from(growth).recip()) };
        Self {
            walls: linear_walls(boundary, [&least.sizes, &most.sizes], unit),
            is_round: boundary.round_wall.is_some(),
            bounds: ((low.truncate() / unit).min(DVec2::ZERO), (high.truncate() / unit).max(DVec2::ZERO)),
            area_bound: base + factor * least_signed_level.powi(power),
            unit,
            scale,
            scales_items,
            sizes,
            limit,
            base,
            factor,
            power,
        }
    }

    pub fn cost(&self, signed_level: f64) -> f64 {
        self.base + self.factor * signed_level * signed_level.abs().powi(self.power - 1)
    }

    /// The least signed level that costs this much.
    pub fn signed_level(&self, cost: f64) -> f64 {
        let share = (cost - self.base) / self.factor;
        LEVEL_ROUNDING + if self.power == 1 { share } else { share.max(0.0).sqrt() }
    }

    /// A layout without placements.
    pub fn layout(&self, level: f64) -> Layout {
        let scale = if self.scales_items { self.scale * level.min(1.0) } else { 1.0 };
        Layout { scale, ..empty_layout(&self.sizes, level * self.limit) }
    }
}

/// The walls, given the container's sizes at the levels 0 and 1.
fn linear_walls(boundary: &Boundary, sizes: [&[f64]; 2], unit: f64) -> Vec<LinearWall> {
    let linear = |normal: DVec2, [least, most]: [f64; 2]| LinearWall {
        normal,
        fixed: least / unit,
        growing: (most - least) / unit,
    };
    let flat = boundary.flat_walls.iter();
    let mut walls: Vec<LinearWall> =
        flat.map(|wall| linear(wall.normal.truncate(), sizes.map(|sizes| wall.offset(sizes)))).collect();
    walls.sort_by_number(|wall| wall.normal.to_angle());
    if let Some(wall) = boundary.round_wall {
        let angles = (0..FIRST_TANGENTS).map(|index| TAU * f64::from(index) / f64::from(FIRST_TANGENTS));
        walls.extend(angles.map(|angle| linear(DVec2::from_angle(angle), sizes.map(|sizes| sizes[wall.size]))));
    }
    walls
}

fn empty_layout(sizes: &[Option<f64>], free: f64) -> Layout {
    let sizes = sizes.iter().map(|size| size.unwrap_or(free)).collect();
    Layout::new(sizes, Vec::new())
}

/// A free size at which the copies fit side by side, if they fit at all.
fn roomy_size(problem: &Problem, boundary: &Boundary) -> f64 {
    let clearance = problem.widest_gap();
    let reach = |shape: &Shape| match shape {
        Shape::Outline(outline) => {
            let (low, high) = outline.outer.bounds();
            (high - middle(shape)).max(middle(shape) - low).length()
        }
        Shape::Ellipse { a, b } => a.max(*b),
        Shape::Circle { radius } => *radius,
        Shape::Sphere { .. } | Shape::Solid(_) => 0.0,
    };
    let wall = problem.items.iter().map(|item| item.wall).fold(0.0, f64::max);
    let row: f64 = problem.items.iter().map(|item| item.count as f64 * (2.0 * reach(&item.shape) + clearance)).sum();
    let radius = ROOMINESS * (row + 2.0 * wall) / 2.0;
    if boundary.corners.is_empty() {
        return radius / boundary.unit_extent.x;
    }
    // A convex polygon holds a circle whose radius is its area over its perimeter.
    radius * Ring::polygon(boundary.corners.iter().copied()).perimeter() / boundary.unit_content
}
