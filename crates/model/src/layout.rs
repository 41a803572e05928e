//! One container: its sizes, and the copies in it.

use phipack_geometry::DVec2;
use phipack_geometry::planar::{Motion, Outline, Ring};
use phipack_geometry::spatial::Bounds;
use serde::{Deserialize, Serialize};

use crate::removal::Pull;
use crate::{Container, ContainerShape, Objective, Placement, Problem};

/// The packing of one container, in the user's units. The measures below expect one that has passed the
/// [`check`](crate::check).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layout {
    /// An index into [`Problem::stock`], if that has any.
    pub stock: Option<usize>,
    /// Every size of the container, in the order of [`ContainerShape::size_names`].
    pub sizes: Vec<f64>,
    /// The counter-clockwise boundary of a hull container; empty for any other.
    pub hull: Ring,
    pub scale: f64,
    /// Under [`Objective::Clearance`], the distance that the copies keep; 0 under any other.
    pub clearance: f64,
    /// In any order.
    pub placements: Vec<Placement>,
    /// If the problem is separable: every placement once, in an order in which they can be pulled out.
    pub removal: Vec<Pull>,
}

impl Layout {
    /// Copies at their true size, in a container of these sizes that is neither stock nor a hull.
    pub fn new(sizes: Vec<f64>, placements: Vec<Placement>) -> Self {
        Self { stock: None, sizes, hull: Ring::default(), scale: 1.0, clearance: 0.0, placements, removal: Vec::new() }
    }

    /// Copies in a container of the problem's stock.
    pub fn in_stock(problem: &Problem, kind: usize, placements: Vec<Placement>) -> Self {
        let sizes = problem.stock[kind].container.fixed_sizes().unwrap_or_default();
        Self { stock: Some(kind), ..Self::new(sizes, placements) }
    }

    pub fn container<'a>(&self, problem: &'a Problem) -> &'a Container {
        self.stock.map_or(&problem.container, |kind| &problem.stock[kind].container)
    }

    /// The value of the problem's objective. With stock it is this container's part, before any offcut.
    pub fn value(&self, problem: &Problem) -> f64 {
        let container = &problem.container;
        match problem.objective {
            Objective::Size => container.sizes.iter().position(Option::is_none).map_or(0.0, |free| self.sizes[free]),
            Objective::Area | Objective::Volume => self.container_content(problem),
            Objective::Perimeter if matches!(container.shape, ContainerShape::Hull { .. }) => self.hull.perimeter(),
            Objective::Perimeter => container.shape.perimeter(&self.sizes),
            Objective::Scale => self.scale,
            Objective::Clearance => self.clearance,
            Objective::Cost => self.stock.map_or(0.0, |kind| problem.stock[kind].cost),
            Objective::Value => self.placements.iter().map(|placement| problem.items[placement.item].value()).sum(),
        }
    }

    /// The share of the container that the items fill.
    pub fn density(&self, problem: &Problem) -> f64 {
        self.item_content(problem) / self.container_content(problem)
    }

    /// How many copies of each item it holds.
    pub fn counts(&self, problem: &Problem) -> Vec<usize> {
        let mut counts = vec![0; problem.items.len()];
        self.placements.iter().for_each(|placement| counts[placement.item] += 1);
        counts
    }

    /// The placements of each item, in the order of [`Problem::items`].
    pub fn by_item(&self, problem: &Problem) -> Vec<Vec<Placement>> {
        let mut groups = vec![Vec::new(); problem.items.len()];
        self.placements.iter().for_each(|placement| groups[placement.item].push(*placement));
        groups
    }

    /// The counter-clockwise boundary of a 2D container; empty in 3D.
    pub fn boundary(&self, problem: &Problem) -> Ring {
        let rectangle = |x: f64, y: f64| Ring::polygon([[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]].map(DVec2::from));
        match &self.container(problem).shape {
            ContainerShape::Rectangle => rectangle(self.sizes[0], self.sizes[1]),
            ContainerShape::Square => rectangle(self.sizes[0], self.sizes[0]),
            ContainerShape::Circle => Ring::circle(DVec2::ZERO, self.sizes[0]),
            ContainerShape::Polygon(polygon) => polygon.ring().moved(&Motion::new(DVec2::ZERO, 0.0, self.sizes[0])),
            _ => self.hull.clone(),
        }
    }

    /// A 2D container with its holes.
    pub fn outline(&self, problem: &Problem) -> Outline {
        match &self.container(problem).shape {
            ContainerShape::Polygon(polygon) => polygon.outline().moved(&Motion::new(DVec2::ZERO, 0.0, self.sizes[0])),
            _ => Outline { outer: self.boundary(problem), holes: Vec::new() },
        }
    }

    /// The box around a 3D container; a point in 2D.
    pub fn room(&self, problem: &Problem) -> Bounds {
        let (low, high) = match (&self.container(problem).shape, &self.sizes[..]) {
            (ContainerShape::Box, &[width, depth, height]) => ([0.0; 3], [width, depth, height]),
            (ContainerShape::Cube, &[side]) => ([0.0; 3], [side; 3]),
            (ContainerShape::Sphere, &[radius]) => ([-radius; 3], [radius; 3]),
            (ContainerShape::Cylinder, &[radius, height]) => ([-radius, -radius, 0.0], [radius, radius, height]),
            _ => ([0.0; 3], [0.0; 3]),
        };
        Bounds { low: low.into(), high: high.into() }
    }

    pub(crate) fn item_content(&self, problem: &Problem) -> f64 {
        let items = problem.items.iter().zip(self.counts(problem));
        let content: f64 = items.map(|(item, count)| count as f64 * item.shape.content()).sum();
        content * self.scale.powi(problem.dimension() as i32)
    }

    pub fn container_content(&self, problem: &Problem) -> f64 {
        match &self.container(problem).shape {
            ContainerShape::Hull { .. } => self.hull.area(),
            shape => shape.content(&self.sizes),
        }
    }
}
