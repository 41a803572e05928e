//! What the search needs to know about each type of item.

use std::ops::Range;

use phipack_model::{Item, Problem, Rotation};

use super::bodies::{Bodies, Measures};
use super::turning::Turning;
use crate::measures::padded_content;

/// One type of item.
pub struct Kind {
    pub copies: Range<usize>,
    pub measures: Measures,
    /// With its share of the clearance.
    pub content: f32,
    pub turning: Turning,
    /// The overlap of a pair is weighted by the product of these, so that large items are not crushed.
    pub stiffness: f32,
    /// The shift and the angle that one unit of a variable stands for, so that all variables are about equally stiff.
    pub scales: (f32, f32),
    /// The distance kept from the wall.
    pub wall: f32,
    /// Half of the largest distance kept from another item.
    pub padding: f32,
    /// The copies that this kind must stay near, and how near.
    pub tethers: Vec<(Range<usize>, f32)>,
}

/// How the problem's distances are applied.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spacing {
    /// A factor on all of them. Under the scale objective the search resizes the container instead of the items.
    pub factor: f32,
    /// If positive, this and the shapes' slack are added, so that shallow overlaps leave the real shapes apart.
    pub margin: f32,
    /// Added to every gap between items, and half of it to that from the wall.
    pub swell: f32,
}

/// The kinds, and which of them each item is.
pub struct Cast<'a> {
    pub problem: &'a Problem,
    pub kinds: Vec<Kind>,
    pub kind_of: Vec<u32>,
    pub spacing: Spacing,
    pub widest_padding: f32,
}

impl<'a> Cast<'a> {
    pub fn new<B: Bodies>(problem: &'a Problem, bodies: &B) -> Self {
        let (mut next, exponent) = (0, bodies.tuning().stiffening);
        let kind = |(index, item): (usize, &Item)| {
            let content = padded_content(item, 1.0, problem.clearance) as f32;
            let measures = bodies.measures(index);
            let rotation = if measures.is_ball { &Rotation::None } else { &item.rotation };
            let turning = Turning::new(rotation, B::DIMENSION);
            next += item.count;
            let (copies, stiffness) = (next - item.count..next, content.powf(exponent));
            let softness = stiffness.sqrt().recip();
            let scales = (softness, softness / measures.radius);
            Kind { copies, measures, content, turning, stiffness, scales, wall: 0.0, padding: 0.0, tethers: Vec::new() }
        };
        let kinds = problem.items.iter().enumerate().map(kind).collect();
        let spacing = Spacing { factor: 1.0, margin: 0.0, swell: 0.0 };
        let kind_of = problem.copies().map(|kind| kind as u32).collect();
        let mut cast = Self { problem, kinds, kind_of, spacing, widest_padding: 0.0 };
        cast.space(spacing);
        cast
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.kind_of.len()
    }

    #[inline(always)]
    pub fn kind(&self, item: usize) -> &Kind {
        &self.kinds[self.kind_of[item] as usize]
    }

    /// About the nanoseconds of one evaluation of the whole energy.
    pub fn evaluation_cost(&self) -> u64 {
        self.kinds.iter().map(|kind| kind.measures.cost * kind.copies.len() as u64).sum()
    }

    pub fn space(&mut self, spacing: Spacing) {
        self.spacing = spacing;
        for (index, item) in self.problem.items.iter().enumerate() {
            let extra = self.extra(&self.kinds[index]);
            let (mut widest, mut tethers) = (self.problem.clearance, Vec::new());
            for rule in self.problem.distances.iter().filter(|rule| rule.between.contains(&index)) {
                let other = &self.kinds[rule.between[0] + rule.between[1] - index];
                widest = widest.max(rule.min.unwrap_or(0.0));
                tethers
                    .extend(rule.max.map(|max| (other.copies.clone(), max as f32 * spacing.factor - spacing.margin)));
            }
            let kind = &mut self.kinds[index];
            kind.wall = item.wall as f32 * spacing.factor + extra + spacing.margin / 2.0;
            (kind.padding, kind.tethers) = (widest as f32 * spacing.factor / 2.0 + extra, tethers);
        }
        self.widest_padding = self.kinds.iter().map(|kind| kind.padding).fold(0.0, f32::max);
    }

    /// The distance that two items are to keep, and the weight of their overlap.
    #[inline(always)]
    pub fn gap_and_weight(&self, first: usize, second: usize) -> (f32, f32) {
        let (a, b) = (self.kind(first), self.kind(second));
        if self.problem.distances.is_empty() {
            return (a.padding + b.padding, a.stiffness * b.stiffness);
        }
        let least = self.problem.distances_between(self.kind_of[first] as usize, self.kind_of[second] as usize).min;
        (least as f32 * self.spacing.factor + self.extra(a) + self.extra(b), a.stiffness * b.stiffness)
    }

    fn extra(&self, kind: &Kind) -> f32 {
        if self.spacing.margin > 0.0 {
            kind.measures.slack + self.spacing.margin / 2.0
        } else {
            self.spacing.swell / 2.0
        }
    }
}
