//! Problems in the same units that have only some of the copies, so that the prepared shapes serve them too.

use phipack_model::{Container, ContainerShape, Layout, Objective, Problem};

use super::Frame;

impl Frame {
    /// How many copies of each of the user's items the layouts hold.
    pub fn counts(&self, layouts: &[Layout]) -> Vec<usize> {
        let mut counts = vec![0; self.mirror_images.len()];
        for placement in layouts.iter().flat_map(|layout| &layout.placements) {
            counts[self.originals[placement.item]] += 1;
        }
        counts
    }

    pub fn with_counts(&self, counts: &[usize]) -> Self {
        let mut frame = self.clone();
        set_counts(&mut frame.problem, counts);
        frame
    }

    /// The problem of the shortest piece of a kind of stock that holds these copies: in the user's units, and in these.
    /// `None` unless the stock can be cut across that axis.
    pub fn strip(&self, original: &Problem, kind: usize, axis: usize, counts: &[usize]) -> Option<(Problem, Self)> {
        let strip = |problem: &Problem| {
            let container = opened(&problem.stock[kind].container, axis)?;
            let mut strip = Problem { container, stock: Vec::new(), objective: Objective::Size, ..problem.clone() };
            set_counts(&mut strip, counts);
            Some(strip)
        };
        let pins = vec![self.pins[kind].clone()];
        Some((strip(original)?, Self { problem: strip(&self.problem)?, value_unit: self.unit, pins, ..self.clone() }))
    }
}

pub fn set_counts(problem: &mut Problem, counts: &[usize]) {
    problem.items.iter_mut().zip(counts).for_each(|(item, count)| item.count = *count);
}

/// The axes across which a container of this shape may be cut, to leave an offcut.
pub fn cut_axes(shape: &ContainerShape) -> &'static [usize] {
    match shape {
        ContainerShape::Rectangle | ContainerShape::Square => &[0, 1],
        ContainerShape::Box | ContainerShape::Cube | ContainerShape::Cylinder => &[2],
        _ => &[],
    }
}

/// The container with its size along the axis left free.
fn opened(container: &Container, axis: usize) -> Option<Container> {
    let (shape, mut sizes) = match container.shape {
        _ if !cut_axes(&container.shape).contains(&axis) => return None,
        ContainerShape::Square => (ContainerShape::Rectangle, container.sizes.repeat(2)),
        ContainerShape::Cube => (ContainerShape::Box, container.sizes.repeat(3)),
        ref shape => (shape.clone(), container.sizes.clone()),
    };
    let free = axis.min(sizes.len() - 1);
    sizes[free] = None;
    Some(Container { shape, sizes, obstacles: container.obstacles.clone() })
}
