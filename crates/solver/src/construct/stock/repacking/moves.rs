//! One step of ruin and recreate: copies are taken out of a few containers, the rest slide together, and all that is
//! left out goes back in by best fit.

use phipack_geometry::DVec3;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::fleet::{Fleet, Yard};
use super::load::{Claim, Load, Piece};
use crate::Random;
use crate::construct::cuboid::Cuboid;

/// Counted nanoseconds for a step, for each copy that it tries to place, and for looking at one box.
const STEP_WORK: u64 = 600;
const CLAIM_WORK: u64 = 100;
const VISIT_WORK: u64 = 4;
/// A step tries so many of the claims that were left out before, and so many containers besides those that it ruins.
const MOST_CLAIMS: usize = 16;
const MOST_LOADS: usize = 32;
/// A step makes up to so many ruins, and each takes out up to so many copies.
const MOST_RUINS: usize = 3;
const MOST_TAKEN: usize = 6;
/// The chances that a ruin takes any copies rather than neighbours, and that the rest slide away from the origin.
const SCATTER_CHANCE: f64 = 0.5;
const UPWARDS_CHANCE: f64 = 0.5;
/// A copy's size and a place's waste are misjudged by up to these shares.
const SIZE_NOISE: f64 = 2.0;
const WASTE_NOISE: f64 = 0.5;

pub struct Mover<'a> {
    yard: &'a Yard<'a>,
    /// The indices of the loads that this step has changed, and what those were before.
    changed: Vec<usize>,
    saved: Vec<Load>,
    /// The claims to place with their numbers, in the order of their keys, and those that found no place.
    queue: Vec<(f64, Claim, usize)>,
    failed: Vec<(Claim, usize)>,
    boxes: Vec<Cuboid>,
    visits: usize,
    /// The weight of a mean copy, for each unit of its content.
    unit_weight: f64,
}

impl<'a> Mover<'a> {
    pub fn new(yard: &'a Yard<'a>, unit_weight: f64) -> Self {
        Self {
            yard,
            changed: Vec::new(),
            saved: Vec::new(),
            queue: Vec::new(),
            failed: Vec::new(),
            boxes: Vec::new(),
            visits: 0,
            unit_weight,
        }
    }

    /// Makes a step, and takes it back if it raises the energy by more than `max_rise`. Returns its counted nanoseconds.
    pub fn step(&mut self, fleet: &mut Fleet, max_rise: f64, random: &mut Random) -> u64 {
        self.changed.clear();
        self.queue.clear();
        self.failed.clear();
        self.visits = 0;
        let kept = fleet.left_out.len().saturating_sub(MOST_CLAIMS);
        if kept > 0 {
            let _ = fleet.left_out.partial_shuffle(random, MOST_CLAIMS);
        }
        self.queue.extend(fleet.left_out[kept..].iter().map(|(claim, count)| (0.0, *claim, *count)));
        let weight: f64 = self.queue.iter().map(|(_, claim, count)| claim.weight * *count as f64).sum();
        for _ in 0..random.random_range(1..=MOST_RUINS) {
            let [first, second] = [0; 2].map(|_| random.random_range(0..fleet.loads.len()));
            let is_emptier = fleet.loads[first].free_content() > fleet.loads[second].free_content();
            self.ruin(fleet, if is_emptier { first } else { second }, random);
        }
        let rise = self.recreate(fleet, weight + max_rise, random).map(|left| {
            let loads = self.changed.iter().zip(&self.saved);
            left - weight
                + loads.map(|(index, old)| self.promise(old) - self.promise(&fleet.loads[*index])).sum::<f64>()
        });
        if rise.is_some_and(|rise| rise <= max_rise) {
            fleet.left_out.truncate(kept);
            fleet.left_out.append(&mut self.failed);
        } else {
            self.changed
                .iter()
                .zip(&mut self.saved)
                .for_each(|(index, old)| std::mem::swap(&mut fleet.loads[*index], old));
        }
        STEP_WORK + CLAIM_WORK * self.queue.len() as u64 + VISIT_WORK * self.visits as u64
    }

    /// What a load is credited with for having its free content in one place.
    fn promise(&self, load: &Load) -> f64 {
        let whole = self.yard.holds[load.kind].bounds.content();
        self.unit_weight * (load.free_content().powi(2) + load.roomiest.powi(2)) / whole
    }

    fn save(&mut self, fleet: &Fleet, index: usize) {
        if !self.changed.contains(&index) {
            self.saved.resize_with(self.saved.len().max(self.changed.len() + 1), Load::default);
            self.saved[self.changed.len()].copy_from(&fleet.loads[index]);
            self.changed.push(index);
        }
    }

    /// Takes out some copies: any, or those nearest to one, by a measure that may favour a row or a column.
    fn ruin(&mut self, fleet: &mut Fleet, index: usize, random: &mut Random) {
        self.save(fleet, index);
        let Yard { ways, holds, rooms, .. } = self.yard;
        let load = &mut fleet.loads[index];
        if load.pieces.is_empty() {
            return;
        }
        let count = random.random_range(1..=load.pieces.len().min(MOST_TAKEN));
        if random.random::<f64>() < SCATTER_CHANCE {
            let _ = load.pieces.partial_shuffle(random, count);
        } else {
            let middle = |piece: &Piece| piece.corner + ways.all[piece.way].sides / 2.0;
            let centre = middle(&load.pieces[random.random_range(0..load.pieces.len())]);
            let measure = DVec3::from(random.random::<[f64; 3]>());
            let distance = |piece: &Piece| ((middle(piece) - centre) * measure * measure).length_squared();
            let kept = load.pieces.len() - count;
            load.pieces.select_nth_unstable_by(kept, |a, b| distance(b).total_cmp(&distance(a)));
        }
        self.queue.extend(load.pieces.drain(load.pieces.len() - count..).map(|piece| (0.0, piece.claim, 1)));
        let hold = &holds[load.kind];
        let mut axes = [0, 2, 1];
        let axes = &mut axes[..rooms[load.kind].dimension];
        axes.shuffle(random);
        for axis in axes {
            load.slide(*axis, random.random::<f64>() < UPWARDS_CHANCE, hold, ways, &mut self.boxes);
            self.visits += load.pieces.len() * (self.boxes.len() + 8);
        }
        load.rebuild(hold, ways);
        self.visits += load.spaces.visits;
    }

    /// Places the queue, roughly the largest first. Returns the weight that stays out, unless that is above `most`.
    fn recreate(&mut self, fleet: &mut Fleet, most: f64, random: &mut Random) -> Option<f64> {
        let Yard { job, ways, .. } = self.yard;
        let by_length = random.random::<bool>();
        for (key, claim, _) in &mut self.queue {
            let sides = ways.all[ways.of_items[claim.item].start].sides;
            let size = if by_length { sides.max_element().powi(2) } else { sides.element_product() };
            let unit_weight = claim.weight / job.parts[claim.item].box_content();
            *key = size * unit_weight * unit_weight * (1.0 + SIZE_NOISE * random.random::<f64>());
        }
        self.queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let first = random.random_range(0..fleet.loads.len());
        let by_content = random.random::<bool>();
        let mut left_weight = 0.0;
        for rank in 0..self.queue.len() {
            let (_, claim, mut count) = self.queue[rank];
            let known = self.failed.iter().position(|(other, _)| *other == claim);
            while count > 0
                && known.is_none()
                && let Some((index, piece)) = self.best_place(fleet, claim, first, by_content, random)
            {
                self.save(fleet, index);
                let load = &mut fleet.loads[index];
                load.spaces.visits = 0;
                load.insert(piece, ways);
                self.visits += load.spaces.visits;
                count -= 1;
            }
            match known {
                Some(known) => self.failed[known].1 += count,
                None => self.failed.extend((count > 0).then_some((claim, count))),
            }
            left_weight += claim.weight * count as f64;
            if left_weight > most {
                return None;
            }
        }
        Some(left_weight)
    }

    /// The space that the copy fits most tightly, roughly: by the content or by the narrowest margin that it leaves.
    /// It looks in the changed loads, and in some from the `first` on.
    fn best_place(
        &mut self,
        fleet: &Fleet,
        claim: Claim,
        first: usize,
        by_content: bool,
        random: &mut Random,
    ) -> Option<(usize, Piece)> {
        let Yard { ways, rooms, .. } = self.yard;
        let count = fleet.loads.len();
        let near = (first..count).chain(0..first).take(MOST_LOADS);
        let unreal = (DVec3::ONE - rooms[0].real_axes()) * f64::MAX;
        let mut best = None;
        let mut least = f64::INFINITY;
        for index in near.chain(self.changed.iter().copied().filter(|_| count > MOST_LOADS)) {
            for way in ways.of_items[claim.item].clone() {
                let sides = ways.all[way].sides;
                self.visits += fleet.loads[index].find_places(&ways.all[way], |corner, space| {
                    let margin = (space.sides() - sides).abs().max(unreal).min_element();
                    let waste = if by_content { space.content() } else { margin + 0.01 };
                    let waste = waste * (1.0 + WASTE_NOISE * random.random::<f64>());
                    if waste < least {
                        least = waste;
                        best = Some((index, Piece { claim, way, corner }));
                    }
                });
            }
        }
        best
    }
}
