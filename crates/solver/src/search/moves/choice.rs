//! Chooses the copies that a move starts from.

use std::ops::Range;

use phipack_geometry::SortByNumber;
use rand::RngExt;
use rand::distr::weighted::WeightedIndex;

use crate::Random;
use crate::search::bodies::Bodies;
use crate::search::energy::Scene;
use crate::search::items::SoftItems;

/// A partner of any size is taken after this many draws.
const PARTNER_DRAWS: usize = 8;

pub struct Choice {
    /// The copies that may be chosen, in ascending order, and how likely each is.
    copies: Vec<usize>,
    chances: Option<WeightedIndex<f32>>,
    /// Their items by size, each with where its copies stand in `copies`.
    by_size: Vec<(usize, Range<usize>)>,
    /// Each item's place in that order.
    places: Vec<usize>,
}

impl Choice {
    /// A copy's chance is its content to the power `favour`.
    pub fn new(items: &SoftItems, copies: Vec<usize>, favour: f32) -> Self {
        let place_of = |copy: usize| copies.partition_point(|&other| other < copy);
        let ranges = items.list.iter().map(|item| place_of(item.copies.start)..place_of(item.copies.end));
        let mut by_size: Vec<(usize, Range<usize>)> =
            ranges.enumerate().filter(|(_, range)| !range.is_empty()).collect();
        by_size.sort_by_number(|entry| items.list[entry.0].content);
        let mut places = vec![0; items.list.len()];
        by_size.iter().enumerate().for_each(|(place, (item, _))| places[*item] = place);
        let chances = WeightedIndex::new(copies.iter().map(|&copy| items.of(copy).content.powf(favour))).ok();
        Self { copies, chances, by_size, places }
    }

    /// Of a few pairs, the first with `copy`, the one whose larger copy is the most squeezed beside the smaller.
    pub fn promising_pair<B: Bodies>(
        &self,
        scene: &mut Scene<B>,
        mut copy: usize,
        random: &mut Random,
    ) -> Option<[usize; 2]> {
        if scene.tuning.swap_draws == 1 {
            return Some([copy, self.partner(scene, copy, random)?]);
        }
        let mut best = (f32::MIN, None);
        for _ in 0..scene.tuning.swap_draws {
            let pair = [copy, self.partner(scene, copy, random)?];
            let [own, other] = pair.map(|copy| {
                let pose = scene.poses[copy];
                scene.probe(copy, &pose, f32::INFINITY).sqrt() / scene.items.of(copy).stiffness
            });
            let promise = (own - other) * (scene.items.of(copy).content - scene.items.of(pair[1]).content).signum();
            if promise > best.0 {
                best = (promise, Some(pair));
            }
            copy = placed(scene, || self.copies[random.random_range(0..self.copies.len())]);
        }
        best.1
    }

    /// A copy of another item that is near in size.
    fn partner<B: Bodies>(&self, scene: &Scene<B>, copy: usize, random: &mut Random) -> Option<usize> {
        let own = scene.items.of(copy);
        let span = scene.tuning.swap_span;
        let place = self.places[scene.items.item_of[copy] as usize];
        let (low, high) = (place.saturating_sub(span), (place + span).min(self.by_size.len() - 1));
        for attempt in (0..PARTNER_DRAWS).rev().filter(|_| low < high) {
            let drawn = random.random_range(low..high);
            let (item, range) = &self.by_size[drawn + usize::from(drawn >= place)];
            let item = &scene.items.list[*item];
            if attempt == 0 || (item.content / own.content).max(own.content / item.content) < scene.tuning.swap_ratio {
                let partner = self.copies[random.random_range(range.clone())];
                if !scene.is_left_out(partner) {
                    return Some(partner);
                }
            }
        }
        None
    }

    /// Tournament selection: the most squeezed of a few random copies.
    pub fn stressed_copy<B: Bodies>(&self, scene: &mut Scene<B>, random: &mut Random) -> usize {
        let mut best = (f32::MIN, 0);
        for _ in 0..scene.tuning.tournament {
            let copy = placed(scene, || self.chances.as_ref().map_or(0, |chances| self.copies[random.sample(chances)]));
            let pose = scene.poses[copy];
            let stress = scene.probe(copy, &pose, f32::INFINITY) / scene.items.of(copy).content;
            if stress > best.0 {
                best = (stress, copy);
            }
        }
        best.1
    }
}

/// The first copy drawn that is not left out. A scene in which moves are made has one.
pub fn placed<B: Bodies>(scene: &Scene<B>, mut draw: impl FnMut() -> usize) -> usize {
    loop {
        let copy = draw();
        if !scene.is_left_out(copy) {
            return copy;
        }
    }
}
