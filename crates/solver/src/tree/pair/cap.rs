//! A hull with a cap on its corners. It holds the true hull, so the tree bounds that instead.

use phipack_model::{Container, ContainerShape, Layout, Problem, check};

use crate::frame::Frame;
use crate::polish::{self, Shapes};
use crate::tree::incumbent::Incumbent;

pub struct Cap {
    capped: Problem,
    uncapped: Problem,
    frame: Frame,
    shapes: Box<dyn Shapes>,
}

impl Cap {
    /// `None` for the true hull.
    pub fn new(problem: &Problem) -> Option<Self> {
        let ContainerShape::Hull { vertices: Some(_) } = problem.container.shape else { return None };
        let frame = Frame::new(problem)?;
        let container = Container::new(ContainerShape::Hull { vertices: None }, Vec::new());
        Some(Self {
            capped: problem.clone(),
            uncapped: Problem { container, ..problem.clone() },
            shapes: polish::shapes(frame.problem.items.iter().map(|item| &item.shape))?,
            frame,
        })
    }

    /// Takes a layout in its true hull, and offers its copies in a polygon of few enough corners.
    pub fn offer(&self, layout: &Layout, incumbent: &mut Incumbent) {
        let Ok(cost) = check(&self.uncapped, &layout.clone().into()) else { return };
        incumbent.lower_ceiling(cost);
        if let Some(mut wrapped) = self.frame.normalised(layout, &self.capped) {
            self.shapes.wrap(&self.frame.problem, &mut wrapped);
            incumbent.offer(self.frame.restored(&wrapped, &self.capped));
        }
    }
}
