//! The items' stiffness, and the distances that their copies keep.

use std::ops::Range;

use phipack_geometry::Shape;
use phipack_model::{Item, Objective, Problem, Rotation};

use super::turning::Turning;
use crate::frame::Frame;
use crate::isometry::Isometry;
use crate::measures::padded_content;
use crate::search::bodies::{Bodies, Measures};
use crate::search::numeric::pose::Pose;

/// One item, with what its copies share.
pub struct SoftItem {
    pub copies: Range<usize>,
    pub measures: Measures,
    /// With its share of the clearance.
    pub content: f32,
    pub turning: Turning,
    /// The item whose shape a copy has while it is mirrored, if it may be.
    pub mirror_image: Option<u32>,
    /// The overlap of a pair is weighted by the product of these, so that large copies are not crushed.
    pub stiffness: f32,
    /// The shift and the angle that one unit of a variable stands for, so that all variables are about equally stiff.
    pub scales: (f32, f32),
    /// The distance kept from the wall.
    pub wall: f32,
    /// Half of the largest distance kept from another copy.
    pub padding: f32,
    /// The copies that this item must stay near, and how near.
    pub tethers: Vec<(Range<usize>, f32)>,
}

/// How the problem's distances are applied.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spacing {
    /// A factor on all of them. Under the scale objective the search resizes the container instead of the copies.
    pub factor: f32,
    /// If positive, this and the shapes' slack are added, so that shallow overlaps leave the real shapes apart.
    pub margin: f32,
    /// Added to every gap between copies, and half of it to that from the wall.
    pub swell: f32,
    /// The share of its sketch's slack by which each copy grows besides.
    pub cover: f32,
}

impl Spacing {
    /// The problem's own distances, between the bodies as they are.
    pub const EXACT: Self = Self { factor: 1.0, margin: 0.0, swell: 0.0, cover: 0.0 };
}

/// The items, and which of them each copy is.
pub struct SoftItems<'a> {
    pub problem: &'a Problem,
    pub list: Vec<SoftItem>,
    /// For each item, the user's item that it is a shape of.
    pub originals: &'a [usize],
    /// For each copy, and in a symmetric scene then for each one's image.
    pub item_of: Vec<u32>,
    copy_count: usize,
    pub spacing: Spacing,
    /// The problem's, or the one that is being tried where it is the objective.
    pub clearance: f32,
    pub widest_padding: f32,
}

impl<'a> SoftItems<'a> {
    /// Each copy stands for so many `images`.
    pub fn new<B: Bodies>(frame: &'a Frame, bodies: &B, images: usize) -> Self {
        let problem = &frame.problem;
        let exponent = bodies.tuning(problem).stiffening;
        let mut next = 0;
        let soften = |(index, item): (usize, &Item)| {
            let content = padded_content(item, 1.0, problem.clearance) as f32;
            let measures = bodies.measures(index);
            let rotation = if measures.is_ball { &Rotation::None } else { &item.rotation };
            let turning = Turning::new(rotation, B::DIMENSION);
            let copies = next..next + item.count;
            next = copies.end;
            let stiffness = content.powf(exponent);
            let softness = stiffness.sqrt().recip();
            let scales = (softness, softness / measures.radius);
            SoftItem {
                copies,
                measures,
                content,
                turning,
                mirror_image: frame.mirror_images.get(index).copied().flatten().map(|image| image as u32),
                stiffness,
                scales,
                wall: 0.0,
                padding: 0.0,
                tethers: Vec::new(),
            }
        };
        let list = problem.items.iter().enumerate().map(soften).collect();
        let spacing = Spacing::EXACT;
        let mut items = Self {
            problem,
            list,
            originals: &frame.originals,
            item_of: (0..images).flat_map(|_| problem.copies()).map(|item| item as u32).collect(),
            copy_count: problem.copy_count(),
            spacing,
            clearance: problem.clearance as f32,
            widest_padding: 0.0,
        };
        items.space(spacing);
        items
    }

    #[inline(always)]
    pub fn copy_count(&self) -> usize {
        self.copy_count
    }

    /// The copy that a body is, or is the image of.
    #[inline(always)]
    pub fn copy_of(&self, body: usize) -> usize {
        body.checked_sub(self.copy_count).unwrap_or(body)
    }

    /// Whether every copy may be replaced by its image.
    pub fn admit(&self, isometry: &Isometry) -> bool {
        self.packed().all(|(index, item)| {
            let is_own_mirror_image = matches!(self.problem.items[index].shape, Shape::Ellipse { .. });
            let may_flip = !isometry.is_mirrored || is_own_mirror_image || item.mirror_image.is_some();
            item.measures.is_ball || (may_flip && item.turning.admits(isometry))
        })
    }

    /// The shape and the pose of a copy's image.
    pub fn image(&self, (shape, pose): (usize, Pose), isometry: &Isometry) -> (usize, Pose) {
        let own = self.originals[shape];
        let item = &self.list[own];
        let flipped = item.mirror_image.filter(|_| isometry.is_mirrored);
        let shape = flipped.map_or(shape, |image| own + image as usize - shape);
        let image = pose.image(isometry);
        (shape, Pose { turn: item.turning.nearest(image.turn), ..image })
    }

    #[inline(always)]
    pub fn of(&self, copy: usize) -> &SoftItem {
        &self.list[self.item_of[copy] as usize]
    }

    /// The items that have copies. The others are mirror images, pinned shapes, or not part of this task.
    pub fn packed(&self) -> impl Iterator<Item = (usize, &SoftItem)> {
        self.list.iter().enumerate().filter(|(_, item)| !item.copies.is_empty())
    }

    /// Of all copies, with their shares of the clearance.
    pub fn content(&self) -> f32 {
        self.list.iter().map(|item| f64::from(item.content) * item.copies.len() as f64).sum::<f64>() as f32
    }

    /// About the nanoseconds of one evaluation of the whole energy.
    pub fn evaluation_cost(&self) -> u64 {
        self.list.iter().map(|item| item.measures.cost * item.copies.len() as u64).sum()
    }

    pub fn space(&mut self, spacing: Spacing) {
        self.spacing = spacing;
        for (index, given) in self.problem.items.iter().enumerate() {
            let extra = self.extra(&self.list[index]);
            let mut widest = self.clearance;
            let mut tethers = Vec::new();
            for rule in self.problem.distances.iter().filter(|rule| rule.between.contains(&index)) {
                let other = &self.list[rule.between[0] + rule.between[1] - index];
                widest = widest.max(rule.min.unwrap_or(0.0) as f32);
                tethers
                    .extend(rule.max.map(|max| (other.copies.clone(), max as f32 * spacing.factor - spacing.margin)));
            }
            let item = &mut self.list[index];
            item.wall = given.wall as f32 * spacing.factor + extra + spacing.margin / 2.0;
            (item.padding, item.tethers) = (widest * spacing.factor / 2.0 + extra, tethers);
        }
        self.widest_padding = self.packed().map(|(_, item)| item.padding).fold(0.0, f32::max);
    }

    /// The distance that two copies are to keep, and the weight of their overlap.
    #[inline(always)]
    pub fn gap_and_weight(&self, first: usize, second: usize) -> (f32, f32) {
        let (a, b) = (self.of(first), self.of(second));
        if self.problem.distances.is_empty() {
            return (a.padding + b.padding, a.stiffness * b.stiffness);
        }
        let least = self.least_distance(self.item_of[first] as usize, self.item_of[second] as usize);
        (least * self.spacing.factor + self.extra(a) + self.extra(b), a.stiffness * b.stiffness)
    }

    fn least_distance(&self, first: usize, second: usize) -> f32 {
        let mut rules = self.problem.distances.iter();
        let rule = rules.find(|rule| [[first, second], [second, first]].contains(&rule.between));
        let ruled = rule.and_then(|rule| rule.min).map_or(self.clearance, |min| min as f32);
        // A clearance that is maximised holds between all pairs.
        if self.problem.objective == Objective::Clearance { ruled.max(self.clearance) } else { ruled }
    }

    /// The distance that a copy keeps from the sketch of a pinned item.
    #[inline(always)]
    pub fn gap_to_pin(&self, copy: &SoftItem, pinned: &SoftItem) -> f32 {
        copy.wall + pinned.measures.slack * if self.spacing.margin > 0.0 { 1.0 } else { self.spacing.cover }
    }

    fn extra(&self, item: &SoftItem) -> f32 {
        if self.spacing.margin > 0.0 {
            item.measures.slack + self.spacing.margin / 2.0
        } else {
            self.spacing.swell / 2.0 + self.spacing.cover * item.measures.slack
        }
    }
}
