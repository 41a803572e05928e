//! The search for the least container that a construction can fill with all copies.

use phipack_model::{Container, ContainerShape, Layout, Objective, Placement, Problem};

use super::fill::Construction;
use super::nesting::Nest;
use super::part::{Part, copy_count, total};
use super::room::Room;
use super::trim::Trimmer;
use crate::container::{Boundary, free_circle};
use crate::frame::moved_to;
use crate::polish::Shapes;

/// A container that is not full is left this share too large. A search that comes to the same packing then hands in
/// its own, by which the study knows that the construction was confirmed.
const SLACK: f64 = 5e-10;
const HALVINGS: usize = 45;
/// A hull around so many copies, or more, may be better round than square.
const ROUND_HULL: usize = 7;
/// After a room proved too small, the next is larger than seems needed by this share, which then triples each time.
const FIRST_MARGIN: f64 = 0.004;
const MOST_GROWTH: f64 = 2.0;
const MOST_TRIALS: usize = 40;
/// The bisection ends at this relative width, divided by the number of copies, or at the finest.
const PRECISION: f64 = 1e-2;
const FINEST_PRECISION: f64 = 1e-5;

/// Containers that grow with one factor. Under the scale objective they grow instead of the items shrinking.
pub struct Sizing<'a> {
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
    pub fn all(problem: &'a Problem, shapes: &'a dyn Shapes, parts: &[Part], proportions: &[f64]) -> Vec<Self> {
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
    fn growing_axes(&self) -> Vec<usize> {
        let grows = |axis: &usize| self.growing.is_none_or(|size| self.boundary.size_behind[*axis] == size);
        (0..self.problem.dimension()).filter(grows).collect()
    }

    /// Whether only the room's ceiling moves.
    pub fn is_strip(&self) -> bool {
        self.growing_axes().len() == 1
    }

    /// The factor on clearances, which do not shrink with the items.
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
        let sizes = self.sizes_at(factor);
        let stretch = self.boundary.stretch(&sizes);
        let up = self.growing_axes().into_iter().max_by(|a, b| stretch[*a].total_cmp(&stretch[*b])).unwrap_or(0);
        let clearances = self.clearance_factor(factor);
        Room::new(&self.boundary, &sizes, up, clearances * self.wall, clearances * self.problem.widest_gap())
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
            Objective::Area | Objective::Volume => self.shape.content(sizes),
            Objective::Perimeter => self.shape.perimeter(sizes),
            Objective::Size | Objective::Clearance | Objective::Cost | Objective::Value => factor,
            Objective::Scale => -factor.recip(),
        }
    }

    /// The factor at which the container has this cost.
    pub fn factor_at(&self, cost: f64) -> f64 {
        let reaches = |factor: f64| self.cost_of(&self.sizes_at(factor), factor) >= cost;
        let high = (0..f64::MAX_EXP).map(|power| 2.0_f64.powi(power)).find(|factor| reaches(*factor));
        least_factor(high.unwrap_or(0.0), reaches)
    }

    /// The best layout that the construction finds at factors up to `ceiling`, in about `budget` nanoseconds.
    pub fn least(
        &self,
        construction: Construction,
        parts: &[Part],
        nest: &mut Nest<'a>,
        ceiling: f64,
        budget: f64,
    ) -> Option<Layout> {
        let precision = (PRECISION / copy_count(parts) as f64).max(FINEST_PRECISION);
        let mut low = self.factor_for(construction.least_content(&nest.loose));
        let mut high = ceiling;
        let mut factor = low;
        let mut margin = FIRST_MARGIN;
        let mut work = 0.0;
        let mut best: Option<Layout> = None;
        for trial in 0..MOST_TRIALS {
            if low >= high * (1.0 - if trial == 0 { 0.0 } else { precision }) {
                break;
            }
            let mut room = self.room(factor);
            if trial == 0 && self.is_strip() && construction.piles_up() {
                room = room.opened();
            }
            if nest.gap != room.gap {
                *nest = Nest::new(self.problem, parts, room.gap);
            }
            let fill = construction.fill(&nest.loose, &room, budget);
            work += fill.work;
            let share = fill.content / total(&nest.loose, |part| part.envelope.content);
            if fill.placements.len() == copy_count(&nest.loose) {
                let layout = self.layout(parts, nest.unpacked(fill.placements), factor);
                high = high.min(self.factor_of(&layout));
                best = best.filter(|best| self.cost(best) <= self.cost(&layout)).or(Some(layout));
            } else if room.is_open {
                break;
            } else {
                low = factor;
            }
            if best.is_none() {
                let growth = share.powf(-1.0 / self.growing_axes().len() as f64) * (1.0 + margin);
                factor = (factor * growth.min(MOST_GROWTH)).min(high);
                margin *= 3.0;
            } else if work + fill.work <= budget && (construction.heeds_ceiling() || !self.is_strip()) {
                factor = low.midpoint(high);
            } else {
                break;
            }
        }
        best
    }

    /// The trimmed layout of copies that lie in the room of this factor.
    pub fn layout(&self, parts: &[Part], mut placements: Vec<Placement>, factor: f64) -> Layout {
        let trimmer = Trimmer { problem: self.problem, shapes: self.shapes, boundary: &self.boundary, parts };
        let mut trim = trimmer.trim(&placements, self.clearance_factor(factor));
        if self.shape.content(&trim.sizes) > self.content * (1.0 + SLACK) {
            trim.sizes.iter_mut().for_each(|size| *size *= 1.0 + SLACK);
        }
        let given = |index: usize| self.problem.container.sizes.get(index).copied().flatten();
        let sizes: Vec<f64> =
            trim.sizes.iter().enumerate().map(|(index, size)| given(index).unwrap_or(*size)).collect();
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
        Layout { sizes, hull: Default::default(), scale, placements, stock: None, clearance: 0.0 }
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
