//! The container and the objective, as linear functions of one variable.
//!
//! That variable, the level, runs from 0 to 1: it is the free size, or the scale, as a share of a limit that no optimum
//! exceeds. Lengths are in units of the container's largest extent at level 1.

use std::f64::consts::TAU;

use phipack_geometry::planar::Ring;
use phipack_geometry::{DVec2, Shape};
use phipack_model::{ContainerShape, Layout, Objective, Problem};

use super::figure::middle;
use crate::measures::widest_gap;
use crate::tree::Unsupported;

/// Packings within the check's tolerance may be denser than 1, but not by this share.
const AREA_ALLOWANCE: f64 = 1e-7;

/// The points with `normal . point <= fixed + growing * level`.
#[derive(Clone, Copy)]
pub struct Wall {
    pub normal: DVec2,
    pub fixed: f64,
    pub growing: f64,
}

pub struct Frame {
    /// The user's length that counts as 1.
    pub unit: f64,
    /// The items' scale at level 1.
    pub scale: f64,
    pub scales_items: bool,
    /// All the walls of a straight-sided container; a few tangents of a round one.
    pub walls: Vec<Wall>,
    pub is_round: bool,
    /// A box around the container at every level.
    pub bounds: (DVec2, DVec2),
    /// No packing costs less, by the items' area alone.
    pub area_bound: f64,
    sizes: Vec<Option<f64>>,
    limit: f64,
    /// The cost is `base + factor * height ^ power`, where the height is what the linear programs minimise: the level,
    /// or minus the level of a scale.
    base: f64,
    factor: f64,
    power: i32,
}

impl Frame {
    pub fn new(problem: &Problem) -> Result<Self, Unsupported> {
        let (shape, sizes) = (&problem.container.shape, problem.container.sizes.clone());
        let scales_items = problem.objective == Objective::Scale;
        if sizes.iter().filter(|size| size.is_none()).count() != usize::from(!scales_items) {
            return Err(Unsupported("proofs cover one free size; fix the width or the height".into()));
        }
        let limit = roomy_size(problem);
        let bare = |level: f64| bare_layout(&sizes, level * limit);
        let (boundary, content) = (bare(1.0).boundary(problem), shape.content(&bare(1.0).sizes));
        let (low, high) = boundary.bounds();
        let unit = (high - low).max_element();

        let is_round = *shape == ContainerShape::Circle;
        let normals: Vec<DVec2> = match is_round {
            true => (0..8).map(|index| DVec2::from_angle(TAU * f64::from(index) / 8.0)).collect(),
            false => boundary.edges().filter_map(|edge| (edge.start - edge.end).perp().try_normalize()).collect(),
        };
        let shrunk = bare(0.0).boundary(problem);
        let wall = |normal: DVec2| {
            let fixed = if is_round { bare(0.0).sizes[0] } else { shrunk.support(normal) };
            Wall { normal, fixed: fixed / unit, growing: (boundary.support(normal) - fixed) / unit }
        };

        let filled = problem.content() / content * (1.0 - AREA_ALLOWANCE);
        let growth = if *shape == ContainerShape::Rectangle { 1 } else { 2 };
        let (scale, base, factor, least_height) = if scales_items {
            let scale = filled.sqrt().recip().min(problem.max_scale.unwrap_or(f64::INFINITY));
            (scale, 0.0, scale, -1.0)
        } else {
            let base = bare(0.0).value(problem);
            (1.0, base, bare(1.0).value(problem) - base, filled.powf(f64::from(growth).recip()))
        };
        let power = if problem.objective == Objective::Area { growth } else { 1 };
        Ok(Self {
            walls: normals.into_iter().map(wall).collect(),
            bounds: ((low / unit).min(DVec2::ZERO), (high / unit).max(DVec2::ZERO)),
            area_bound: base + factor * least_height.powi(power),
            unit,
            scale,
            scales_items,
            is_round,
            sizes,
            limit,
            base,
            factor,
            power,
        })
    }

    pub fn cost(&self, height: f64) -> f64 {
        self.base + self.factor * height * height.abs().powi(self.power - 1)
    }

    /// The least height that costs this much.
    pub fn height(&self, cost: f64) -> f64 {
        let share = (cost - self.base) / self.factor;
        1e-14 + if self.power == 1 { share } else { share.max(0.0).sqrt() }
    }

    /// A layout without poses.
    pub fn layout(&self, level: f64) -> Layout {
        let scale = if self.scales_items { self.scale * level.min(1.0) } else { 1.0 };
        Layout { scale, ..bare_layout(&self.sizes, level * self.limit) }
    }
}

fn bare_layout(sizes: &[Option<f64>], free: f64) -> Layout {
    let sizes = sizes.iter().map(|size| size.unwrap_or(free)).collect();
    Layout { sizes, hull: Ring::default(), scale: 1.0, placements: Vec::new() }
}

/// A free size at which the items fit side by side, if they fit at all.
fn roomy_size(problem: &Problem) -> f64 {
    let clearance = widest_gap(problem);
    let reach = |shape: &Shape| match shape {
        Shape::Outline(outline) => {
            let (low, high) = outline.outer.bounds();
            (high - middle(shape)).max(middle(shape) - low).length()
        }
        Shape::Ellipse { a, b } => a.max(*b),
        Shape::Circle { radius } => *radius,
        _ => 0.0,
    };
    let wall = problem.items.iter().map(|item| item.wall).fold(0.0, f64::max);
    let row: f64 = problem.items.iter().map(|item| item.count as f64 * (2.0 * reach(&item.shape) + clearance)).sum();
    let diameter = 1.01 * (row + 2.0 * wall);
    match &problem.container.shape {
        ContainerShape::Circle => diameter / 2.0,
        ContainerShape::Polygon(polygon) => {
            // A convex polygon holds a circle whose radius is its area over its perimeter.
            let ring = polygon.ring();
            diameter / 2.0 * ring.perimeter() / ring.area()
        }
        _ => diameter,
    }
}
