//! Containers of stock as one layout, which the writers of drawings and scenes then take like any other.

use phipack_geometry::spatial::Bounds;
use phipack_geometry::{DAffine2, DVec2, DVec3};
use phipack_model::{Container, ContainerShape, Layout, Placement, Pose, Problem, Solution};

use super::cad::{caption, fixtures};
use super::grid::Grid;
use crate::artwork::Artwork;
use crate::sources::Sources;

/// Containers lie this share of the largest apart, and their captions are this share of that gap high.
const GAP: f64 = 0.1;
const CAPTION_HEIGHT: f64 = 0.3;

/// What the writers of one layout take. Its problem has no stock.
pub struct Spread {
    pub problem: Problem,
    pub layout: Layout,
    pub sources: Sources,
}

impl Spread {
    /// One container in its own frame, without the items that it does not hold.
    pub fn alone(problem: &Problem, layout: &Layout, sources: &Sources) -> Self {
        let counts = layout.counts(problem);
        let held: Vec<usize> = (0..counts.len()).filter(|&item| counts[item] > 0).collect();
        let renumbered = |placement: &Placement| Placement {
            item: held.partition_point(|&item| item < placement.item),
            ..*placement
        };
        let placements = layout.placements.iter().map(renumbered).collect();
        let container = layout.container(problem).clone();
        let items = held.iter().map(|&item| problem.items[item].clone()).collect();
        Self {
            problem: Problem { container, stock: Vec::new(), items, distances: Vec::new(), ..problem.clone() },
            layout: Layout { stock: None, placements, ..layout.clone() },
            sources: sources.clone(),
        }
    }

    /// Every container, in rows. A single one stays in its own frame. `None` if nothing is placed.
    pub fn side_by_side(problem: &Problem, solution: &Solution, sources: &Sources) -> Option<Self> {
        match &solution.layouts[..] {
            [] => None,
            [layout] => Some(Self::alone(problem, layout, sources)),
            layouts => Some(Self::of_several(problem, layouts, sources)),
        }
    }

    fn of_several(problem: &Problem, layouts: &[Layout], sources: &Sources) -> Self {
        let Arrangement { shifts, size, gap } = Arrangement::new(problem, layouts);
        let mut placements = Vec::new();
        let mut containers = Artwork { loops: Vec::new(), markings: Vec::new(), labels: Vec::new() };
        for (index, (layout, shift)) in layouts.iter().zip(shifts).enumerate() {
            placements.extend(layout.placements.iter().map(|placement| shifted(placement, shift)));
            if let Some(kind) = layout.stock.filter(|_| problem.dimension() == 2) {
                let drawn = fixtures(problem, layout, sources).mapped(&DAffine2::from_translation(shift.truncate()));
                containers.loops.extend(drawn.loops);
                let below = (extent(problem, layout).low + shift).truncate() - gap / 2.0 * DVec2::Y;
                let text = format!("{}: {}", index + 1, problem.stock[kind].name);
                containers.labels.push(caption(text, below, CAPTION_HEIGHT * gap));
            }
        }
        let shape = if problem.dimension() == 2 { ContainerShape::Rectangle } else { ContainerShape::Box };
        let sizes = size.to_array()[..problem.dimension()].to_vec();
        let container = Container::new(shape, sizes.iter().copied().map(Some).collect());
        let whole = Problem { container, ..problem.clone() };
        let mut spread = Self::alone(&whole, &Layout::new(sizes, placements), sources);
        spread.sources.containers = Some(containers);
        spread
    }
}

/// Where containers go when they lie side by side: in rows from the top left, or from the back left, on one floor.
pub struct Arrangement {
    /// Of each container, from its own frame.
    pub shifts: Vec<DVec3>,
    /// Of the whole, which has a corner at the origin.
    size: DVec3,
    gap: f64,
}

impl Arrangement {
    pub fn new(problem: &Problem, layouts: &[Layout]) -> Self {
        let extents: Vec<_> = layouts.iter().map(|layout| extent(problem, layout)).collect();
        let largest = extents.iter().map(Bounds::size).fold(DVec3::ZERO, DVec3::max);
        let gap = GAP * largest.truncate().min_element();
        let grid = Grid::new(layouts.len(), largest.truncate() + gap);
        let shift = |(index, extent): (usize, &Bounds)| {
            let corner = grid.corner(index);
            DVec3::new(corner.x, grid.size().y - corner.y - largest.y, 0.0) - extent.low
        };
        Self { shifts: extents.iter().enumerate().map(shift).collect(), size: grid.size().extend(largest.z), gap }
    }
}

/// The box around a container.
fn extent(problem: &Problem, layout: &Layout) -> Bounds {
    if problem.dimension() == 3 {
        return layout.room(problem);
    }
    let (low, high) = layout.boundary(problem).bounds();
    Bounds { low: low.extend(0.0), high: high.extend(0.0) }
}

fn shifted(placement: &Placement, shift: DVec3) -> Placement {
    let pose = match placement.pose {
        Pose::Planar { position, degrees } => Pose::Planar { position: position + shift.truncate(), degrees },
        Pose::Spatial { position, rotation } => Pose::Spatial { position: position + shift, rotation },
    };
    Placement { pose, ..*placement }
}
