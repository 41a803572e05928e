//! A checked packing, as a program reads it.

use std::sync::Arc;

use phipack_model::{Layout, Pose, Problem, Solution};
use phipack_study::Ledger;

/// A packing that has passed the check against the problem's own shapes.
#[derive(Clone, Debug)]
pub struct Packing {
    problem: Arc<Problem>,
    pub(crate) solution: Solution,
}

/// One container of a [`Packing`], with what lies in it.
#[derive(Clone, Copy, Debug)]
pub struct PackedContainer<'a> {
    problem: &'a Problem,
    layout: &'a Layout,
}

/// Where one copy lies.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Placement<'a> {
    /// The name of its item.
    pub item: &'a str,
    /// In the frame of its container.
    pub pose: Pose,
    /// Whether the item's x is negated before it is turned and moved.
    pub mirrored: bool,
}

impl Packing {
    /// The study's incumbent, if it has one.
    pub(super) fn best_of(ledger: &Ledger, problem: &Arc<Problem>) -> Option<Self> {
        Some(Self { problem: problem.clone(), solution: ledger.best()?.packing.solution(problem) })
    }

    /// The value of the problem's objective.
    pub fn value(&self) -> f64 {
        self.solution.value(&self.problem)
    }

    /// The share of the containers that the items fill.
    pub fn density(&self) -> f64 {
        self.solution.density(&self.problem)
    }

    /// The factor on every item's size. It is 1 unless the objective is [`Scale`](crate::Objective::Scale).
    pub fn scale(&self) -> f64 {
        self.solution.scale()
    }

    /// The containers that are used. A problem with one container gives one.
    pub fn containers(&self) -> impl ExactSizeIterator<Item = PackedContainer<'_>> {
        self.solution.layouts.iter().map(|layout| PackedContainer { problem: &self.problem, layout })
    }

    /// Every copy, container by container.
    pub fn placements(&self) -> impl Iterator<Item = Placement<'_>> {
        self.containers().flat_map(PackedContainer::placements)
    }

    /// The name of each item that has copies which are not placed, with their number.
    pub fn left_over(&self) -> impl Iterator<Item = (&str, usize)> {
        let names = self.problem.items.iter().map(|item| item.name.as_str());
        names.zip(self.solution.left_over(&self.problem)).filter(|(_, count)| *count > 0)
    }

    /// The text of a solution file, like a study's `best.json`.
    pub fn to_json(&self) -> String {
        phipack_formats::solution_json(&self.problem, &self.solution, None)
    }

    /// A picture, like a study's `best.svg`.
    pub fn to_svg(&self) -> String {
        phipack_formats::solution_svg(&self.problem, &self.solution)
    }
}

impl<'a> PackedContainer<'a> {
    /// The name of its kind of stock, if the problem has stock.
    pub fn stock(self) -> Option<&'a str> {
        self.layout.stock.map(|kind| self.problem.stock[kind].name.as_str())
    }

    /// The share of it that its items fill.
    pub fn density(self) -> f64 {
        self.layout.density(self.problem)
    }

    /// A size, given or chosen, by the name of its parameter in [`Container`](crate::Container), such as `"width"`.
    pub fn size(self, name: &str) -> Option<f64> {
        let index = self.layout.container(self.problem).shape.size_names().iter().position(|known| *known == name)?;
        self.layout.sizes.get(index).copied()
    }

    /// The counter-clockwise boundary of a 2D container, as `[x, y, bulge]`; empty in 3D.
    pub fn boundary(self) -> Vec<[f64; 3]> {
        let ring = self.layout.boundary(self.problem);
        ring.0.iter().map(|vertex| [vertex.point.x, vertex.point.y, vertex.bulge]).collect()
    }

    /// Of a separable problem: each copy, by its index in [`Self::placements`], with the direction in which it can be
    /// pulled out after those before it.
    pub fn removal(self) -> impl ExactSizeIterator<Item = (usize, [f64; 3])> {
        self.layout.removal.iter().map(|pull| (pull.placement, pull.direction.into()))
    }

    pub fn placements(self) -> impl ExactSizeIterator<Item = Placement<'a>> {
        let items = &self.problem.items;
        self.layout.placements.iter().map(|placed| Placement {
            item: &items[placed.item].name,
            pose: placed.pose,
            mirrored: placed.mirrored,
        })
    }
}
