//! Layouts between the user's units and the solver's.

use phipack_geometry::DVec2;
use phipack_geometry::planar::Motion;
use phipack_model::{Layout, Objective, Placement, Problem, Solution};

use super::{Frame, moved_to, size_unit};

/// A scale within this share of its ceiling is the ceiling.
const NEAR_CEILING: f64 = 1e-10;

impl Frame {
    /// The one layout of a solution that has every copy; `None` if it is not of this problem.
    pub fn normalised_whole(&self, solution: &Solution, original: &Problem) -> Option<Layout> {
        let [layout] = &solution.layouts[..] else { return None };
        let layout = self.normalised(layout, original)?;
        let items = layout.placements.iter().map(|placement| self.originals[placement.item]);
        items.eq(self.problem.copies()).then_some(layout)
    }

    /// Every layout of a solution; `None` if it is not of this problem.
    pub fn normalised_all(&self, solution: &Solution, original: &Problem) -> Option<Vec<Layout>> {
        solution.layouts.iter().map(|layout| self.normalised(layout, original)).collect()
    }

    /// A layout in the solver's units, with its placements in the order of the user's items; `None` if it is not of
    /// this problem.
    pub fn normalised(&self, layout: &Layout, original: &Problem) -> Option<Layout> {
        let is_known = layout.stock.map_or(original.stock.is_empty(), |kind| kind < original.stock.len())
            && layout.sizes.len() == layout.container(original).sizes.len()
            && layout.placements.iter().all(|placement| placement.item < self.mirror_images.len());
        if !is_known {
            return None;
        }
        let mut placements = layout.placements.clone();
        placements.sort_by_key(|placement| placement.item);
        let placements = placements.into_iter().map(|Placement { item, mirrored, pose }| {
            let item = self.mirror_images[item].filter(|_| mirrored).unwrap_or(item);
            let (position, rotation) = pose.in_space();
            let centre = position + layout.scale * (rotation * self.centres[item]);
            Placement::new(item, moved_to(&pose, centre / self.unit))
        });
        let size_unit = size_unit(layout.container(original), self.unit);
        let sizes = layout.sizes.iter().zip(&layout.container(&self.problem).sizes);
        Some(Layout {
            stock: layout.stock,
            sizes: sizes.map(|(size, fixed)| fixed.unwrap_or(size / size_unit)).collect(),
            hull: layout.hull.moved(&Motion::new(DVec2::ZERO, 0.0, 1.0 / self.unit)),
            scale: layout.scale / self.scale,
            clearance: layout.clearance / self.unit,
            placements: placements.collect(),
            removal: Vec::new(),
        })
    }

    /// A layout in the user's units, with the numbers that the user fixed exactly as given.
    pub fn restored(&self, layout: &Layout, original: &Problem) -> Layout {
        let scale = match original.objective {
            Objective::Scale
                if self.problem.max_scale.is_some_and(|most| layout.scale >= most * (1.0 - NEAR_CEILING)) =>
            {
                original.max_scale.unwrap_or(1.0)
            }
            Objective::Scale => layout.scale * self.scale,
            _ => 1.0,
        };
        let placements = layout.placements.iter().map(|placement| {
            let (position, rotation) = placement.pose.in_space();
            let origin = position * self.unit - scale * (rotation * self.centres[placement.item]);
            let item = self.originals[placement.item];
            Placement { item, mirrored: item != placement.item, pose: moved_to(&placement.pose, origin) }
        });
        let container = layout.container(original);
        let size_unit = size_unit(container, self.unit);
        let sizes = layout.sizes.iter().zip(&container.sizes);
        Layout {
            stock: layout.stock,
            sizes: sizes.map(|(size, fixed)| fixed.unwrap_or(size * size_unit)).collect(),
            hull: layout.hull.moved(&Motion::new(DVec2::ZERO, 0.0, self.unit)),
            scale,
            clearance: layout.clearance * self.unit,
            placements: placements.collect(),
            removal: Vec::new(),
        }
    }
}
