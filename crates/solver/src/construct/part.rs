//! An item as the constructions see it.

use std::rc::Rc;

use phipack_geometry::{DMat3, DVec3};
use phipack_model::Placement;

use super::envelope::Envelope;
use super::turns::Turns;
use crate::frame::Frame;
use crate::polish::Shapes;

/// Lengths that differ by less than this are equal, so that rounding spoils no exact fit. The check allows more.
pub const HAIR: f64 = 1e-10;

/// Some copies of an item.
#[derive(Clone)]
pub struct Part {
    pub item: usize,
    pub count: usize,
    /// Where the order is open, the bulkiest part is placed first.
    pub bulk: f64,
    pub envelope: Rc<Envelope>,
    /// The least first. There is at least one.
    pub boxes: Rc<[BoundingBox]>,
    /// Placements at the origin, all round and perhaps mirrored, of which every beginning is well spread.
    pub turns: Rc<[Placement]>,
}

/// The exact box around a copy at the origin. In the plane it reaches from z = 0 to 1.
#[derive(Clone, Copy)]
pub struct BoundingBox {
    pub turn: Placement,
    pub low: DVec3,
    pub sides: DVec3,
}

impl BoundingBox {
    pub fn new(shapes: &dyn Shapes, turn: Placement, dimension: usize) -> Self {
        let (mut low, mut sides) = (DVec3::ZERO, DVec3::ONE);
        for axis in 0..dimension {
            low[axis] = -shapes.reach(turn.item, &turn.pose, -DVec3::AXES[axis]);
            sides[axis] = shapes.reach(turn.item, &turn.pose, DVec3::AXES[axis]) - low[axis];
        }
        Self { turn, low, sides }
    }
}

impl Part {
    /// One for each item that has copies.
    pub fn all(frame: &Frame, shapes: &dyn Shapes) -> Vec<Self> {
        let items = (0..frame.mirror_images.len()).filter(|item| frame.problem.items[*item].count > 0);
        items.map(|item| Self::new(frame, shapes, item)).collect()
    }

    /// All copies of one of the user's items.
    pub fn new(frame: &Frame, shapes: &dyn Shapes, item: usize) -> Self {
        let items = &frame.problem.items;
        let envelope = Envelope::new(&items[item].shape);
        let mirrored = |image: usize| (image, Turns::new(&items[image], &Envelope::new(&items[image].shape)));
        let mut forms = vec![(item, Turns::new(&items[item], &envelope))];
        forms.extend(frame.mirror_images[item].map(mirrored));
        let mut boxes: Vec<BoundingBox> = Vec::new();
        let mut turns = Vec::new();
        for (form, Turns { square, spread }) in forms {
            for pose in square {
                let bounding = BoundingBox::new(shapes, Placement::new(form, pose), envelope.dimension);
                if !boxes.iter().any(|known| known.sides.abs_diff_eq(bounding.sides, HAIR)) {
                    boxes.push(bounding);
                }
            }
            turns.extend(spread.into_iter().map(|pose| Placement::new(form, pose)).enumerate());
        }
        turns.sort_by_key(|(rank, _)| *rank);
        Self {
            item,
            count: items[item].count,
            bulk: boxes[0].sides.element_product(),
            envelope: envelope.into(),
            boxes: boxes.into(),
            turns: turns.into_iter().map(|(_, turn)| turn).collect(),
        }
    }

    /// The same in some of its turns. It may be left without a box.
    pub fn only(&self, is_kept: impl Fn(&Placement) -> bool) -> Self {
        Self {
            boxes: self.boxes.iter().filter(|bounding| is_kept(&bounding.turn)).copied().collect(),
            turns: self.turns.iter().copied().filter(is_kept).collect(),
            ..self.clone()
        }
    }

    /// What turns, and perhaps mirrors, its envelope into that of a placed copy.
    pub fn matrix(&self, placement: &Placement) -> DMat3 {
        let turn = DMat3::from_quat(placement.pose.in_space().1);
        if placement.item == self.item { turn } else { DMat3::from_cols(-turn.x_axis, turn.y_axis, turn.z_axis) }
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
