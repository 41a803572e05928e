//! The parts and the kinds of stock, and what is known of how they fit each other.

use std::cell::RefCell;
use std::collections::BTreeMap;

use phipack_geometry::DVec3;
use phipack_model::{Layout, Objective, Placement, Problem};

use super::kind::{Cut, Kind};
use super::lone;
use crate::construct::fill::Spaces;
use crate::construct::part::{BoundingBox, HAIR, Part};
use crate::frame::Frame;
use crate::polish::Shapes;

pub struct Job<'a> {
    pub frame: &'a Frame,
    pub problem: &'a Problem,
    pub shapes: &'a dyn Shapes,
    pub kinds: Vec<Kind<'a>>,
    /// These three go by the user's items. A content is without the holes.
    pub parts: Vec<Part>,
    pub contents: Vec<f64>,
    /// For each kind, whether one of the part's boxes fits the empty container.
    fits_plainly: Vec<Vec<bool>>,
    /// By kind and item, as far as they were asked for.
    lone_placements: RefCell<BTreeMap<(usize, usize), Option<Placement>>>,
}

impl<'a> Job<'a> {
    pub fn new(frame: &'a Frame, shapes: &'a dyn Shapes) -> Self {
        let problem = &frame.problem;
        let parts: Vec<Part> = (0..frame.mirror_images.len()).map(|item| Part::new(frame, shapes, item)).collect();
        let kinds: Vec<Kind> = (0..problem.stock.len()).map(|kind| Kind::new(frame, shapes, kind)).collect();
        let wall = widest_wall(problem, &parts);
        Self {
            frame,
            problem,
            shapes,
            contents: parts.iter().map(|part| problem.items[part.item].shape.content()).collect(),
            fits_plainly: kinds.iter().map(|kind| plain_fits(kind, &parts, wall)).collect(),
            lone_placements: RefCell::default(),
            kinds,
            parts,
        }
    }

    pub fn fits_plainly(&self, kind: usize, item: usize) -> bool {
        self.fits_plainly[kind][item]
    }

    /// Whether the item fits no kind by its box, but at best aslant or by its true shape.
    pub fn is_awkward(&self, item: usize) -> bool {
        self.fits_plainly.iter().all(|fits| !fits[item])
    }

    /// A place for one copy in the empty container, if one was found.
    pub fn lone_placement(&self, kind: usize, item: usize) -> Option<Placement> {
        let mut known = self.lone_placements.borrow_mut();
        *known.entry((kind, item)).or_insert_with(|| lone::place(&self.kinds[kind], &self.parts[item]))
    }

    /// Of all items.
    pub fn counts(&self) -> Vec<usize> {
        self.parts.iter().map(|part| part.count).collect()
    }

    /// Of all kinds.
    pub fn available(&self) -> Vec<usize> {
        self.problem.stock.iter().map(|stock| stock.count.unwrap_or(usize::MAX)).collect()
    }

    /// Those of these copies that have to be placed.
    pub fn required(&self, counts: &[usize]) -> Vec<usize> {
        let is_optional = self.problem.objective == Objective::Value;
        let items = self.problem.items.iter().zip(counts);
        items.map(|(item, count)| if is_optional { item.demand.required.min(*count) } else { *count }).collect()
    }

    /// The counts less these placements, and at least 0.
    pub fn without<'p>(&self, counts: &[usize], placements: impl IntoIterator<Item = &'p Placement>) -> Vec<usize> {
        let mut left = counts.to_vec();
        for placement in placements {
            let count = &mut left[self.frame.originals[placement.item]];
            *count = count.saturating_sub(1);
        }
        left
    }

    pub fn left_out(&self, counts: &[usize], layouts: &[Layout]) -> Vec<usize> {
        self.without(counts, layouts.iter().flat_map(|layout| &layout.placements))
    }

    /// Whether there are any layouts, and they have every copy that the problem requires.
    pub fn is_whole(&self, layouts: &[Layout]) -> bool {
        !layouts.is_empty() && self.left_out(&self.required(&self.counts()), layouts).iter().all(|left| *left == 0)
    }

    /// The sum over the placed copies of a number that goes by the user's items.
    pub fn sum(&self, of_items: &[f64], placements: &[Placement]) -> f64 {
        placements.iter().map(|placement| of_items[self.frame.originals[placement.item]]).sum()
    }

    pub fn content_of(&self, counts: &[usize]) -> f64 {
        counts.iter().zip(&self.contents).map(|(count, content)| *count as f64 * content).sum()
    }
}

/// The greatest distance from the wall that any of the parts asks for.
pub fn widest_wall(problem: &Problem, parts: &[Part]) -> f64 {
    parts.iter().map(|part| problem.items[part.item].wall).fold(0.0, f64::max)
}

fn plain_fits(kind: &Kind, parts: &[Part], wall: f64) -> Vec<bool> {
    let room = kind.room(Cut { axis: kind.axes()[0], share: 1.0 }, wall);
    let boxes = parts.iter().flat_map(|part| part.boxes.iter());
    let spaces = Spaces::of_room(&room, boxes.fold(DVec3::INFINITY, |least, it| least.min(room.sides_of(it))));
    let fits = |bounding: &BoundingBox| match &spaces {
        Some(spaces) => spaces.all.iter().any(|space| space.takes(room.sides_of(bounding))),
        None => room.sides_of(bounding).length() <= 2.0 * room.radius + HAIR,
    };
    parts.iter().map(|part| part.boxes.iter().any(fits)).collect()
}
