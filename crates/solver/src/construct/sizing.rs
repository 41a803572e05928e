//! The containers that a problem allows, as rooms that grow with one factor.

use phipack_model::{Container, ContainerShape, Layout, Objective, Placement, Problem};

use super::part::{Part, copy_count, total};
use super::room::Room;
use super::trim::Trimmer;
use crate::container::{Boundary, free_circle};
use crate::frame::{Frame, moved_to};
use crate::polish::Shapes;

/// A container that is not full is left this share too large. A search that comes to the same packing then hands in
/// its own, by which the study knows that the construction was confirmed.
const SLACK: f64 = 5e-10;
const HALVINGS: usize = 45;
/// A hull around so many copies, or more, may be better round than square.
const ROUND_HULL: usize = 7;

/// Containers that grow with one factor. Under the scale objective they grow instead of the items shrinking.
pub struct Sizing<'a> {
    pub frame: &'a Frame,
    problem: &'a Problem,
    shapes: &'a dyn Shapes,
    /// A hull is drawn around the packing of another shape.
    shape: ContainerShape,
    boundary: Boundary,
    /// The sizes at factor 1.
    sizes: Vec<f64>,
    /// The one size that the factor is on, unless it is on all.
    growing: Option<usize>,
    /// The distance that the rooms keep from the container's walls: the greatest that an item asks for.
    pub wall: f64,
    /// Of all copies.
    content: f64,
}

impl<'a> Sizing<'a> {
    /// Of several free sizes all but one are guessed, as multiples of those that would make them all alike.
    pub fn all(frame: &'a Frame, shapes: &'a dyn Shapes, parts: &[Part], proportions: &[f64]) -> Vec<Self> {
        let problem = &frame.problem;
        let mut containers = vec![problem.container.clone()];
        if Boundary::new(&problem.container.shape).hull.is_some() {
            containers = vec![Container::new(ContainerShape::Rectangle, vec![None; 2])];
            containers.extend((copy_count(parts) >= ROUND_HULL).then(free_circle));
        }
        let mut sizings = Vec::new();
        for Container { shape, sizes, .. } in containers {
            let free = sizes.iter().filter(|size| size.is_none()).count();
            for proportion in &proportions[..if free > 1 { proportions.len() } else { 1 }] {
                let mut sizing = Self {
                    frame,
                    problem,
                    shapes,
                    boundary: Boundary::new(&shape),
                    shape: shape.clone(),
                    sizes: sizes.iter().map(|size| size.unwrap_or(1.0)).collect(),
                    growing: sizes.iter().rposition(Option::is_none),
                    wall: problem.items.iter().filter(|item| item.count > 0).map(|item| item.wall).fold(0.0, f64::max),
                    content: problem.content(),
                };
                sizing.guess_other_sizes(&sizes, parts, *proportion);
                sizings.push(sizing);
            }
        }
        sizings
    }

    fn guess_other_sizes(&mut self, given: &[Option<f64>], parts: &[Part], proportion: f64) {
        let behind = &self.boundary.size_behind[..self.problem.dimension()];
        let free_axes: Vec<usize> = (0..behind.len()).filter(|axis| given[behind[*axis]].is_none()).collect();
        let gap = self.problem.widest_gap();
        let grown = |part: &Part| (0..behind.len()).map(|axis| part.boxes[0].sides[axis] + gap).product();
        let alike = (total(parts, grown) / self.shape.content(&self.sizes)).powf(1.0 / free_axes.len() as f64);
        for axis in free_axes.into_iter().filter(|axis| Some(behind[*axis]) != self.growing) {
            // Every part must pass, in whichever of its turns the fixed sizes leave it.
            let longest = |part: &Part| part.boxes.iter().map(|bounding| bounding.sides[axis]).fold(0.0, f64::max);
            let is_round = self.boundary.unit_extent[axis] == 1.0;
            let needed = |part: &Part| if is_round { part.boxes[0].sides.length() / 2.0 } else { longest(part) };
            let walls = self.wall * if is_round { 1.0 } else { 2.0 };
            let widest = parts.iter().map(needed).fold(0.0, f64::max) + if is_round { gap } else { 0.0 };
            self.sizes[behind[axis]] = widest.max(proportion * alike) + walls;
        }
    }

    /// The axes that the factor stretches.
    pub fn growing_axes(&self) -> Vec<usize> {
        let grows = |axis: &usize| self.growing.is_none_or(|size| self.boundary.size_behind[*axis] == size);
        (0..self.problem.dimension()).filter(grows).collect()
    }

    /// Whether only the room's ceiling moves.
    pub fn is_strip(&self) -> bool {
        self.growing_axes().len() == 1
    }

    /// The factor on clearances and pins, which do not shrink with the items.
    fn clearance_factor(&self, factor: f64) -> f64 {
        if self.growing.is_none() { factor } else { 1.0 }
    }

    fn sizes_at(&self, factor: f64) -> Vec<f64> {
        let grown = |(index, size): (usize, &f64)| {
            if self.growing.is_none_or(|growing| growing == index) { size * factor } else { *size }
        };
        self.sizes.iter().enumerate().map(grown).collect()
    }

    pub fn room(&self, factor: f64) -> Room {
        self.room_with_gap(factor, self.problem.widest_gap())
    }

    pub fn room_with_gap(&self, factor: f64, gap: f64) -> Room {
        let sizes = self.sizes_at(factor);
        let stretch = self.boundary.stretch(&sizes);
        let up = self.growing_axes().into_iter().max_by(|a, b| stretch[*a].total_cmp(&stretch[*b])).unwrap_or(0);
        let clearances = self.clearance_factor(factor);
        let mut room = Room::new(&self.boundary, &sizes, up, clearances * self.wall, clearances * gap);
        room.fills_cavities = !self.problem.separable;
        for pin in self.frame.pins(None) {
            let growth = clearances * pin.growth(&sizes);
            room.pin(&self.problem.items[pin.item].shape, &pin.pose, growth, clearances * self.wall);
        }
        room
    }

    /// The factor at which the container has this content, or the least that the problem allows.
    pub fn factor_for(&self, content: f64) -> f64 {
        let factor = (content / self.shape.content(&self.sizes)).powf(1.0 / self.growing_axes().len() as f64);
        factor.max(self.problem.max_scale.map_or(0.0, f64::recip))
    }

    pub fn factor_of(&self, layout: &Layout) -> f64 {
        self.growing.map_or(layout.scale.recip(), |size| layout.sizes[size])
    }

    /// As the objective has it. A hull goes by the shape that stands in for it.
    pub fn cost(&self, layout: &Layout) -> f64 {
        self.cost_of(&layout.sizes, self.factor_of(layout))
    }

    fn cost_of(&self, sizes: &[f64], factor: f64) -> f64 {
        match self.problem.objective {
            _ if self.growing.is_none() => -factor.recip(),
            Objective::Area | Objective::Volume => self.shape.content(sizes),
            Objective::Perimeter => self.shape.perimeter(sizes),
            _ => factor,
        }
    }

    /// The factor at which the container has this cost.
    pub fn factor_at(&self, cost: f64) -> f64 {
        let reaches = |factor: f64| self.cost_of(&self.sizes_at(factor), factor) >= cost;
        let high = (0..f64::MAX_EXP).map(|power| 2.0_f64.powi(power)).find(|factor| reaches(*factor));
        least_factor(high.unwrap_or(0.0), reaches)
    }

    /// The layout of copies that lie in the room of this factor.
    pub fn untrimmed(&self, mut placements: Vec<Placement>, factor: f64) -> Layout {
        let centre = self.boundary.centre(&self.sizes_at(factor));
        let scale = self.clearance_factor(factor).recip();
        for placement in &mut placements {
            placement.pose = moved_to(&placement.pose, scale * (centre + placement.pose.in_space().0));
        }
        placements.sort_by_key(|placement| placement.item);
        let sizes = if self.growing.is_some() { self.sizes_at(factor) } else { self.sizes.clone() };
        Layout { scale, ..Layout::new(sizes, placements) }
    }

    /// The trimmed layout of copies that lie in the room of this factor.
    pub fn layout(&self, parts: &[Part], mut placements: Vec<Placement>, factor: f64) -> Layout {
        let trimmer = Trimmer { frame: self.frame, shapes: self.shapes, boundary: &self.boundary, parts };
        if !self.frame.pins(None).is_empty() {
            let mut layout = self.untrimmed(placements, factor);
            if self.growing.is_some() && self.boundary.corners.is_empty() {
                layout.sizes = self.with_given(&trimmer.trim_in_place(&layout.placements));
            }
            return layout;
        }
        let mut trim = trimmer.trim(&placements, self.clearance_factor(factor));
        if self.shape.content(&trim.sizes) > self.content * (1.0 + SLACK) {
            trim.sizes.iter_mut().for_each(|size| *size *= 1.0 + SLACK);
        }
        let sizes = self.with_given(&trim.sizes);
        let mut scale = 1.0;
        if self.growing.is_none() {
            let most = self.problem.max_scale.unwrap_or(f64::INFINITY);
            scale = sizes.iter().zip(&trim.sizes).map(|(size, needed)| size / needed).fold(most, f64::min);
        }
        let centre = self.boundary.centre(&sizes);
        for placement in &mut placements {
            placement.pose = moved_to(&placement.pose, centre + scale * (placement.pose.in_space().0 + trim.shift));
        }
        placements.sort_by_key(|placement| placement.item);
        Layout { scale, ..Layout::new(sizes, placements) }
    }

    /// These sizes where the problem leaves them free.
    fn with_given(&self, sizes: &[f64]) -> Vec<f64> {
        let given = |index: usize| self.problem.container.sizes.get(index).copied().flatten();
        sizes.iter().enumerate().map(|(index, size)| given(index).unwrap_or(*size)).collect()
    }
}

/// By bisection, the least factor up to `high` that is enough.
pub fn least_factor(mut high: f64, is_enough: impl Fn(f64) -> bool) -> f64 {
    let mut low = 0.0;
    for _ in 0..HALVINGS {
        let middle = high.midpoint(low);
        *(if is_enough(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}
