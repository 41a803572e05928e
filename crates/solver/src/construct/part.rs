//! An item as the constructions see it.

use std::rc::Rc;

use phipack_geometry::DVec3;
use phipack_model::{Pose, Problem};

use super::envelope::Envelope;
use super::turns::Turns;
use crate::polish::Shapes;

/// Lengths that differ by less than this are equal, so that rounding spoils no exact fit. The check allows more.
pub const HAIR: f64 = 1e-10;

/// Some copies of an item.
#[derive(Clone)]
pub struct Part {
    pub item: usize,
    pub count: usize,
    pub envelope: Rc<Envelope>,
    /// The least first. There is at least one.
    pub boxes: Rc<[BoundingBox]>,
    /// Poses all round, of which every beginning is well spread.
    pub poses: Rc<[Pose]>,
}

/// The exact box around a copy in a pose at the origin. In the plane it reaches from z = 0 to 1.
#[derive(Clone, Copy)]
pub struct BoundingBox {
    pub pose: Pose,
    pub low: DVec3,
    pub sides: DVec3,
}

impl Part {
    /// One for each item that has copies.
    pub fn all(problem: &Problem, shapes: &dyn Shapes) -> Vec<Self> {
        let items = problem.items.iter().enumerate().filter(|(_, item)| item.count > 0);
        let parts = items.map(|(index, item)| {
            let envelope = Envelope::new(&item.shape);
            let turns = Turns::new(item, &envelope);
            let mut boxes: Vec<BoundingBox> = Vec::new();
            for pose in turns.square {
                let (mut low, mut sides) = (DVec3::ZERO, DVec3::ONE);
                for axis in 0..envelope.dimension {
                    low[axis] = -shapes.reach(index, &pose, -DVec3::AXES[axis]);
                    sides[axis] = shapes.reach(index, &pose, DVec3::AXES[axis]) - low[axis];
                }
                if !boxes.iter().any(|known| known.sides.abs_diff_eq(sides, HAIR)) {
                    boxes.push(BoundingBox { pose, low, sides });
                }
            }
            Self {
                item: index,
                count: item.count,
                envelope: envelope.into(),
                boxes: boxes.into(),
                poses: turns.spread.into(),
            }
        });
        parts.collect()
    }

    /// The same with boxes that are larger by a margin on every side.
    pub fn padded(&self, margin: f64) -> Self {
        let margin = DVec3::new(margin, margin, if self.envelope.dimension == 3 { margin } else { 0.0 });
        let padded = |it: &BoundingBox| BoundingBox { low: it.low - margin, sides: it.sides + 2.0 * margin, ..*it };
        Self { boxes: self.boxes.iter().map(padded).collect(), ..self.clone() }
    }

    /// The content of its least bounding box.
    pub fn box_content(&self) -> f64 {
        self.boxes[0].sides.element_product()
    }
}

/// The sum of a measure over all copies.
pub fn total(parts: &[Part], measure: impl Fn(&Part) -> f64) -> f64 {
    parts.iter().map(|part| part.count as f64 * measure(part)).sum()
}

pub fn copy_count(parts: &[Part]) -> usize {
    parts.iter().map(|part| part.count).sum()
}
