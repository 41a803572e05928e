//! The container's form and size, and the content that the pressure acts on.

use std::f32::consts::TAU;

use glam::{DVec3, Vec2, Vec3A};
use phipack_model::{Objective, Problem};

use super::compartment::Compartment;
use super::hull::Gauge;
use super::pins::SoftPin;
use super::size::Size;
use super::spread::Spread;
use crate::container::{Boundary, HullContainer};
use crate::frame::Frame;
use crate::isometry::Isometry;
use crate::search::numeric::pose::{Bounds, in_plane};

/// A hull of up to so many corners is searched as a polygon by every task, and by every other one.
const ALWAYS_SHAPED: usize = 4;
const SOMETIMES_SHAPED: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Box,
    /// Round about the axes that are 1 here, and flat along any other.
    Round(Vec3A),
    /// These corners times the extent.
    Polygon(Vec<Vec2>),
    /// A polygon whose corners are variables.
    Corners(usize, Gauge),
    /// The copies' own convex hull. It has walls only for moves that leave the rest in place.
    Hull(Gauge),
    /// Containers of stock in a row. They keep their sizes, so no pressure acts on them.
    Compartments(Vec<Compartment>),
}

pub struct SoftContainer {
    pub form: Form,
    pub size: Size,
    /// For each variable, 1 on the axes that it stretches.
    pub stretches: Vec<Vec3A>,
    pub boundary: Boundary,
    pub pins: Vec<SoftPin>,
    pub spread: Option<Spread>,
    pub dimension: usize,
    /// Where each copy is tied to its image. The copies then stand for half of the layout, and of the content.
    pub symmetry: Option<Isometry>,
    /// The content at unit extent; `None` where a rectangle's perimeter is minimised.
    unit_content: Option<f64>,
}

impl SoftContainer {
    /// With `is_shaped`, a hull of few corners is searched as a polygon rather than as the true hull.
    pub fn new(problem: &Problem, is_shaped: bool) -> Self {
        let boundary = Boundary::new(&problem.container.shape);
        let dimension = problem.dimension();
        let wall = problem.items.iter().map(|item| item.wall as f32).fold(0.0, f32::max);
        let gauge = if problem.objective == Objective::Perimeter { Gauge::Perimeter } else { Gauge::Area };
        let form = match (boundary.hull, boundary.round_wall) {
            (Some(HullContainer { most_corners: Some(count) }), _) if is_shaped => Form::Corners(count, gauge(0.0)),
            (Some(_), _) => Form::Hull(gauge(wall)),
            (None, Some(wall)) => Form::Round(wall.mask().as_vec3a()),
            (None, None) if boundary.corners.is_empty() => Form::Box,
            (None, None) => {
                let centre = boundary.unit_centre.truncate();
                Form::Polygon(boundary.corners.iter().map(|corner| (corner - centre).as_vec2()).collect())
            }
        };
        let axes_of =
            |size: Option<usize>| {
                Vec3A::from([0, 1, 2].map(|axis| {
                    f32::from(axis < dimension && size.is_none_or(|size| boundary.size_behind[axis] == size))
                }))
            };
        let free = problem.container.sizes.iter().enumerate().filter(|(_, size)| size.is_none());
        let stretches: Vec<Vec3A> = match problem.objective {
            Objective::Scale | Objective::Clearance => vec![axes_of(None)],
            _ => free.map(|(index, _)| axes_of(Some(index))).collect(),
        };
        let sizes: Vec<f64> = problem.container.sizes.iter().map(|size| size.unwrap_or(1.0)).collect();
        let extent = boundary.extent(&sizes).as_vec3a();
        let size = Size { extent, corners: Vec::new(), clearance: problem.clearance as f32 };
        let unit_content = boundary.unit_content / boundary.unit_extent.to_array()[..dimension].iter().product::<f64>();
        let unit_content = (problem.objective != Objective::Perimeter || stretches.len() < 2).then_some(unit_content);
        let spread = Spread::new(problem, &boundary);
        let pins = Vec::new();
        let mut container =
            Self { form, size, stretches, boundary, pins, spread, dimension, symmetry: None, unit_content };
        container.set_extent(extent);
        container
    }

    /// The same, with what is pinned in it.
    pub fn with_pins(frame: &Frame, is_shaped: bool) -> Self {
        let container = Self::new(&frame.problem, is_shaped);
        let pins = frame.pins(None).iter().map(|pin| SoftPin::new(pin, &frame.problem, &container.boundary)).collect();
        Self { pins, ..container }
    }

    /// One container of each of these kinds of stock.
    pub fn of_stock(frame: &Frame, kinds: &[usize]) -> Self {
        let row = Compartment::row(&frame.problem, kinds);
        let pins_of = |compartment: &Compartment| {
            let origin = compartment.origin;
            frame.pins(Some(compartment.kind)).iter().map(move |pin| SoftPin::fixed(pin, origin))
        };
        let extent = row.iter().map(|compartment| compartment.bounds().high).fold(Vec3A::ZERO, Vec3A::max);
        Self {
            pins: row.iter().flat_map(pins_of).collect(),
            form: Form::Compartments(row),
            size: Size { extent, corners: Vec::new(), clearance: frame.problem.clearance as f32 },
            stretches: Vec::new(),
            boundary: Boundary::default(),
            spread: None,
            dimension: frame.problem.dimension(),
            symmetry: None,
            unit_content: Some(0.0),
        }
    }

    /// How many bodies each copy stands for.
    pub fn images(&self) -> usize {
        1 + usize::from(self.symmetry.is_some())
    }

    /// Empty unless it is stock.
    pub fn compartments(&self) -> &[Compartment] {
        if let Form::Compartments(row) = &self.form { row } else { &[] }
    }

    /// The box of the compartment that a point belongs to, if there are any.
    #[inline(always)]
    pub fn compartment_bounds(&self, point: Vec3A) -> Option<Bounds> {
        let Form::Compartments(row) = &self.form else { return None };
        Some(row[Compartment::place_of(row, point)].bounds())
    }

    pub fn set_extent(&mut self, extent: Vec3A) {
        self.size.extent = extent;
        if let Form::Polygon(corners) = &self.form {
            self.size.corners.clear();
            self.size.corners.extend(corners.iter().map(|corner| corner * extent.x));
        }
    }

    /// Resizes the container to hold `content`, with its free sides in proportion to `proportions`.
    pub fn fill(&mut self, content: f32, proportions: Vec3A, angle: f32) {
        if let Form::Corners(..) | Form::Hull(_) = self.form {
            let count = if let Form::Corners(count, _) = self.form { count } else { 12 };
            let step = TAU / count as f32;
            let radius = (2.0 * content / (count as f32 * step.sin())).sqrt();
            self.size.corners =
                (0..count).map(|corner| radius * Vec2::from_angle(angle + step * corner as f32)).collect();
            return;
        }
        let axes: Vec3A = self.stretches.iter().sum();
        if self.stretches.len() > 1 {
            let free: Vec3A = self.stretches.iter().map(|axes| *axes * (*axes * proportions).max_element()).sum();
            self.set_extent(self.size.extent * (1.0 - axes) + free);
        }
        self.set_extent(self.stretched(self.size.extent, f64::from(content)));
    }

    /// The extent, stretched evenly along its free axes to hold `content`.
    pub fn stretched(&self, extent: Vec3A, content: f64) -> Vec3A {
        let axes: Vec3A = self.stretches.iter().sum();
        let factor = (content / self.content_at(extent.as_dvec3()).0).powf(1.0 / f64::from(axes.element_sum()));
        extent * (1.0 + axes * (factor - 1.0) as f32)
    }

    /// What the pressure acts on at this extent, and its gradient.
    pub fn content_at(&self, extent: DVec3) -> (f64, Vec3A) {
        let share = 1.0 / self.images() as f64;
        let Some(unit) = self.unit_content.map(|unit| share * unit) else {
            // The area of a square with this rectangle's perimeter.
            let side = extent.x + extent.y;
            return (share * side * side, (2.0 * share * side) as f32 * Vec3A::new(1.0, 1.0, 0.0));
        };
        let DVec3 { x, y, z } = if self.dimension == 2 { extent.with_z(1.0) } else { extent };
        (unit * x * y * z, (unit * DVec3::new(y * z, x * z, x * y)).as_vec3a())
    }

    /// What the pressure acts on.
    pub fn content(&self) -> f64 {
        match self.form {
            Form::Corners(_, gauge) | Form::Hull(gauge) => gauge.measure(&self.size.corners, |_, _| {}),
            _ => self.content_at(self.size.extent.as_dvec3()).0,
        }
    }

    pub fn bounds(&self) -> Bounds {
        if self.size.corners.is_empty() {
            return Bounds::around(Vec3A::ZERO, self.size.extent);
        }
        Bounds::of(self.size.corners.iter().copied().map(in_plane))
    }
}

/// Whether a task searches a capped hull as a polygon. With many corners, the true hull is the smoother guide.
pub fn is_shaped(problem: &Problem, seed: u64) -> bool {
    let corners = Boundary::new(&problem.container.shape).hull.and_then(|hull| hull.most_corners);
    corners.is_some_and(|count| count <= ALWAYS_SHAPED || (count <= SOMETIMES_SHAPED && seed.is_multiple_of(2)))
}
