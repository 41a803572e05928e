//! Collects violations and puts them into words.

use phipack_geometry::SortByNumber;

use super::Violation;
use crate::{Item, Layout, Problem};

/// More violations than this help nobody, and a heap of items has quadratically many.
const MOST_VIOLATIONS: usize = 1000;

pub(super) struct Report<'a> {
    problem: &'a Problem,
    /// The index of each copy's item.
    pub items: Vec<usize>,
    /// The copies of each item, in ascending order.
    pub copies: Vec<Vec<usize>>,
    violations: Vec<Violation>,
}

impl<'a> Report<'a> {
    pub fn new(problem: &'a Problem, layout: &Layout) -> Self {
        let items: Vec<usize> = layout.placements.iter().map(|placement| placement.item).collect();
        let mut copies = vec![Vec::new(); problem.items.len()];
        items.iter().enumerate().for_each(|(copy, &item)| copies[item].push(copy));
        Self { problem, items, copies, violations: Vec::new() }
    }

    pub fn item(&self, copy: usize) -> &'a Item {
        &self.problem.items[self.items[copy]]
    }

    /// The item's name, and which of its copies this is, counting from 1.
    pub fn label(&self, copy: usize) -> String {
        let item = self.item(copy);
        let number = self.copies[self.items[copy]].partition_point(|&other| other <= copy);
        if item.count == 1 { format!("{:?}", item.name) } else { format!("{:?} (copy {number})", item.name) }
    }

    /// Records something that is no matter of distance.
    pub fn fault(&mut self, message: String) {
        self.miss(f64::INFINITY, message);
    }

    pub fn miss(&mut self, amount: f64, message: String) {
        if !self.is_full() {
            self.violations.push(Violation { message, amount: if amount.is_nan() { f64::INFINITY } else { amount } });
        }
    }

    /// Judges a copy's distance to the wall, which is negative where it sticks out.
    pub fn wall_gap(&mut self, copy: usize, gap: f64, tolerance: f64) {
        let least = self.item(copy).wall;
        if gap >= least - tolerance {
            return;
        }
        let (label, short) = (self.label(copy), length(least - gap));
        let message = if gap < -tolerance {
            format!("{label} sticks out of the container by {}", length(-gap))
        } else {
            format!("{label} is {} from the wall, {short} less than the clearance of {least}", length(gap.max(0.0)))
        };
        self.miss(least - gap, message);
    }

    pub fn is_clean(&self) -> bool {
        self.violations.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.violations.len() >= MOST_VIOLATIONS
    }

    pub fn finish(mut self) -> Result<(), Vec<Violation>> {
        self.violations.sort_by_number(|violation| -violation.amount);
        if self.is_clean() { Ok(()) } else { Err(self.violations) }
    }
}

/// A measured length, to six digits.
pub(super) fn length(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded != 0.0 && rounded.abs() < 1e-4 { format!("{rounded:e}") } else { rounded.to_string() }
}
